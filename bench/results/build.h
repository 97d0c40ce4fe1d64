/* Which build this is. */
#ifndef BENCH_RESULTS_BUILD_H
#define BENCH_RESULTS_BUILD_H

#include <stdint.h>

/* Its size is fixed, so that another commit moves nothing else in the program. */
typedef struct source_stamp {
    char commit[80];
    int64_t time, depth; /* when it was committed, and its number of ancestors plus 1; or 0 */
} source_stamp;

/* Written by the build. */
extern const source_stamp build_stamp;
extern const char build_compiler[], build_flags[];

/* A hash of the program and of this project's shared libraries, without the stamp. A commit that
 * changes no code leaves it as it was. */
const char *build_id(void);

#endif
