/* Trusts nothing in the file: no array is allocated before its size is known to fit in the file. */
#include "output/checkpoint/contents.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
  MAX_TEXT_BYTES = 64 << 20,
  MAX_NAMES = 20000,
  MAX_FIELDS = 10000000,
  OPEN_ATTEMPTS = 8,
};

static const char *const MEMORY_NAMES[MEMORIES] = {"memory", "outlets"};

static bool all_finite(const double *values, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (!isfinite(values[i])) return false;
  return true;
}

static bool has_size(const Checkpoint *checkpoint, const char *name, size_t expected) {
  size_t count;
  return hdf_array_size(checkpoint->file, name, HDF_REAL, checkpoint->image_bytes, &count) &&
         count == expected;
}

typedef struct {
  void *values; /* with a zero after them */
  size_t count;
} Array;

static StrakeStatus read_array(const Checkpoint *checkpoint, Arena *arena, const char *name,
                               HdfKind kind, size_t most, Array *array, StrakeError *error) {
  REQUIRE_SOUND(
      hdf_array_size(checkpoint->file, name, kind, checkpoint->image_bytes, &array->count) &&
          array->count <= most,
      error, name);
  array->values = arena_take(arena, array->count + 1, kind == HDF_BYTE ? 1 : sizeof(double));
  REQUIRE(array->values, error, STRAKE_FAILURE, "out of memory for the checkpoint's \"%s\"", name);
  REQUIRE_SOUND(hdf_read_range(checkpoint->file, name, kind, 0, array->count, array->values) &&
                    (kind != HDF_REAL || all_finite(array->values, array->count)),
                error, name);
  return STRAKE_OK;
}

static StrakeStatus read_names(Checkpoint *checkpoint, const char *name, NameList *list,
                               StrakeError *error) {
  Array array;
  TRY(read_array(checkpoint, &checkpoint->arena, name, HDF_BYTE, MAX_TEXT_BYTES, &array, error));
  const char *start = array.values, *end = start + array.count;
  for (const char *next = start; next < end; next += strlen(next) + 1) list->count++;
  REQUIRE_SOUND(list->count <= MAX_NAMES, error, name);
  ALLOCATE(&checkpoint->arena, list->names, list->count, error);
  for (int i = 0; i < list->count; i++, start += strlen(start) + 1) list->names[i] = start;
  return STRAKE_OK;
}

static bool has_text(const Checkpoint *checkpoint, const char *name) {
  size_t count;
  return hdf_array_size(checkpoint->file, name, HDF_BYTE, checkpoint->image_bytes, &count);
}

static StrakeStatus read_records(Checkpoint *checkpoint, StrakeError *error) {
  RunRecords *records = &checkpoint->records;
  TRY(read_names(checkpoint, "walls", &records->columns.walls, error));
  TRY(read_names(checkpoint, "probes", &records->columns.probes, error));
  if (has_text(checkpoint, "integrals"))
    TRY(read_names(checkpoint, "integrals", &records->columns.integrals, error));
  const size_t width = row_width(&records->columns);
  REQUIRE_SOUND(records->history.rows == 0 || records->history.width == width ||
                    records->history.width == width - records->columns.walls.count,
                error, "history");
  Array array;
  TRY(read_array(checkpoint, &checkpoint->arena, "fields", HDF_REAL, 2 * MAX_FIELDS, &array,
                 error));
  records->fields = array.values;
  records->field_count = array.count / 2;
  TRY(read_array(checkpoint, &checkpoint->arena, "case", HDF_BYTE, MAX_TEXT_BYTES, &array, error));
  checkpoint->head.info.case_text = array.values;
  if (!has_text(checkpoint, "notes")) return STRAKE_OK;
  TRY(read_array(checkpoint, &checkpoint->arena, "notes", HDF_BYTE, MAX_TEXT_BYTES, &array, error));
  checkpoint->head.info.notes = array.values;
  return STRAKE_OK;
}

