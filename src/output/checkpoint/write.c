#include "output/checkpoint/contents.h"

#include "output/stencil.h"

#include <string.h>
#include <sys/random.h>
#include <time.h>
#include <unistd.h>

enum { METADATA_BYTES = 1 << 16, NODE_BLOCK = 4096 };

typedef struct {
  const char *path;
  HdfFile file;
  const char *array; /* the one being filled */
  size_t memory_size;
} Writer;

long new_run_id(void) {
  struct timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  uint64_t bits;
  if (getrandom(&bits, sizeof bits, GRND_NONBLOCK) != sizeof bits)
    bits = (uint64_t)now.tv_sec * 1000000000 + now.tv_nsec;
  return (long)(bits & ((UINT64_C(1) << 52) - 1)) + 1;
}

CheckpointHead checkpoint_head(const Solution *solution, const Problem *problem,
                               const SolverProgress *progress, const Effort *effort, bool steady,
                               const char *case_text) {
  CheckpointHead head = {.info = {.mesh = solution->mesh,
                                  .gas = solution->gas,
                                  .has_freestream = problem->has_freestream,
                                  .length = problem->length,
                                  .order = solution->order,
                                  .implicit = solution->implicit,
                                  .steady = steady,
                                  .progress = *progress,
                                  .effort = *effort,
                                  .wall_seconds = effort->stepping_seconds,
                                  .case_text = case_text ? case_text : ""},
                         .run_id = new_run_id()};
  if (problem->has_freestream)
    memcpy(head.info.freestream, problem->freestream, sizeof head.info.freestream);
  return head;
}

static bool write_array(HdfFile file, const char *name, HdfKind kind, size_t count,
                        const void *values) {
  return hdf_create_array(file, name, kind, count) &&
         hdf_write_range(file, name, kind, 0, count, values);
}

static size_t name_bytes(const NameList *list) {
  size_t bytes = 0;
  for (int i = 0; i < list->count; i++) bytes += strlen(list->names[i]) + 1;
  return bytes;
}

static bool write_names(HdfFile file, const char *array, const NameList *list) {
  bool good = hdf_create_array(file, array, HDF_BYTE, name_bytes(list));
  size_t place = 0;
  for (int i = 0; good && i < list->count; i++) {
    const size_t bytes = strlen(list->names[i]) + 1;
    good = hdf_write_range(file, array, HDF_BYTE, place, bytes, list->names[i]);
    place += bytes;
  }
  return good;
}

static bool write_elements(HdfFile file, const CheckpointInfo *info) {
  const size_t count = info->mesh->element_count;
  bool good = hdf_create_array(file, "elements", HDF_INTEGER, count * ELEMENT_ENTRIES);
  int64_t block[CHUNK_ELEMENTS][ELEMENT_ENTRIES];
  for (size_t e = 0, filled = 0; good && e < count; e++) {
    const MeshElement *element = &info->mesh->elements[e];
    int64_t *entries = block[filled++];
    entries[ENTRY_VERTICES] = shape_vertices(element->shape);
    entries[ENTRY_ORDER] = element->order;
    entries[ENTRY_AFFINE] = element->affine;
    entries[ENTRY_TAG] = element->tag;
    entries[ENTRY_IMPLICIT] = info->implicit[e];
    if (filled < CHUNK_ELEMENTS && e + 1 < count) continue;
    good = hdf_write_range(file, "elements", HDF_INTEGER, (e + 1 - filled) * ELEMENT_ENTRIES,
                           filled * ELEMENT_ENTRIES, block);
    filled = 0;
  }
  return good;
}

static size_t element_nodes(const MeshElement *element) {
  return shape_modes(element->shape, element->order);
}

/* Element by element with no gaps, however the mesh lays them out. */
static bool write_nodes(HdfFile file, const Mesh *mesh, size_t count) {
  bool good = hdf_create_array(file, "nodes", HDF_REAL, count * DIM);
  double block[NODE_BLOCK + MAX_ELEMENT_NODES][DIM];
  size_t written = 0, filled = 0;
  for (int e = 0; good && e < mesh->element_count; e++) {
    const MeshElement *element = &mesh->elements[e];
    memcpy(block + filled, mesh->nodes + element->first_node,
           element_nodes(element) * sizeof *block);
    filled += element_nodes(element);
    if (filled < NODE_BLOCK && e + 1 < mesh->element_count) continue;
    good = hdf_write_range(file, "nodes", HDF_REAL, written * DIM, filled * DIM, block);
    written += filled;
    filled = 0;
  }
  return good;
}

