#include "output/fields/vtu.h"

#include "case/field_names.h"
#include "element/lattice.h"
#include "output/collapse.h"
#include "output/fields/vtk_file.h"
#include "output/files/joint_file.h"
#include "output/flow_grid.h"
#include "output/records.h"

#include <math.h>

/* A cell's record has these, then each array's values at its points, then their positions. */
enum { CELL_TYPE, CELL_POINTS, CELL_IS_IMPLICIT, CELL_HEAD };

/* For elements of one shape and geometric order. */
typedef struct {
  VtkCell cell;
  FlowGrid *grid; /* of the lattice */
} Kind;

typedef struct {
  Arena arena;
  VtkFile file;
  const Solution *solution;
  const ElementData *data;
  int array_count, point_values;
  VtkArray arrays[FIELD_ARRAYS];
  FieldArray holds[FIELD_ARRAYS];
  double *coefficients[LANES];
  Kind *kinds[SHAPES][MAX_GEOMETRIC_ORDER + 1];
  GridFlow flow;
} Writer;

static StrakeStatus find_kind(Writer *writer, const MeshElement *element, Kind **kind,
                              StrakeError *error) {
  *kind = writer->kinds[element->shape][element->order];
  if (*kind) return STRAKE_OK;
  ALLOCATE(&writer->arena, *kind, 1, error);
  writer->kinds[element->shape][element->order] = *kind;
  const int order = writer->solution->order;
  const int degree = element->order > order ? element->order : order;
  vtk_cell_make(element->shape, degree, &(*kind)->cell);
  double reference[MAX_MODES][DIM];
  const GridPoints lattice = {(*kind)->cell.count, reference, NO_SIDE};
  for (int n = 0; n < lattice.count; n++) {
    lattice_point((*kind)->cell.lattice, degree, n, reference[n]);
    if ((*kind)->cell.lattice != element->shape) collapse_onto(element->shape, reference[n]);
  }
  return flow_grid_create(&writer->arena, element, order, &lattice, &(*kind)->grid, error);
}

static const Kind *kind_of(const Writer *writer, int element) {
  const MeshElement *cell = &writer->solution->mesh->elements[element];
  return writer->kinds[cell->shape][cell->order];
}

static StrakeStatus prepare_cells(Writer *writer, double *most_points, StrakeError *error) {
  const Mesh *mesh = writer->solution->mesh;
  for (int e = 0; e < mesh->element_count; e++) {
    Kind *kind;
    TRY(find_kind(writer, &mesh->elements[e], &kind, error));
    *most_points = fmax(*most_points, kind->cell.count);
  }
  for (int lane = 0; lane < LANES; lane++)
    ALLOCATE(&writer->arena, writer->coefficients[lane],
             writer->data->quantities * shape_modes(PRODUCT_SHAPE, writer->solution->order), error);
  return grid_flow_create(&writer->arena, writer->solution, (int)*most_points, &writer->flow,
                          error);
}

static int record_size(const void *context, int element) {
  const Writer *writer = context;
  return CELL_HEAD + writer->point_values * kind_of(writer, element)->cell.count;
}

/* Components past `count` are zero. Returns the end of what it wrote. */
static double *put_values(double *to, int components, const VtkCell *cell, Lanes *const *values,
                          int count, int lane) {
  for (int p = 0; p < cell->count; p++)
    for (int c = 0; c < components; c++) *to++ = c < count ? values[c][cell->node[p]][lane] : 0;
  return to;
}

static double *put_added_viscosity(double *to, const Solution *solution, const VtkCell *cell,
                                   int element) {
  const double viscosity =
      solution_is_captured(solution) ? solution->added_viscosity(solution->context, element) : 0;
  for (int p = 0; p < cell->count; p++) *to++ = viscosity;
  return to;
}

static void fill_record(const Writer *writer, const VtkCell *cell, int element, int lane,
                        double *record) {
  const GridFlow *flow = &writer->flow;
  Lanes *const *const sources[] = {&flow->flow[FLOW_DENSITY],
                                   &flow->flow[FLOW_VELOCITY],
                                   &flow->flow[FLOW_PRESSURE],
                                   &flow->flow[MEAN_TEMPERATURE],
                                   &flow->flow[MEAN_MACH],
                                   DIM == 2 ? &flow->vorticity : flow->curl,
                                   [FIELD_Q_CRITERION] = &flow->q_criterion};
  record[CELL_TYPE] = cell->type;
  record[CELL_POINTS] = cell->count;
  double *to = record + CELL_HEAD;
  for (int a = 0; a < writer->array_count; a++) {
    const int components = writer->arrays[a].components;
    to = writer->holds[a] == FIELD_ADDED_VISCOSITY
             ? put_added_viscosity(to, writer->solution, cell, element)
             : put_values(to, components, cell, sources[writer->holds[a]], components > 1 ? DIM : 1,
                          lane);
  }
  put_values(to, 3, cell, flow->position, DIM, lane);
}