static StrakeStatus read_elements(Checkpoint *checkpoint, Arena *scratch, StrakeError *error) {
  Mesh *mesh = &checkpoint->mesh;
  Array array;
  TRY(read_array(checkpoint, scratch, "elements", HDF_INTEGER,
                 (size_t)MAX_MESH_ELEMENTS * ELEMENT_ENTRIES, &array, error));
  REQUIRE_SOUND(array.count > 0 && array.count % ELEMENT_ENTRIES == 0, error, "elements");
  mesh->element_count = (int)(array.count / ELEMENT_ENTRIES);
  bool *implicit;
  ALLOCATE(&checkpoint->arena, implicit, mesh->element_count, error);
  ALLOCATE(&checkpoint->arena, mesh->elements, mesh->element_count, error);
  checkpoint->head.info.implicit = implicit;
  for (int e = 0; e < mesh->element_count; e++) {
    const int64_t *entries = (const int64_t *)array.values + (size_t)e * ELEMENT_ENTRIES;
    const int64_t order = entries[ENTRY_ORDER];
    int shape = 0;
    while (shape < SHAPES && shape_vertices((Shape)shape) != entries[ENTRY_VERTICES]) shape++;
    REQUIRE_SOUND(shape < SHAPES && order >= 1 && order <= MAX_GEOMETRIC_ORDER, error, "elements");
    mesh->elements[e] = (MeshElement){.shape = (Shape)shape,
                                      .order = (int)order,
                                      .affine = entries[ENTRY_AFFINE] && order == 1,
                                      .tag = entries[ENTRY_TAG],
                                      .first_node = mesh->node_count};
    for (int side = 0; side < MAX_SIDES; side++) mesh->elements[e].face[side] = -1;
    implicit[e] = entries[ENTRY_IMPLICIT] != 0;
    mesh->node_count += shape_modes(mesh->elements[e].shape, (int)order);
    if (order > mesh->geometric_order) mesh->geometric_order = (int)order;
  }
  return STRAKE_OK;
}

static StrakeStatus read_mesh(Checkpoint *checkpoint, StrakeError *error) {
  Arena scratch = {0};
  const StrakeStatus status = read_elements(checkpoint, &scratch, error);
  arena_release(&scratch);
  TRY(status);
  const size_t count = checkpoint->mesh.node_count * DIM;
  Array array;
  TRY(read_array(checkpoint, &checkpoint->arena, "nodes", HDF_REAL, count, &array, error));
  REQUIRE_SOUND(array.count == count, error, "nodes");
  /* Volumes, areas and distances must not overflow. */
  for (size_t i = 0; i < count; i++)
    REQUIRE_SOUND(fabs(((double *)array.values)[i]) < (DIM == 2 ? 1e100 : 1e50), error, "nodes");
  checkpoint->mesh.nodes = array.values;
  return STRAKE_OK;
}

/* A run that is going may replace the file between the checksum and HDF5's own opening of it. */
static StrakeStatus open_file(Checkpoint *checkpoint, StrakeError *error) {
  Journal *history = &checkpoint->records.history;
  for (int attempt = 0; attempt < OPEN_ATTEMPTS; attempt++) {
    Envelope envelope;
    TRY(envelope_open(checkpoint->path, &envelope, history, error));
    checkpoint->image_bytes = envelope.image_end;
    checkpoint->file = hdf_open(checkpoint->path);
    if (file_is_at(history->descriptor, checkpoint->path)) {
      REQUIRE_SOUND(checkpoint->file >= 0, error, "HDF5 image");
      return STRAKE_OK;
    }
    hdf_close(checkpoint->file);
    close(history->descriptor);
    checkpoint->file = history->descriptor = -1;
  }
  return FAIL(error, STRAKE_FAILURE, "the checkpoint keeps being replaced; work on a copy");
}

static StrakeStatus read_file(Checkpoint *checkpoint, StrakeError *error) {
  const CheckpointHead *head = &checkpoint->head;
  const Mesh *mesh = &checkpoint->mesh;
  TRY(open_file(checkpoint, error));
  TRY(checkpoint_read_attributes(checkpoint->file, &checkpoint->head, error));
  TRY(read_mesh(checkpoint, error));
  ALLOCATE(&checkpoint->arena, checkpoint->modes_before, mesh->element_count + 1, error);
  size_t modes = 0;
  for (int e = 0; e < mesh->element_count; e++)
    checkpoint->modes_before[e + 1] = modes +=
        shape_modes(mesh->elements[e].shape, head->info.order);
  REQUIRE_SOUND(has_size(checkpoint, "solution", modes * VARIABLES), error, "solution");
  REQUIRE_SOUND(has_size(checkpoint, "average", head->average.begun ? modes * MEAN_QUANTITIES : 0),
                error, "average");
  for (int m = 0; m < MEMORIES; m++) {
    size_t *size = &checkpoint->head.info.memory_size[m];
    if (!hdf_array_size(checkpoint->file, MEMORY_NAMES[m], HDF_REAL, checkpoint->image_bytes, size))
      *size = 0;
  }
  return read_records(checkpoint, error);
}

