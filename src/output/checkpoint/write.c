#include "output/checkpoint/contents.h"

#include "output/files/joint_file.h"

#include <string.h>
#include <sys/random.h>
#include <time.h>
#include <unistd.h>
#include <zlib.h>

enum { METADATA_BYTES = 1 << 16 };

/* The arrays that have a record for each element. */
enum { ELEMENTS, NODES, SOLUTION, AVERAGE, MEMORY, OUTLETS, VISCOSITY, ARRAYS };
static const char *const ARRAY_NAMES[ARRAYS] = {"elements", "nodes",   "solution",       "average",
                                                "memory",   "outlets", "added_viscosity"};

typedef struct {
  const Solution *solution;
  const ElementData *average; /* NULL with none */
  int array;                  /* the one at hand */
  size_t sizes[ARRAYS];
  uint64_t places[ARRAYS];
  SummedRange written[ARRAYS]; /* by this rank */
  JointFile file;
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
  CheckpointHead head = {.info = {.gas = solution->gas,
                                  .has_freestream = problem->has_freestream,
                                  .length = problem->length,
                                  .order = solution->order,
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

static int record_size(const void *context, int element) {
  const Writer *writer = context;
  const Solution *solution = writer->solution;
  const MeshElement *cell = &solution->mesh->elements[element];
  const int modes = shape_modes(cell->shape, solution->order);
  switch (writer->array) {
  case ELEMENTS:
    return ELEMENT_ENTRIES;
  case NODES:
    return DIM * shape_modes(cell->shape, cell->order);
  case SOLUTION:
    return VARIABLES * modes;
  case AVERAGE:
    return writer->average ? writer->average->quantities * modes : 0;
  case OUTLETS:
    return solution->read_outlets ? solution->read_outlets(solution->context, element, NULL) : 0;
  case VISCOSITY:
    return solution_is_captured(solution);
  default:
    return solution->memory_size ? solution->memory_size(solution->context, element) : 0;
  }
}

static void read_record(const Writer *writer, int element, double *record) {
  const Solution *solution = writer->solution;
  const MeshElement *cell = &solution->mesh->elements[element];
  const int64_t entries[ELEMENT_ENTRIES] = {[ENTRY_VERTICES] = shape_vertices(cell->shape),
                                            [ENTRY_ORDER] = cell->order,
                                            [ENTRY_AFFINE] = cell->affine,
                                            [ENTRY_TAG] = cell->tag,
                                            [ENTRY_IMPLICIT] = solution->implicit[element]};
  switch (writer->array) {
  case ELEMENTS:
    memcpy(record, entries, sizeof entries);
    break;
  case NODES:
    memcpy(record, solution->mesh->nodes + cell->first_node,
           record_size(writer, element) * sizeof *record);
    break;
  case SOLUTION:
    solution->read(solution->context, element, record);
    break;
  case AVERAGE:
    writer->average->read(writer->average->context, element, record);
    break;
  case OUTLETS:
    solution->read_outlets(solution->context, element, record);
    break;
  case VISCOSITY:
    *record = solution->added_viscosity(solution->context, element);
    break;
  default:
    solution->read_memory(solution->context, element, record);
  }
}

static void read_records(const void *writer, const int *elements, int count,
                         double *const *records) {
  for (int i = 0; i < count; i++) read_record(writer, elements[i], records[i]);
}

static bool write_small_arrays(HdfFile file, const CheckpointInfo *info,
                               const RunRecords *records) {
  const NameList *integrals = &records->columns.integrals;
  return write_array(file, "case", HDF_BYTE, strlen(info->case_text), info->case_text) &&
         write_names(file, "walls", &records->columns.walls) &&
         write_names(file, "probes", &records->columns.probes) &&
         (integrals->count == 0 || write_names(file, "integrals", integrals)) &&
         write_array(file, "fields", HDF_REAL, 2 * records->field_count, records->fields);
}

/* All of the image but the contents of the writer's arrays. */
static StrakeStatus write_frame(Writer *writer, const char *path, const CheckpointHead *head,
                                const RunRecords *records, StrakeError *error) {
  size_t numbers = 2 * records->field_count;
  for (int a = 0; a < ARRAYS; a++) numbers += writer->sizes[a];
  const size_t text = strlen(head->info.case_text) + name_bytes(&records->columns.walls) +
                      name_bytes(&records->columns.probes) +
                      name_bytes(&records->columns.integrals);
  const HdfFile file = hdf_create(path_hidden(path, "tmp").text, ENVELOPE_HEADER_BYTES,
                                  numbers * sizeof(double) + text + METADATA_BYTES);
  bool good = file >= 0 && checkpoint_write_attributes(file, head) &&
              write_small_arrays(file, &head->info, records);
  for (int a = 0; good && a < ARRAYS; a++)
    good = hdf_place_array(file, ARRAY_NAMES[a], a == ELEMENTS ? HDF_INTEGER : HDF_REAL,
                           writer->sizes[a], &writer->places[a]);
  const StrakeStatus status = good ? STRAKE_OK : fail_to_write(path, error);
  return hdf_close(file) || !good ? status : fail_to_write(path, error);
}

static StrakeStatus write_chunk(void *context, const Chunk *chunk, StrakeError *error) {
  Writer *writer = context;
  SummedRange *written = &writer->written[writer->array];
  const uint64_t place = writer->places[writer->array] + chunk->offset * sizeof(double);
  const size_t bytes = chunk->size * sizeof(double);
  if (written->bytes == 0) written->offset = place;
  written->bytes += bytes;
  written->checksum = crc32_z(written->checksum, (const unsigned char *)chunk->values, bytes);
  if (write_at(writer->file.descriptor, chunk->values, bytes, place)) return STRAKE_OK;
  return fail_to_write(writer->file.path, error);
}

static StrakeStatus write_image(Writer *writer, const char *path, const CheckpointHead *head,
                                const RunRecords *run, StrakeError *error) {
  const Ranks *ranks = writer->solution->ranks;
  const Records records = {writer->solution->mesh, record_size, read_records, writer};
  for (writer->array = 0; writer->array < ARRAYS; writer->array++)
    writer->sizes[writer->array] = records_total(&records);
  TRY(ON_ROOT(ranks, write_frame(writer, path, head, run, error), error));
  ranks_broadcast(ranks, 0, writer->places, sizeof writer->places);
  StrakeStatus status =
      joint_file_open(&writer->file, ranks, path, writer->places[ELEMENTS], error);
  for (writer->array = 0; status == STRAKE_OK && writer->array < ARRAYS; writer->array++)
    if (writer->sizes[writer->array] > 0)
      status = records_deliver(&records, writer->file.writers, write_chunk, writer, error);
  return joint_file_close(&writer->file, true, status, error);
}

static StrakeStatus publish(Arena *scratch, const Writer *writer, const char *path,
                            const Journal *history, CheckpointRelay *relay, StrakeError *error) {
  const Ranks *ranks = writer->solution->ranks;
  SummedRanges summed = {.count = ranks_self(ranks) == 0 ? (size_t)ARRAYS * ranks_count(ranks) : 0};
  ALLOCATE_AGREED(ranks, scratch, summed.ranges, summed.count, error);
  ranks_gather(ranks, writer->written, sizeof writer->written, summed.ranges);
  return ON_ROOT(ranks, envelope_publish(path, summed, history, relay, error), error);
}

StrakeStatus checkpoint_write(const char *path, const CheckpointHead *head,
                              const Solution *solution, const ElementData *average,
                              const RunRecords *records, CheckpointRelay *relay,
                              StrakeError *error) {
  const RunRecords none = {0};
  Writer writer = {.solution = solution, .average = head->average.begun ? average : NULL};
  Arena scratch = {0};
  StrakeStatus status = write_image(&writer, path, head, records ? records : &none, error);
  if (status == STRAKE_OK)
    status = publish(&scratch, &writer, path, records ? &records->history : NULL, relay, error);
  if (status != STRAKE_OK && ranks_self(solution->ranks) == 0)
    unlink(path_hidden(path, "tmp").text);
  arena_release(&scratch);
  return status;
}

StrakeStatus checkpoint_save(const char *path, const Solution *solution, const Problem *problem,
                             const SolverProgress *progress, const Effort *effort, bool steady,
                             const char *case_text, StrakeError *error) {
  const CheckpointHead head =
      checkpoint_head(solution, problem, progress, effort, steady, case_text);
  return checkpoint_write(path, &head, solution, NULL, NULL, NULL, error);
}
