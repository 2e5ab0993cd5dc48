/* The input is a list of edits to a good checkpoint. They go through HDF5 and the checksums are
 * then mended, so that Strake's own checks are reached. A file that opens is read and continued. */
#include "mesh/sources.h"
#include "output/checkpoint/contents.h"
#include "output/files/folder.h"
#include "output/recorder.h"

#include <fcntl.h>
#include <hdf5.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

enum { MOST_BYTES = 1 << 16, MOST_EDITS = 12, ARRAYS = 8, ORDER = 2 };

typedef struct {
  uint8_t action, target;
  uint16_t place;
  uint8_t value[8];
} Edit;

typedef enum { SET_ATTRIBUTE, SET_ITEM, RESHAPE, REMOVE, SET_HISTORY, SET_HEADER, ACTIONS } Action;

static struct {
  Path root, results, path;
  Solution solution;
  Envelope envelope;
  unsigned char bytes[MOST_BYTES];
} good;

static const bool implicit[64];
static const Boundary wall = {.name = "wall", .type = ADIABATIC_WALL};
static const Problem problem = {.gas = {.gamma = 1.4, .gas_constant = 1},
                                .length = 1,
                                .boundary_count = 1,
                                .boundaries = &wall};
static const Effort effort;

static void expect(bool condition) {
  if (!condition) abort();
}

static void read_rest(const void *context, int element, double *coefficients) {
  const int modes = shape_modes(((const Mesh *)context)->elements[element].shape, ORDER);
  for (int i = 0; i < VARIABLES * modes; i++) coefficients[i] = i / modes % ENERGY == 0;
}

/* Records steps from `progress` on, with a checkpoint after them unless it continues one. */
static void record(Checkpoint *restart, SolverProgress progress) {
  const RecorderSetup setup = {.folder = good.results.text,
                               .overwrite = true,
                               .restart = restart,
                               .solution = &good.solution,
                               .problem = &problem,
                               .settings = &(SolverSettings){0},
                               .plan = &(Plan){0},
                               .case_text = "case",
                               .probe_count = 1,
                               .probes = &(Probe){"probe", {0.3, 0.4}},
                               .average = true};
  const RunState state = {.progress = &progress, .effort = &effort};
  StrakeError error;
  Recorder *recorder;
  if (recorder_open(&setup, &recorder, &error) != STRAKE_OK) return;
  for (int step = 0; step < (restart ? 1 : 10); step++, progress.steps++, progress.time += 0.5)
    recorder_step(recorder, &state, &error);
  recorder_write_fields(recorder, &state, &error);
  if (!restart) recorder_write_checkpoint(recorder, &state, &error);
  recorder_write_summary(recorder, &state, &(RunOutcome){.status = RUN_FINISHED}, &error);
  recorder_rewind(recorder, progress.steps - 3, &error);
  recorder_close(recorder);
}

static void clean_up(void) {
  folder_remove_results(good.results.text, NULL, NULL);
  rmdir(good.results.text);
  unlink(good.path.text);
  rmdir(good.root.text);
}

static void prepare(void) {
  const char *parent = getenv("TMPDIR");
  good.root = path_in(parent ? parent : "/tmp", "strake-fuzz-XXXXXX");
  expect(mkdtemp(good.root.text));
  good.results = path_in(good.root.text, "results");
  good.path = path_in(good.root.text, "edited.h5");
  atexit(clean_up);
  const double lines[] = {0, 0.5, 1};
  Mesh *mesh;
  BoxRecipe box = {.shapes = CELLS_MIXED, .warp = 0.04, .geometric_order = 2};
  for (int d = 0; d < DIM; d++) box.cells[d] = d < 2 ? 2 : 1, box.lines[d] = lines;
  expect(!mesh_make_box(&box, &mesh, NULL));
  good.solution =
      (Solution){mesh, problem.gas, ORDER, implicit, .read = read_rest, .context = mesh};
  record(NULL, (SolverProgress){0});
  Journal history;
  expect(!envelope_open(path_in(good.results.text, "checkpoint.h5").text, &good.envelope, &history,
                        NULL));
  const size_t size = history.offset + journal_bytes(&history, history.rows);
  expect(size <= MOST_BYTES && read_at(history.descriptor, good.bytes, size, 0));
  close(history.descriptor);
  H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
}

static void release(hid_t handle) {
  if (handle >= 0) H5Idec_ref(handle);
}

static void set_attribute(hid_t file, const Edit *edit) {
  const hid_t attribute = H5Aopen_by_idx(file, ".", H5_INDEX_NAME, H5_ITER_INC, edit->target % 48,
                                         H5P_DEFAULT, H5P_DEFAULT);
  const hid_t type = H5Aget_type(attribute);
  uint64_t values[VARIABLES];
  if (H5Aread(attribute, type, values) >= 0) {
    memcpy(&values[edit->place % VARIABLES], edit->value, sizeof *values);
    H5Awrite(attribute, type, values);
  }
  release(type);
  release(attribute);
}

