/* The whole of slpbench as a function, so that a program can run experiments on algorithms of its
 * own:
 *
 *     slpi_registry *registry = slpi_registry_create();
 *     slpi_registry_add(registry, &my_algorithm, NULL);
 *     return slpbench_main(argc, argv, registry);
 *
 * Unlike slpi, this prints, forks, and takes over the locale, some signals and the allocators of
 * FLINT and GMP. Call it once, from main, with main's own arguments.
 */
#ifndef SLPBENCH_SLPBENCH_H
#define SLPBENCH_SLPBENCH_H

#include <slpi/slpi.h>

SLPI_BEGIN_DECLS

/* Returns the exit status: 0 done; 1 no verified answer, or a failure while running; 2 bad usage or
 * input; 3 a regression; 4 undecided, if that is to fail. */
int slpbench_main(int argc, char **argv, const slpi_registry *registry);

SLPI_END_DECLS

#endif
