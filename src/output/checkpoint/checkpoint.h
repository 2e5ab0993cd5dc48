/* Checkpoints; docs/results.md gives the format. Calls are collective and their failures are
 * agreed. Only rank 0 touches the file, and `ranks` may be NULL. */
#ifndef STRAKE_OUTPUT_CHECKPOINT_CHECKPOINT_H
#define STRAKE_OUTPUT_CHECKPOINT_CHECKPOINT_H

#include "output/solution.h"
#include "solver/solver.h"

enum { CHECKPOINT_FORMAT = 1 };

/* What a checkpoint says about its run. */
typedef struct {
  const Mesh *mesh; /* when read: elements and nodes only, with no faces or groups */
  Gas gas;
  bool has_freestream;
  double freestream[FLOW_VALUES];
  double length;
  int order;
  const bool *implicit; /* for each element */
  bool steady;
  SolverProgress progress;
  Effort effort;
  double wall_seconds;
  size_t memory_size;    /* when read: of the solver's memory */
  const char *case_text; /* when read: never NULL */
  const char *notes;     /* a line each; when read: never NULL, and empty but on rank 0 */
} CheckpointInfo;

typedef struct Checkpoint Checkpoint;

/* Writes the state alone, with no history, atomically. A recorder writes its own checkpoints. */
StrakeStatus checkpoint_save(const char *path, const Solution *solution, const Problem *problem,
                             const SolverProgress *progress, const Effort *effort, bool steady,
                             const char *case_text, StrakeError *error);

/* Checks the whole file. One that is damaged, newer or past the limits is STRAKE_BAD_INPUT. */
StrakeStatus checkpoint_open(const char *path, const Ranks *ranks, Checkpoint **checkpoint,
                             StrakeError *error);
void checkpoint_close(Checkpoint *checkpoint);                       /* local; takes NULL */
const CheckpointInfo *checkpoint_info(const Checkpoint *checkpoint); /* local; until the close */

/* Whether `mesh` has the checkpoint's elements, in the same order, to round-off. Local. */
bool checkpoint_has_mesh(const Checkpoint *checkpoint, const Mesh *mesh);

/* Gives every rank the conserved variables of elements first to first + count - 1, one element
 * after another with no gaps, each as [variable][mode] with shape_modes(shape, order) modes.
 * count * VARIABLES * shape_modes(PRODUCT_SHAPE, order) values are always room enough. */
StrakeStatus checkpoint_read_elements(Checkpoint *checkpoint, int first, int count,
                                      double *coefficients, StrakeError *error);

/* Gives every rank some values of the solver's memory. */
StrakeStatus checkpoint_read_memory(Checkpoint *checkpoint, size_t first, size_t count,
                                    double *values, StrakeError *error);

#endif