static void read_records(const void *context, const int *elements, int count,
                         double *const *records) {
  const Writer *writer = context;
  GridBatch batch = {.averaged = writer->data->quantities != VARIABLES};
  for (int i = 0; i < count; i++) {
    const Kind *kind = kind_of(writer, elements[i]);
    writer->data->read(writer->data->context, elements[i], writer->coefficients[batch.count]);
    records[i][CELL_IS_IMPLICIT] = writer->solution->implicit[elements[i]];
    batch.element[batch.count] = elements[i];
    batch.coefficients[batch.count] = writer->coefficients[batch.count];
    if (++batch.count < LANES && i + 1 < count && kind_of(writer, elements[i + 1]) == kind)
      continue;
    flow_grid_evaluate(kind->grid, writer->solution, &batch, true, &writer->flow);
    for (int lane = 0; lane < batch.count; lane++)
      fill_record(writer, &kind->cell, batch.element[lane], lane,
                  records[i + 1 - batch.count + lane]);
    batch.count = 0;
  }
}

static int64_t points_in(const Writer *writer, size_t values, int cells) {
  return (int64_t)(values - (size_t)CELL_HEAD * cells) / writer->point_values;
}

static StrakeStatus write_chunk(void *context, const Chunk *chunk, StrakeError *error) {
  Writer *writer = context;
  VtkFile *file = &writer->file;
  vtk_file_seek(file, chunk->first, points_in(writer, chunk->offset, chunk->first));
  for (const double *record = chunk->values; record < chunk->values + chunk->size;) {
    const int points = (int)record[CELL_POINTS];
    const double *values = record + CELL_HEAD;
    for (int a = 0; a <= writer->array_count; a++) {
      VtkColumn *column = a < writer->array_count ? &file->columns[a] : file->positions;
      memcpy(column->buffer + column->filled, values, (size_t)points * column->item_bytes);
      column->filled += (size_t)points * column->item_bytes;
      values += points * column->components;
    }
    vtk_file_end_cell(file, (uint8_t)record[CELL_TYPE], points, (uint8_t)record[CELL_IS_IMPLICIT]);
    record = values;
  }
  return vtk_file_flush(file, error);
}

static StrakeStatus write_file(Writer *writer, const char *path, double time, StrakeError *error) {
  const Ranks *ranks = writer->solution->ranks;
  const Records records = {writer->solution->mesh, record_size, read_records, writer};
  const int cells = mesh_whole_elements(records.mesh);
  const unsigned omitted = writer->solution->omitted_fields;
  double most_points = 0;
  TRY(ranks_agree(ranks, prepare_cells(writer, &most_points, error), error));
  ranks_max(ranks, &most_points, 1);
  const VtkContents contents = {.array_count = writer->array_count,
                                .arrays = writer->arrays,
                                .scalars = omitted >> FIELD_MACH & 1 ? NULL : "mach",
                                .vectors = omitted >> FIELD_VELOCITY & 1 ? NULL : "velocity",
                                .flag = "implicit",
                                .time = time,
                                .points = points_in(writer, records_total(&records), cells),
                                .cells = cells,
                                .cells_at_once = CHUNK_ELEMENTS,
                                .most_points = (int)most_points};
  VtkFile *file = &writer->file;
  TRY(ranks_agree(ranks, vtk_file_prepare(file, &writer->arena, path, &contents, error), error));
  TRY(ON_ROOT(ranks, vtk_file_begin(file, &contents, error), error));
  ranks_broadcast(ranks, 0, &file->start, sizeof file->start);
  vtk_file_seek(file, 0, 0);
  JointFile joint;
  StrakeStatus status = joint_file_open(&joint, ranks, path, file->positions->place, error);
  file->descriptor = joint.descriptor;
  if (status == STRAKE_OK)
    status = records_deliver(&records, joint.writers, write_chunk, writer, error);
  return joint_file_close(&joint, false, status, error);
}

static void choose_arrays(Writer *writer) {
  static const char *const names[] = {FIELD_NAMES};
  const Solution *solution = writer->solution;
  unsigned omitted = solution->omitted_fields;
  const bool averaged = writer->data->quantities != VARIABLES;
  if (averaged || (omitted == 0 && !solution_is_captured(solution)))
    omitted |= 1U << FIELD_ADDED_VISCOSITY;
  for (int field = 0; field < FIELD_ARRAYS; field++) {
    if (omitted >> field & 1) continue;
    const int components =
        field == FIELD_VELOCITY || (field == FIELD_VORTICITY && DIM == 3) ? 3 : 1;
    writer->holds[writer->array_count] = (FieldArray)field;
    writer->arrays[writer->array_count++] = (VtkArray){names[field], components};
    writer->point_values += components;
  }
}

StrakeStatus vtu_write(const char *path, const Solution *solution, const ElementData *data,
                       double time, StrakeError *error) {
  Writer writer = {.solution = solution, .data = data, .point_values = 3};
  choose_arrays(&writer);
  StrakeStatus status = write_file(&writer, path, time, error);
  status = draft_finish(&writer.file.draft, status, error);
  arena_release(&writer.arena);
  return ranks_agree(solution->ranks, status, error);
}
