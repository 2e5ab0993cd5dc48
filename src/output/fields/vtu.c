#include "output/fields/vtu.h"

#include "output/files/files.h"
#include "output/files/text.h"
#include "output/stencil.h"

#include <inttypes.h>
#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "stored numbers are little-endian");

enum { VTK_LAGRANGE_TRIANGLE = 69, VTK_LAGRANGE_QUADRILATERAL = 70 };

enum {
  DENSITIES,
  VELOCITIES,
  PRESSURES,
  TEMPERATURES,
  MACH_NUMBERS,
  VORTICITIES,
  IMPLICIT_FLAGS,
  POSITIONS,
  CONNECTIVITY,
  OFFSETS,
  CELL_TYPES,
  ARRAYS
};

static const struct {
  const char *before; /* the XML between the last array and this */
  const char *name, *type;
  int components, component_bytes;
  bool by_cell;
} arrays[ARRAYS] = {
    {"<PointData Scalars=\"mach\" Vectors=\"velocity\">\n", "density", "Float64", 1, 8, false},
    {"", "velocity", "Float64", 3, 8, false},
    {"", "pressure", "Float64", 1, 8, false},
    {"", "temperature", "Float64", 1, 8, false},
    {"", "mach", "Float64", 1, 8, false},
    {"", "vorticity", "Float64", 1, 8, false},
    {"</PointData>\n<CellData>\n", "implicit", "UInt8", 1, 1, true},
    {"</CellData>\n<Points>\n", "position", "Float64", 3, 8, false},
    {"</Points>\n<Cells>\n", "connectivity", "Int64", 1, 8, false},
    {"", "offsets", "Int64", 1, 8, true},
    {"", "types", "UInt8", 1, 1, true},
};

/* Each array has its own place in the file, which fills a chunk at a time. */
typedef struct {
  Arena arena;
  Draft draft;
  const Solution *solution;
  int quantities;
  int64_t points_written;
  Stencil *stencils[SHAPES][MAX_GEOMETRIC_ORDER + 1]; /* at a cell's points, in VTK's order */
  struct {
    uint64_t place;
    char *buffer;
    size_t filled;
  } output[ARRAYS];
} Writer;

static int cell_degree(const Solution *solution, const MeshElement *element) {
  return element->order > solution->order ? element->order : solution->order;
}

static int cell_points(const Solution *solution, const MeshElement *element) {
  return shape_modes(element->shape, cell_degree(solution, element));
}

typedef struct {
  int count;
  int index[MAX_MODES][DIM];
} PointOrder;

static void add_point(PointOrder *order, int i, int j) {
  order->index[order->count][0] = i;
  order->index[order->count++][1] = j;
}

/* Corners, then sides anticlockwise, then the inner triangle in the same way. */
static void order_triangle(PointOrder *order, int degree) {
  for (int low = 0, n = degree; n >= 0; low++, n -= 3) {
    add_point(order, low, low);
    if (n == 0) break;
    add_point(order, low + n, low);
    add_point(order, low, low + n);
    for (int s = 1; s < n; s++) add_point(order, low + s, low);
    for (int s = 1; s < n; s++) add_point(order, low + n - s, low + s);
    for (int s = 1; s < n; s++) add_point(order, low, low + n - s);
  }
}

/* Corners, then sides, each along its axis, then the inner rows. */
static void order_quadrilateral(PointOrder *order, int n) {
  add_point(order, 0, 0);
  add_point(order, n, 0);
  add_point(order, n, n);
  add_point(order, 0, n);
  for (int s = 1; s < n; s++) add_point(order, s, 0);
  for (int s = 1; s < n; s++) add_point(order, n, s);
  for (int s = 1; s < n; s++) add_point(order, s, n);
  for (int s = 1; s < n; s++) add_point(order, 0, s);
  for (int j = 1; j < n; j++)
    for (int i = 1; i < n; i++) add_point(order, i, j);
}

static StrakeStatus make_stencils(Writer *writer, const MeshElement *kind, StrakeError *error) {
  Stencil **stencils = &writer->stencils[kind->shape][kind->order];
  if (*stencils) return STRAKE_OK;
  const int degree = cell_degree(writer->solution, kind);
  PointOrder order = {0};
  (kind->shape == TRIANGLE ? order_triangle : order_quadrilateral)(&order, degree);
  ALLOCATE(&writer->arena, *stencils, order.count, error);
  for (int p = 0; p < order.count; p++) {
    double reference[DIM];
    for (int d = 0; d < DIM; d++) reference[d] = 2.0 * order.index[p][d] / degree - 1;
    stencil_make(kind, writer->solution->order, reference, &(*stencils)[p]);
  }
  return STRAKE_OK;
}

static size_t item_bytes(int array) {
  return (size_t)arrays[array].components * arrays[array].component_bytes;
}

static void print_field(FILE *stream, const char *name, const char *type, double value) {
  fprintf(stream,
          "<DataArray type=\"%s\" Name=\"%s\" NumberOfTuples=\"1\" format=\"ascii\">%s"
          "</DataArray>\n",
          type, name, number_text(value).text);
}

