/* Choosing an axis's ticks. */
#include "report/figures/ticks.h"

#include <math.h>

/* Text in figures has no markup, so powers are written with Unicode's superscripts. */
static const char *raised(long power)
{
    static const char *const digits[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    if (power < 0)
        return intern_format("⁻%s", raised(-power));
    return intern_format("%s%s", power >= 10 ? raised(power / 10) : "", digits[power % 10]);
}

static const char *label_of(double value, axis_scale scale, bool is_plain)
{
    if (scale == SCALE_EXPONENT)
        return intern_format("2%s", raised(lround(value)));
    if (value == 0 || is_plain)
        return intern_format("%.10g", value + 0.0);
    const double power = floor(log10(fabs(value)) + 1e-9), lead = value / pow(10, power);
    return intern_format("%s10%s", fabs(lead - 1) < 1e-9 ? "" : intern_format("%.8g×", lead),
                         raised(lround(power)));
}

static bool is_within(double value, double low, double high)
{
    return value >= low - 1e-9 * fabs(low) && value <= high + 1e-9 * fabs(high);
}

/* False if there are more than `most`. */
static bool add_tick(tick_list *ticks, double value, size_t most)
{
    if (ticks->count == FLINT_MIN(most, MOST_TICKS))
        return false;
    assert(ticks->count == 0 || ticks->values[ticks->count - 1] <= value);
    ticks->values[ticks->count++] = value;
    return true;
}

/* 1, 2, 5, 10, 20, ... for 0, 1, 2, 3, 4, ..., and 0.5 for -1. */
static double round_number(long rank)
{
    static const double leads[] = {1, 2, 5};
    const long place = (rank % 3 + 3) % 3, power = (rank - place) / 3;
    return leads[place] * pow(10, (double)power);
}

static bool try_multiples(tick_list *ticks, double low, double high, double step, size_t most)
{
    ticks->count = 0;
    const double first = ceil(low / step - 1e-9);
    for (size_t i = 0; is_within((first + (double)i) * step, -HUGE_VAL, high); i++)
        if (!add_tick(ticks, (first + (double)i) * step, most))
            return false;
    return true;
}

/* Every `stride`th round number, so that 3 gives the powers of ten. */
static bool try_round_numbers(tick_list *ticks, double low, double high, long stride, size_t most)
{
    ticks->count = 0;
    for (long rank = 3 * lround(floor(log10(low))); rank <= 3 * lround(ceil(log10(high))); rank++)
        if (rank % stride == 0 && is_within(round_number(rank), low, high) &&
            !add_tick(ticks, round_number(rank), most))
            return false;
    return true;
}

tick_list round_ticks(double low, double high, axis_scale scale, size_t most)
{
    tick_list ticks = {.count = 0};
    if (!(low < high && isfinite(high - low)))
        return ticks;
    if (scale == SCALE_LOG)
        for (long stride = 1; !try_round_numbers(&ticks, low, high, stride, most);)
            stride = stride == 1 ? 3 : stride + 3;
    if (ticks.count < 2) {
        long rank = 3 * lround(floor(log10((high - low) / (double)most)));
        rank = scale == SCALE_EXPONENT ? FLINT_MAX(rank, 0) : rank;
        while (!try_multiples(&ticks, low, high, round_number(rank), most))
            rank++;
    }
    /* One spelling for all. */
    bool is_plain = true;
    for (size_t i = 0; i < ticks.count; i++)
        is_plain =
            is_plain && (ticks.values[i] == 0 || is_within(fabs(ticks.values[i]), 1e-4, 1e5));
    for (size_t i = 0; i < ticks.count; i++)
        ticks.labels[i] = label_of(ticks.values[i], scale, is_plain);
    return ticks;
}
