/* Checkpoints; docs/results.md gives the format. Calls are collective and their failures are
 * agreed. All ranks write the file and rank 0 reads it; `ranks` may be NULL. */
#ifndef STRAKE_OUTPUT_CHECKPOINT_CHECKPOINT_H
#define STRAKE_OUTPUT_CHECKPOINT_CHECKPOINT_H

#include "output/solution.h"
#include "solver/solver.h"

enum { CHECKPOINT_FORMAT = 1 };

/* What a solver remembers beside the flow: of earlier steps, and on nonreflecting outlets. */
typedef enum { STEP_MEMORY, OUTLET_MEMORY, MEMORIES } Memory;

/* What a checkpoint says about its run. */
typedef struct {
  /* These three when read, and the first two on rank 0 alone. */
  const Mesh *mesh;     /* elements and nodes only, with no faces or groups */
  const bool *implicit; /* for each element */
  int element_count;
  Gas gas;
  bool has_freestream;
  double freestream[FLOW_VALUES];
  double length;
  int order;
  bool steady;
  SolverProgress progress;
  Effort effort;
  double wall_seconds;
  size_t memory_size[MEMORIES]; /* when read */
  const char *case_text;        /* when read: never NULL */
  const char *notes;            /* a line each; when read: never NULL, and empty but on rank 0 */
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

/* Whether a mesh, or the whole of a share, has the checkpoint's elements in the same order, to
 * round-off; and then whether the same ones are implicit. */
bool checkpoint_has_mesh(Checkpoint *checkpoint, const Mesh *mesh);
bool checkpoint_has_split(Checkpoint *checkpoint, const Mesh *mesh, const bool *implicit);

/* The conserved variables, or the averaged quantities of output/stencil.h. */
typedef enum { STORED_FLOW, STORED_AVERAGE } StoredField;

/* The coefficients of elements first to first + count - 1, one element after another with no gaps,
 * each as [quantity][mode] with shape_modes(shape, order) modes. Local, for rank 0. */
StrakeStatus checkpoint_read_field(Checkpoint *checkpoint, StoredField field, int first, int count,
                                   double *coefficients, StrakeError *error);

/* One for each of those elements, if the checkpoint's progress is `capturing`. Local, for rank 0.
 */
StrakeStatus checkpoint_read_viscosity(Checkpoint *checkpoint, int first, int count, double *values,
                                       StrakeError *error);

/* Shows every rank each element's coefficients in turn, by its number. */
typedef void ElementVisitor(void *context, int number, const double *coefficients, int count);
StrakeStatus checkpoint_visit(Checkpoint *checkpoint, StoredField field, ElementVisitor *visit,
                              void *context, StrakeError *error);

/* Gives every rank some values of the solver's memory. */
StrakeStatus checkpoint_read_memory(Checkpoint *checkpoint, Memory memory, size_t first,
                                    size_t count, double *values, StrakeError *error);

#endif