/* Another size, rank, type or layout, with or without its storage. */
static void reshape(hid_t file, const char *name, hid_t type, const Edit *edit) {
  const uint8_t *choice = edit->value;
  const bool stored = choice[0] % 4 != 3;
  const hsize_t size[2] = {stored ? edit->place % 2048U : (hsize_t)edit->place << choice[4] % 32,
                           1};
  const hid_t space = H5Screate_simple(choice[1] % 8 == 7 ? 2 : 1, size, NULL);
  const hid_t creation = H5Pcreate(H5P_DATASET_CREATE);
  if (choice[2] % 8 == 7) H5Pset_chunk(creation, 1, (hsize_t[]){64});
  if (stored) H5Pset_alloc_time(creation, H5D_ALLOC_TIME_EARLY);
  H5Ldelete(file, name, H5P_DEFAULT);
  release(H5Dcreate2(file, name, choice[3] % 8 == 7 ? H5T_IEEE_F32BE : type, space, H5P_DEFAULT,
                     creation, H5P_DEFAULT));
  release(creation);
  release(space);
}

static void edit_image(hid_t file, const Edit *edit) {
  static const char *const names[ARRAYS] = {"elements", "nodes", "solution", "average",
                                            "fields",   "case",  "walls",    "probes"};
  const int array = edit->target % ARRAYS;
  const HdfKind kind = array == 0 ? HDF_INTEGER : (HdfKind)(array < 5 ? HDF_REAL : HDF_BYTE);
  const hid_t types[] = {H5T_IEEE_F64LE, H5T_STD_I64LE, H5T_STD_U8LE};
  const Action action = edit->action % ACTIONS;
  size_t count;
  if (action == SET_ATTRIBUTE) set_attribute(file, edit);
  if (action == SET_ITEM && hdf_array_size(file, names[array], kind, MOST_BYTES, &count) &&
      count > 0)
    hdf_write_range(file, names[array], kind, edit->place % count, 1, edit->value);
  if (action == RESHAPE) reshape(file, names[array], types[kind], edit);
  if (action == REMOVE) {
    H5Ldelete(file, names[array], H5P_DEFAULT);
    if (edit->place % 2) H5Lcreate_soft("nodes", file, names[array], H5P_DEFAULT, H5P_DEFAULT);
  }
}

static void write_edited(const Edit *edits, size_t count) {
  static unsigned char history[MOST_BYTES];
  Envelope envelope = good.envelope;
  const size_t numbers = envelope.history_rows * envelope.history_width, bytes = 8 * numbers;
  memcpy(history, good.bytes + envelope.history_offset, bytes);
  const int descriptor = file_create(good.path.text);
  expect(write_at(descriptor, good.bytes, envelope.image_end, 0));
  const hid_t file = H5Fopen(good.path.text, H5F_ACC_RDWR, H5P_DEFAULT);
  for (const Edit *edit = edits; edit < edits + count; edit++) {
    edit_image(file, edit);
    if (edit->action % ACTIONS == SET_HISTORY)
      memcpy(history + 8 * (edit->place % numbers), edit->value, 8);
  }
  expect(H5Fclose(file) >= 0);
  envelope.image_end = envelope.history_offset = lseek(descriptor, 0, SEEK_END);
  expect(write_at(descriptor, history, bytes, envelope.history_offset));
  expect(envelope_seal(descriptor, &envelope));
  for (const Edit *edit = edits; edit < edits + count; edit++)
    if (edit->action % ACTIONS == SET_HEADER)
      memcpy((char *)&envelope + 8 * (edit->target % (sizeof envelope / 8)), edit->value, 8);
  const size_t claimed = 8 * envelope.history_rows * envelope.history_width;
  envelope.history_checksum = crc32(0, history, claimed < bytes ? claimed : bytes);
  envelope.header_checksum =
      crc32(0, (unsigned char *)&envelope, offsetof(Envelope, header_checksum));
  expect(write_at(descriptor, &envelope, sizeof envelope, 0));
  close(descriptor);
}

/* Random bytes are seldom a small count or an edge of the doubles, so half of the edits pick one.
 */
static void favour_edges(Edit *edit) {
  static const double edges[] = {0, -0.0, 1, -1, 0.5, 2, 1e-320, 1e99, -1e99, 1e308, INFINITY, NAN};
  const int64_t small = edit->value[0] % 12 - 1;
  const Action action = edit->action % ACTIONS;
  if (edit->action < 128 || action == RESHAPE) return;
  memcpy(edit->value, edit->action < 192 ? (const void *)&small : &edges[small + 1], 8);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (!good.solution.mesh) prepare();
  Edit edits[MOST_EDITS];
  const size_t count = size < sizeof edits ? size / sizeof *edits : MOST_EDITS;
  if (count > 0) memcpy(edits, data, count * sizeof *edits);
  for (size_t e = 0; e < count; e++) favour_edges(&edits[e]);
  write_edited(edits, count);

  StrakeError error;
  Checkpoint *checkpoint;
  const StrakeStatus status = checkpoint_open(good.path.text, NULL, &checkpoint, &error);
  expect(status == STRAKE_OK || (status == STRAKE_BAD_INPUT && count > 0));
  if (status != STRAKE_OK) return 0;
  const CheckpointInfo *info = checkpoint_info(checkpoint);
  double coefficients[VARIABLES * MAX_MODES];
  for (int e = 0; e < info->mesh->element_count; e++)
    if (checkpoint_read_field(checkpoint, STORED_FLOW, e, 1, coefficients, &error) == STRAKE_OK)
      sample_element(info->mesh, &info->gas, info->order, e, coefficients,
                     (double[DIM]){-0.5, -0.5});
  /* Continuing takes most of the time, so only some inputs ask for it. */
  if (size % 4 == 0) record(checkpoint, info->progress);
  checkpoint_close(checkpoint);
  return 0;
}
