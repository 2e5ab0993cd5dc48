#include "spin.h"

#include <limits.h>
#include <stdlib.h>
#include <sys/auxv.h>
#include <unistd.h>

/* With bound threads this one is pinned already, and a new program would inherit its one core.
 * A preloaded tool, such as Valgrind, would lose sight of the program. */
static const char *const REASONS_TO_STAY[] = {
    "GOMP_SPINCOUNT", "OMP_WAIT_POLICY",   "OMP_PROC_BIND",
    "OMP_PLACES",     "GOMP_CPU_AFFINITY", "LD_PRELOAD",
};

void shorten_thread_spin(char **argv) {
  for (size_t i = 0; i < sizeof REASONS_TO_STAY / sizeof *REASONS_TO_STAY; i++)
    if (getenv(REASONS_TO_STAY[i])) return;
  if (getauxval(AT_BASE) == 0) return; /* started through the loader, which the link then names */

  /* By its own path, so that the process keeps its name. */
  char path[PATH_MAX] = "";
  if (readlink("/proc/self/exe", path, sizeof path - 1) <= 0) return;
  if (setenv("GOMP_SPINCOUNT", "3000", 0) == 0) execv(path, argv);
}
