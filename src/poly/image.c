/* Storing images, and finding their terms by position. */
#include "poly/image.h"

slpi_image *slpi_images_create(size_t count, const slpi_ring *ring)
{
    slpi_image *images = slpi_allocate(count, sizeof *images);
    for (size_t i = 0; i < count; i++)
        images[i] = (slpi_image){.ring = ring};
    return images;
}

void slpi_image_clear(slpi_image *image)
{
    slpi_vector_destroy(image->coefficients, image->length, image->ring);
    slpi_free(image->positions);
    *image = (slpi_image){.ring = image->ring};
}

void slpi_images_destroy(slpi_image *images, size_t count)
{
    for (size_t i = 0; images != NULL && i < count; i++)
        slpi_image_clear(&images[i]);
    slpi_free(images);
}

slpi_image *slpi_image_create(const slpi_ring *ring)
{
    return slpi_images_create(1, ring);
}

void slpi_image_destroy(slpi_image *image)
{
    slpi_images_destroy(image, 1);
}

size_t slpi_image_length(const slpi_image *image)
{
    return image->length;
}

uint64_t slpi_image_position(const slpi_image *image, size_t term)
{
    return image->positions[term];
}

void slpi_image_coefficient(fmpq_t result, const slpi_image *image, size_t term)
{
    slpi_element_get_number(result, slpi_image_coefficient_at(image, term), image->ring);
}

void slpi_image_set_zero(slpi_image *image)
{
    slpi_vector_release(image->coefficients, image->length, image->ring);
    image->length = 0;
}

void slpi_image_swap(slpi_image *a, slpi_image *b)
{
    const slpi_image kept = *a;
    *a = *b;
    *b = kept;
}

void slpi_image_reserve(slpi_image *image, size_t length)
{
    if (length <= image->capacity && image->positions != NULL)
        return;
    image->capacity = FLINT_MAX(length, 2 * image->capacity);
    image->positions = slpi_reallocate(image->positions, image->capacity, sizeof(ulong));
    image->coefficients =
        slpi_reallocate(image->coefficients, image->capacity, image->ring->width * sizeof(ulong));
}

ulong *slpi_image_append(slpi_image *image, const ulong *coefficients, size_t count)
{
    slpi_image_reserve(image, image->length + count);
    slpi_vector_copy_new(slpi_image_coefficient_at(image, image->length), coefficients, count,
                         image->ring);
    image->length += count;
    return image->positions + image->length - count;
}

void slpi_position_index_reset(slpi_position_index *index, size_t count, ulong modulus)
{
    /* A nearly empty table saves mispredicted branches, but only while it fits the cache. */
    const size_t spread = count <= 1024 ? 8 : count <= 32768 ? 4 : 2;
    const size_t size =
        slpi_power_of_two_above(FLINT_MAX(2, FLINT_MIN(spread * count, (size_t)modulus)));
    if (index->slots == NULL || size > index->capacity) {
        slpi_free(index->slots);
        index->slots = slpi_allocate(size, sizeof *index->slots);
        index->capacity = size;
    }
    memset(index->slots, 0, size * sizeof *index->slots);
    index->mask = size - 1;
    /* With a slot for every position there is nothing to hash. */
    index->multiplier = size >= modulus ? 1 : UWORD(0x9e3779b97f4a7c15);
    index->shift = size >= modulus ? 0 : 65 - slpi_bit_length(size);
}

void slpi_position_index_clear(slpi_position_index *index)
{
    slpi_free(index->slots);
    *index = (slpi_position_index){0};
}

void slpi_image_index(slpi_position_index *index, const slpi_image *image, ulong modulus)
{
    slpi_position_index_reset(index, image->length, modulus);
    const slpi_position_index table = *index;
    const ulong *positions = image->positions;
    for (size_t i = 0, length = image->length; i < length; i++)
        *slpi_position_slot(&table, positions, positions[i]) = (uint32_t)(i + 1);
}

bool slpi_image_merge(slpi_image *image, size_t merged, slpi_position_index *index)
{
    const slpi_ring *ring = image->ring;
    const slpi_position_index table = *index;
    ulong *positions = image->positions;
    const size_t length = image->length;
    /* Until two terms meet, nothing has to move. */
    for (; merged < length; merged++) {
        uint32_t *slot = slpi_position_slot(&table, positions, positions[merged]);
        if (*slot != 0)
            break;
        *slot = (uint32_t)(merged + 1);
    }
    for (size_t i = merged; i < length; i++) {
        uint32_t *slot = slpi_position_slot(&table, positions, positions[i]);
        ulong *coefficient = slpi_image_coefficient_at(image, i);
        if (*slot == 0) {
            positions[merged] = positions[i];
            slpi_element_move(slpi_image_coefficient_at(image, merged), coefficient, ring);
            *slot = (uint32_t)++merged;
            continue;
        }
        ulong *sum = slpi_image_coefficient_at(image, *slot - 1);
        slpi_element_add(sum, sum, coefficient, ring);
        if (ring->holds_fmpz && (ring->width > 1 || !slpi_is_small_integer(*coefficient)))
            slpi_vector_release(coefficient, 1, ring);
    }
    image->length = merged;
    return merged < length;
}

void slpi_image_drop_zeros(slpi_image *image)
{
    const slpi_ring *ring = image->ring;
    const size_t length = image->length;
    size_t kept = 0;
    while (kept < length && !slpi_element_is_zero(slpi_image_coefficient_at(image, kept), ring))
        kept++;
    for (size_t i = kept; i < length; i++) {
        const ulong *coefficient = slpi_image_coefficient_at(image, i);
        if (slpi_element_is_zero(coefficient, ring))
            continue;
        image->positions[kept] = image->positions[i];
        slpi_element_move(slpi_image_coefficient_at(image, kept++), coefficient, ring);
    }
    image->length = kept;
}

void slpi_image_collect(slpi_image *image, ulong modulus, slpi_position_index *index)
{
    slpi_position_index_reset(index, image->length, modulus);
    if (slpi_image_merge(image, 0, index))
        slpi_image_drop_zeros(image);
}

slpi_image *slpi_images_at(slpi_image *images, size_t index)
{
    return images + index;
}

const ulong *slpi_image_positions(const slpi_image *image)
{
    return image->positions;
}

const ulong *slpi_image_elements(const slpi_image *image)
{
    return image->coefficients;
}

void slpi_image_locate(size_t *terms, const slpi_image *image, const ulong *positions, size_t count,
                       ulong modulus)
{
    slpi_position_index index = {0};
    slpi_image_index(&index, image, modulus);
    for (size_t i = 0; i < count; i++)
        terms[i] = slpi_image_find(image, &index, positions[i]);
    slpi_position_index_clear(&index);
}
