/* What a checkpoint holds beyond output/checkpoint/checkpoint.h, for the recorder. */
#ifndef STRAKE_OUTPUT_CHECKPOINT_CONTENTS_H
#define STRAKE_OUTPUT_CHECKPOINT_CONTENTS_H

#include "output/checkpoint/checkpoint.h"
#include "output/checkpoint/envelope.h"
#include "output/checkpoint/hdf.h"
#include "output/fields/series.h"
#include "output/histories/columns.h"
#include "output/records.h"
#include "output/stencil.h"

/* The times that an average covers. */
typedef struct {
  bool begun;
  double requested; /* average_from */
  double from, to;
} AverageSpan;

/* All but its pointers is stored as attributes. */
typedef struct {
  CheckpointInfo info;
  long run_id;
  AverageSpan average;
} CheckpointHead;

/* What only rank 0 has. */
typedef struct {
  Columns columns;
  Journal history;
  size_t field_count;
  FieldMark *fields;
} RunRecords;

/* The entries of each element in the array "elements". */
enum { ENTRY_VERTICES, ENTRY_ORDER, ENTRY_AFFINE, ENTRY_TAG, ENTRY_IMPLICIT, ELEMENT_ENTRIES };

/* Some of the checkpoint's elements, as every rank is shown them. */
typedef struct {
  int first, count;
  size_t node_count;
  MeshElement elements[CHUNK_ELEMENTS]; /* their nodes are in Checkpoint.shown_nodes */
  bool implicit[CHUNK_ELEMENTS];
  int precedence[CHUNK_ELEMENTS];
} ShownElements;

struct Checkpoint {
  Arena arena;
  const Ranks *ranks;
  const char *path;
  CheckpointHead head;
  ShownElements shown;
  double (*shown_nodes)[DIM];

  /* For rank 0 only. */
  Mesh mesh;
  size_t *modes_before; /* each element, and the end */
  int *precedence;      /* of mesh/locate.h; NULL until it is needed */
  HdfFile file;
  uint64_t image_bytes;
  RunRecords records;
};

static inline int stored_quantities(StoredField field) {
  return field == STORED_FLOW ? VARIABLES : MEAN_QUANTITIES;
}

/* Fills `shown` from element `first` on, and gives those elements as a mesh. Collective. */
Mesh checkpoint_show(Checkpoint *checkpoint, int first);

/* With a new run_id, and no average. */
CheckpointHead checkpoint_head(const Solution *solution, const Problem *problem,
                               const SolverProgress *progress, const Effort *effort, bool steady,
                               const char *case_text);

/* Positive, and different for every run. */
long new_run_id(void);

/* `average` is read if head->average has begun. `records` and `relay` may be NULL. Collective. */
StrakeStatus checkpoint_write(const char *path, const CheckpointHead *head,
                              const Solution *solution, const ElementData *average,
                              const RunRecords *records, CheckpointRelay *relay,
                              StrakeError *error);

bool checkpoint_write_attributes(HdfFile file, const CheckpointHead *head);
StrakeStatus checkpoint_read_attributes(HdfFile file, CheckpointHead *head, StrakeError *error);

#define REQUIRE_SOUND(condition, error, part)                                                      \
  REQUIRE(condition, error, STRAKE_BAD_INPUT,                                                      \
          "the checkpoint's \"%s\" is missing, invalid or past the limits; use another copy",      \
          part)

#endif