static StrakeStatus share(Checkpoint *checkpoint, StrakeError *error) {
  const Ranks *ranks = checkpoint->ranks;
  const bool root = ranks_self(ranks) == 0;
  CheckpointInfo *info = &checkpoint->head.info;
  size_t text_bytes = root ? strlen(info->case_text) + 1 : 0;
  info->element_count = checkpoint->mesh.element_count;
  ranks_broadcast(ranks, 0, &text_bytes, sizeof text_bytes);
  ranks_broadcast(ranks, 0, &checkpoint->head, sizeof checkpoint->head);
  char *text;
  ALLOCATE_AGREED(ranks, &checkpoint->arena, text, text_bytes, error);
  if (root) memcpy(text, info->case_text, text_bytes);
  ranks_broadcast(ranks, 0, text, text_bytes);
  info->case_text = text;
  info->mesh = root ? &checkpoint->mesh : NULL;
  if (!root) info->implicit = NULL;
  if (!root || !info->notes) info->notes = "";
  ALLOCATE_AGREED(ranks, &checkpoint->arena, checkpoint->shown_nodes,
                  CHUNK_ELEMENTS * MAX_ELEMENT_NODES, error);
  return STRAKE_OK;
}

static StrakeStatus create(const char *path, const Ranks *ranks, Checkpoint **checkpoint,
                           StrakeError *error) {
  *checkpoint = malloc(sizeof **checkpoint);
  REQUIRE(*checkpoint, error, STRAKE_FAILURE, "out of memory");
  **checkpoint = (Checkpoint){.ranks = ranks, .file = -1, .records.history.descriptor = -1};
  (*checkpoint)->path = arena_copy_text(&(*checkpoint)->arena, path);
  REQUIRE((*checkpoint)->path, error, STRAKE_FAILURE, "out of memory");
  return STRAKE_OK;
}

StrakeStatus checkpoint_open(const char *path, const Ranks *ranks, Checkpoint **checkpoint,
                             StrakeError *error) {
  StrakeStatus status = ranks_agree(ranks, create(path, ranks, checkpoint, error), error);
  if (status == STRAKE_OK && *checkpoint) {
    status = ON_ROOT(ranks, read_file(*checkpoint, error), error);
    if (status == STRAKE_OK) status = share(*checkpoint, error);
  }
  if (status != STRAKE_OK) {
    error_prefix(error, "%s", path);
    checkpoint_close(*checkpoint);
    *checkpoint = NULL;
  }
  return status;
}

void checkpoint_close(Checkpoint *checkpoint) {
  if (!checkpoint) return;
  hdf_close(checkpoint->file);
  if (checkpoint->records.history.descriptor >= 0) close(checkpoint->records.history.descriptor);
  arena_release(&checkpoint->arena);
  free(checkpoint);
}

const CheckpointInfo *checkpoint_info(const Checkpoint *checkpoint) {
  return &checkpoint->head.info;
}

static StrakeStatus read_values(const Checkpoint *checkpoint, const char *name, size_t first,
                                size_t count, double *values, StrakeError *error) {
  REQUIRE(hdf_read_range(checkpoint->file, name, HDF_REAL, first, count, values) &&
              all_finite(values, count),
          error, STRAKE_BAD_INPUT,
          "%s: the checkpoint's \"%s\" is missing, invalid or past the limits; use another copy",
          checkpoint->path, name);
  return STRAKE_OK;
}

StrakeStatus checkpoint_read_memory(Checkpoint *checkpoint, Memory memory, size_t first,
                                    size_t count, double *values, StrakeError *error) {
  TRY(ON_ROOT(checkpoint->ranks,
              read_values(checkpoint, MEMORY_NAMES[memory], first, count, values, error), error));
  ranks_broadcast(checkpoint->ranks, 0, values, count * sizeof *values);
  return STRAKE_OK;
}

StrakeStatus checkpoint_read_viscosity(Checkpoint *checkpoint, int first, int count, double *values,
                                       StrakeError *error) {
  return read_values(checkpoint, "added_viscosity", first, count, values, error);
}

StrakeStatus checkpoint_read_field(Checkpoint *checkpoint, StoredField field, int first, int count,
                                   double *coefficients, StrakeError *error) {
  REQUIRE(first >= 0 && count >= 0 && count <= checkpoint->mesh.element_count - first, error,
          STRAKE_BAD_INPUT, "%s has no %d elements from number %d", checkpoint->path, count, first);
  const size_t start = stored_quantities(field) * checkpoint->modes_before[first];
  const size_t size = stored_quantities(field) * checkpoint->modes_before[first + count] - start;
  return read_values(checkpoint, field == STORED_FLOW ? "solution" : "average", start, size,
                     coefficients, error);
}