/* Writes all but the arrays' contents, and notes where those go. */
static bool write_frame(Writer *writer, int64_t points, double time) {
  FILE *stream = writer->draft.stream;
  const int cells = writer->solution->mesh->element_count;
  fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
        "byte_order=\"LittleEndian\" header_type=\"UInt64\">\n<UnstructuredGrid>\n<FieldData>\n",
        stream);
  print_field(stream, "TimeValue", "Float64", time);
  print_field(stream, "format", "Int32", RESULT_FORMAT);
  print_field(stream, "dimension", "Int32", DIM);
  fprintf(stream, "</FieldData>\n<Piece NumberOfPoints=\"%" PRId64 "\" NumberOfCells=\"%d\">\n",
          points, cells);
  /* The data lie in the reverse of the tags' order. meshio walks the data, seeks the first tag with
   * each offset and gives it a new one, which must not hide a tag that it has yet to seek. */
  uint64_t bytes[ARRAYS], offsets[ARRAYS], total = 0;
  for (int a = ARRAYS - 1; a >= 0; a--) {
    bytes[a] = item_bytes(a) * (arrays[a].by_cell ? cells : points);
    offsets[a] = total;
    total += sizeof *bytes + bytes[a];
  }
  for (int a = 0; a < ARRAYS; a++) {
    fprintf(stream, "%s<DataArray type=\"%s\" Name=\"%s\"", arrays[a].before, arrays[a].type,
            arrays[a].name);
    if (arrays[a].components > 1)
      fprintf(stream, " NumberOfComponents=\"%d\"", arrays[a].components);
    fprintf(stream, " format=\"appended\" offset=\"%" PRIu64 "\"/>\n", offsets[a]);
  }
  fputs("</Cells>\n</Piece>\n</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_", stream);
  if (fflush(stream) != 0) return false;
  const uint64_t start = ftello(stream);
  for (int a = 0; a < ARRAYS; a++) {
    const uint64_t place = start + offsets[a];
    if (!write_at(writer->draft.descriptor, &bytes[a], sizeof *bytes, place)) return false;
    writer->output[a].place = place + sizeof *bytes;
  }
  static const char end[] = "\n</AppendedData>\n</VTKFile>\n";
  return write_at(writer->draft.descriptor, end, sizeof end - 1, start + total);
}

static StrakeStatus begin(Writer *writer, const char *path, double time, StrakeError *error) {
  const Mesh *mesh = writer->solution->mesh;
  int64_t points = 0;
  int most = 0;
  for (int e = 0; e < mesh->element_count; e++) {
    const int count = cell_points(writer->solution, &mesh->elements[e]);
    points += count;
    if (count > most) most = count;
    TRY(make_stencils(writer, &mesh->elements[e], error));
  }
  for (int a = 0; a < ARRAYS; a++)
    ALLOCATE(&writer->arena, writer->output[a].buffer, item_bytes(a) * CHUNK_ELEMENTS * most,
             error);
  TRY(draft_open(&writer->draft, path, error));
  return write_frame(writer, points, time) ? STRAKE_OK : fail_to_write(path, error);
}

static inline void put(Writer *writer, int array, const void *item) {
  memcpy(writer->output[array].buffer + writer->output[array].filled, item, item_bytes(array));
  writer->output[array].filled += item_bytes(array);
}

static void put_cell(Writer *writer, int e, const double *coefficients) {
  const Solution *solution = writer->solution;
  const MeshElement *element = &solution->mesh->elements[e];
  for (int p = 0; p < cell_points(solution, element); p++) {
    const Stencil *stencil = &writer->stencils[element->shape][element->order][p];
    const PointGeometry geometry = stencil_geometry(stencil, solution->mesh, e);
    const FlowSample flow = writer->quantities == VARIABLES
                                ? stencil_flow(stencil, &geometry, &solution->gas, coefficients)
                                : stencil_mean_flow(stencil, &geometry, coefficients);
    put(writer, DENSITIES, &flow.density);
    put(writer, VELOCITIES, (double[3]){flow.velocity[0], flow.velocity[1]});
    put(writer, PRESSURES, &flow.pressure);
    put(writer, TEMPERATURES, &flow.temperature);
    put(writer, MACH_NUMBERS, &flow.mach);
    put(writer, VORTICITIES, &flow.vorticity);
    put(writer, POSITIONS, (double[3]){geometry.position[0], geometry.position[1]});
    put(writer, CONNECTIVITY, &writer->points_written);
    writer->points_written++;
  }
  put(writer, OFFSETS, &writer->points_written);
  put(writer, IMPLICIT_FLAGS, &(uint8_t){solution->implicit[e]});
  put(writer, CELL_TYPES,
      &(uint8_t){element->shape == TRIANGLE ? VTK_LAGRANGE_TRIANGLE : VTK_LAGRANGE_QUADRILATERAL});
}

static StrakeStatus write_chunk(void *context, const Chunk *chunk, StrakeError *error) {
  Writer *writer = context;
  const double *next = chunk->values;
  for (int e = chunk->first; e < chunk->first + chunk->count; e++) {
    put_cell(writer, e, next);
    next +=
        writer->quantities * modes_in_range(writer->solution->mesh, writer->solution->order, e, 1);
  }
  for (int a = 0; a < ARRAYS; a++) {
    if (!write_at(writer->draft.descriptor, writer->output[a].buffer, writer->output[a].filled,
                  writer->output[a].place))
      return fail_to_write(writer->draft.path.text, error);
    writer->output[a].place += writer->output[a].filled;
    writer->output[a].filled = 0;
  }
  return STRAKE_OK;
}

StrakeStatus vtu_write(const char *path, const Solution *solution, const ElementData *data,
                       double time, StrakeError *error) {
  Writer writer = {.solution = solution, .quantities = data->quantities};
  StrakeStatus status = ON_ROOT(solution->ranks, begin(&writer, path, time, error), error);
  if (status == STRAKE_OK) status = gather_elements(solution, data, write_chunk, &writer, error);
  status = draft_finish(&writer.draft, status, error);
  arena_release(&writer.arena);
  return ranks_agree(solution->ranks, status, error);
}
