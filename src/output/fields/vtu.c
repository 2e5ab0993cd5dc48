#include "output/fields/vtu.h"

#include "element/lattice.h"
#include "output/collapse.h"
#include "output/fields/vtk_file.h"
#include "output/flow_grid.h"

enum { DENSITIES, VELOCITIES, PRESSURES, TEMPERATURES, MACH_NUMBERS, VORTICITIES, Q_CRITERIA };

static const VtkArray arrays[] = {
    {"density", 1},     {"velocity", 3}, {"pressure", 1},
    {"temperature", 1}, {"mach", 1},     {"vorticity", DIM == 2 ? 1 : 3},
    {"q_criterion", 1},
};

/* For elements of one shape and geometric order. */
typedef struct {
  VtkCell cell;
  FlowGrid *grid; /* of the lattice */
} Kind;

typedef struct {
  Arena arena;
  VtkFile file;
  const Solution *solution;
  int quantities;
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

static StrakeStatus begin(Writer *writer, const char *path, double time, StrakeError *error) {
  const Mesh *mesh = writer->solution->mesh;
  VtkContents contents = {.array_count = DIM == 2 ? Q_CRITERIA : Q_CRITERIA + 1,
                          .arrays = arrays,
                          .scalars = "mach",
                          .vectors = "velocity",
                          .flag = "implicit",
                          .time = time,
                          .cells = mesh->element_count,
                          .cells_at_once = CHUNK_ELEMENTS};
  for (int e = 0; e < mesh->element_count; e++) {
    Kind *kind;
    TRY(find_kind(writer, &mesh->elements[e], &kind, error));
    contents.points += kind->cell.count;
    if (kind->cell.count > contents.most_points) contents.most_points = kind->cell.count;
  }
  TRY(grid_flow_create(&writer->arena, writer->solution, contents.most_points, &writer->flow,
                       error));
  return vtk_file_open(&writer->file, &writer->arena, path, &contents, error);
}

/* Components past `count` are zero. */
static void put_values(VtkColumn *column, const VtkCell *cell, Lanes *const *values, int count,
                       int lane) {
  double *to = (double *)(column->buffer + column->filled);
  for (int p = 0; p < cell->count; p++)
    for (int c = 0; c < column->components; c++)
      *to++ = c < count ? values[c][cell->node[p]][lane] : 0;
  column->filled += (size_t)cell->count * column->item_bytes;
}

static void put_batch(Writer *writer, const GridBatch *batch) {
  const MeshElement *first = &writer->solution->mesh->elements[batch->element[0]];
  const Kind *kind = writer->kinds[first->shape][first->order];
  const VtkCell *cell = &kind->cell;
  const GridFlow *flow = &writer->flow;
  VtkColumn *columns = writer->file.columns;
  flow_grid_evaluate(kind->grid, writer->solution, batch, true, flow);
  for (int lane = 0; lane < batch->count; lane++) {
    put_values(&columns[DENSITIES], cell, &flow->flow[FLOW_DENSITY], 1, lane);
    put_values(&columns[VELOCITIES], cell, &flow->flow[FLOW_VELOCITY], DIM, lane);
    put_values(&columns[PRESSURES], cell, &flow->flow[FLOW_PRESSURE], 1, lane);
    put_values(&columns[TEMPERATURES], cell, &flow->flow[MEAN_TEMPERATURE], 1, lane);
    put_values(&columns[MACH_NUMBERS], cell, &flow->flow[MEAN_MACH], 1, lane);
    if (DIM == 2) {
      put_values(&columns[VORTICITIES], cell, &flow->vorticity, 1, lane);
    } else {
      put_values(&columns[VORTICITIES], cell, flow->curl, DIM, lane);
      put_values(&columns[Q_CRITERIA], cell, &flow->q_criterion, 1, lane);
    }
    put_values(writer->file.positions, cell, flow->position, DIM, lane);
    vtk_file_end_cell(&writer->file, cell->type, cell->count,
                      writer->solution->implicit[batch->element[lane]]);
  }
}

static StrakeStatus write_chunk(void *context, const Chunk *chunk, StrakeError *error) {
  Writer *writer = context;
  const Mesh *mesh = writer->solution->mesh;
  const int end = chunk->first + chunk->count;
  const double *next = chunk->values;
  GridBatch batch = {.averaged = writer->quantities != VARIABLES};
  for (int e = chunk->first; e < end; e++) {
    batch.element[batch.count] = e;
    batch.coefficients[batch.count++] = next;
    next += writer->quantities * modes_in_range(mesh, writer->solution->order, e, 1);
    if (batch.count < LANES && e + 1 < end && same_kind(&mesh->elements[e], &mesh->elements[e + 1]))
      continue;
    put_batch(writer, &batch);
    batch.count = 0;
  }
  return vtk_file_flush(&writer->file, error);
}

StrakeStatus vtu_write(const char *path, const Solution *solution, const ElementData *data,
                       double time, StrakeError *error) {
  Writer writer = {.solution = solution, .quantities = data->quantities};
  StrakeStatus status = ON_ROOT(solution->ranks, begin(&writer, path, time, error), error);
  if (status == STRAKE_OK) status = gather_elements(solution, data, write_chunk, &writer, error);
  status = draft_finish(&writer.file.draft, status, error);
  arena_release(&writer.arena);
  return ranks_agree(solution->ranks, status, error);
}