static StrakeStatus begin(Writer *writer, const CheckpointHead *head, const RunRecords *records,
                          StrakeError *error) {
  const CheckpointInfo *info = &head->info;
  const Mesh *mesh = info->mesh;
  const NameList *integrals = &records->columns.integrals;
  const size_t modes = modes_in_range(mesh, info->order, 0, mesh->element_count);
  const size_t means = head->average.begun ? modes * MEAN_QUANTITIES : 0;
  size_t nodes = 0;
  for (int e = 0; e < mesh->element_count; e++) nodes += element_nodes(&mesh->elements[e]);
  const size_t numbers = modes * VARIABLES + means + writer->memory_size + nodes * DIM +
                         2 * records->field_count + (size_t)mesh->element_count * ELEMENT_ENTRIES;
  const size_t text = strlen(info->case_text) + name_bytes(&records->columns.walls) +
                      name_bytes(&records->columns.probes) + name_bytes(integrals);
  const HdfFile file = hdf_create(path_hidden(writer->path, "tmp").text, ENVELOPE_HEADER_BYTES,
                                  numbers * sizeof(double) + text + METADATA_BYTES);
  writer->file = file;
  const bool good =
      file >= 0 && checkpoint_write_attributes(file, head) &&
      write_array(file, "case", HDF_BYTE, strlen(info->case_text), info->case_text) &&
      write_names(file, "walls", &records->columns.walls) &&
      write_names(file, "probes", &records->columns.probes) &&
      (integrals->count == 0 || write_names(file, "integrals", integrals)) &&
      write_array(file, "fields", HDF_REAL, 2 * records->field_count, records->fields) &&
      write_elements(file, info) && write_nodes(file, mesh, nodes) &&
      hdf_create_array(file, "solution", HDF_REAL, modes * VARIABLES) &&
      hdf_create_array(file, "average", HDF_REAL, means) &&
      hdf_create_array(file, "memory", HDF_REAL, writer->memory_size);
  return good ? STRAKE_OK : fail_to_write(writer->path, error);
}

static StrakeStatus write_chunk(void *context, const Chunk *chunk, StrakeError *error) {
  const Writer *writer = context;
  if (chunk->size == 0 || hdf_write_range(writer->file, writer->array, HDF_REAL, chunk->offset,
                                          chunk->size, chunk->values))
    return STRAKE_OK;
  return fail_to_write(writer->path, error);
}

static StrakeStatus finish(const Writer *writer, StrakeStatus status, const Journal *history,
                           CheckpointRelay *relay, StrakeError *error) {
  if (!hdf_close(writer->file) && status == STRAKE_OK) status = fail_to_write(writer->path, error);
  if (status == STRAKE_OK) status = envelope_publish(writer->path, history, relay, error);
  if (status != STRAKE_OK) unlink(path_hidden(writer->path, "tmp").text);
  return status;
}

StrakeStatus checkpoint_write(const char *path, const CheckpointHead *head,
                              const Solution *solution, const ElementData *average,
                              const RunRecords *records, CheckpointRelay *relay,
                              StrakeError *error) {
  const Ranks *ranks = solution->ranks;
  const RunRecords none = {0};
  const ElementData conserved = conserved_data(solution);
  const ElementData memory = {0, solution->read_memory, solution->context, solution->memory_size};
  Writer writer = {.path = path, .file = -1, .array = "solution"};
  writer.memory_size = values_in_range(solution, &memory, 0, solution->mesh->element_count);
  StrakeStatus status =
      ON_ROOT(ranks, begin(&writer, head, records ? records : &none, error), error);
  if (status == STRAKE_OK)
    status = gather_elements(solution, &conserved, write_chunk, &writer, error);
  writer.array = "average";
  if (status == STRAKE_OK && head->average.begun)
    status = gather_elements(solution, average, write_chunk, &writer, error);
  writer.array = "memory";
  if (status == STRAKE_OK && writer.memory_size > 0)
    status = gather_elements(solution, &memory, write_chunk, &writer, error);
  return ON_ROOT(ranks, finish(&writer, status, records ? &records->history : NULL, relay, error),
                 error);
}

StrakeStatus checkpoint_save(const char *path, const Solution *solution, const Problem *problem,
                             const SolverProgress *progress, const Effort *effort, bool steady,
                             const char *case_text, StrakeError *error) {
  const CheckpointHead head =
      checkpoint_head(solution, problem, progress, effort, steady, case_text);
  return checkpoint_write(path, &head, solution, NULL, NULL, NULL, error);
}
