/* Finding, measuring and ending a process's descendants. */
#include "support/descendants.h"

#include <signal.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* Ten seconds' worth. A process that outlasts them belongs to another user, or is stuck in a
 * driver.
 */
#define MOST_KILL_ROUNDS 10000

static uint64_t key_of(pid_t process)
{
    return slpi_hash_word(0, (uint64_t)process);
}

static bool is_member(const descendant_list *list, pid_t process)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->members[i] == process)
            return true;
    return false;
}

typedef struct {
    descendant_list *list;
    pid_t self;
} tree_search;

/* A process whose line of parents breaks off, as one of them ends, is left for the next time. */
static void classify(pid_t process, void *data)
{
    const tree_search *search = data;
    descendant_list *list = search->list;
    const pid_t self = search->self;
    if (process == self || is_member(list, process))
        return;
    pid_t above = process;
    for (pid_t next; above != self && index_map_find(&list->strangers, key_of(above)) == NO_INDEX;
         above = next) {
        next = parent_of(above);
        if (next == 0 && above != process)
            return;
        if (next == 0)
            break;
    }
    if (above != self) {
        index_map_add(&list->strangers, key_of(process), 0);
        return;
    }
    list->members = reserve(list->members, &list->capacity, list->count + 1, sizeof process);
    list->members[list->count++] = process;
}

void descendants_update(descendant_list *list)
{
    tree_search search = {list, getpid()};
    visit_processes(classify, &search);
}

void descendants_clear(descendant_list *list)
{
    free(list->members);
    index_map_clear(&list->strangers);
    *list = (descendant_list){0};
}

uint64_t descendants_resident_kb(descendant_list *list)
{
    uint64_t total = 0, own_kb;
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        if (!read_resident_kb(&own_kb, list->members[i]))
            continue;
        total += own_kb;
        list->members[kept++] = list->members[i];
    }
    list->count = kept;
    return total;
}

/* Returns whether any child is left. */
static bool reap_children(void)
{
    pid_t ended;
    do
        ended = waitpid(-1, NULL, WNOHANG);
    while (ended > 0);
    return ended == 0;
}

void end_descendants(void)
{
    for (unsigned round = 0; round < MOST_KILL_ROUNDS && reap_children(); round++) {
        descendant_list list = {0};
        descendants_update(&list);
        for (size_t i = 0; i < list.count; i++)
            kill(list.members[i], SIGKILL);
        descendants_clear(&list);
        nanosleep(&(struct timespec){0, 1000000}, NULL);
    }
}
