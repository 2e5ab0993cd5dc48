/* The cut of a plane through an element. The element, as a collapsed cube, is divided into boxes so
 * small that each is nearly straight, and so cuts the plane in a convex polygon. */
#include "report/element_raster.h"

#include "element/basis.h"
#include "element/lattice.h"
#include "mesh/bernstein.h"
#include "mesh/geometry.h"
#include "output/collapse.h"

#include <string.h>

enum { MAX_DIVISIONS = 96, LINE_NODES = MAX_GEOMETRIC_ORDER + 1, BOX_EDGES = 12, KEPT = 509 };

static Range node_range(const Mesh *mesh, int element, int axis) {
  const MeshElement *cell = &mesh->elements[element];
  Range range = range_empty();
  for (int node = 0; node < shape_modes(cell->shape, cell->order); node++)
    range_include(&range, mesh->nodes[cell->first_node + node][axis]);
  return range;
}

bool raster_sees(const Raster *raster, const Mesh *mesh, int element) {
  const Slice slice = raster->view.slice;
  const int axes[DIM] = {slice_normal(slice), slice.right, slice.up};
  const Range seen[DIM] = {{slice.level, slice.level}, raster->view.x, raster->view.y};
  for (int d = 0; d < DIM; d++) {
    const Range range = node_range(mesh, element, axes[d]);
    const double bulge = mesh->elements[element].order > 1 ? 0.25 * range_length(range) : 0;
    if (!ranges_overlap(range, seen[d], bulge)) return false;
  }
  return true;
}

typedef struct {
  Vertex vertex;
  unsigned sides; /* a bit for each side of the cube that it lies on */
  double bearing;
} Corner;

typedef struct {
  const Raster *raster;
  const Mesh *mesh;
  int element;
  const Brush *brush; /* NULL: outline in `ink` */
  uint8_t *ink;
  double nodes[MAX_ELEMENT_NODES][DIM]; /* at the cube's lattice */
  int divisions[DIM];
  double shares[DIM][MAX_DIVISIONS + 1][LINE_NODES];       /* of the nodes at each division */
  double heights[2][MAX_DIVISIONS + 1][MAX_DIVISIONS + 1]; /* over the plane, in two layers */
  int kept_edges[KEPT]; /* four boxes share each edge, so recent corners are kept */
  Corner kept[KEPT];
} Cutter;

/* Boxes from `low` up to `high`. Bernstein's coefficients of their place bound them. */
enum { RIGHT, DOWN, HEIGHT, BLOCK_DIVISIONS = 12 };
typedef struct {
  int low[DIM], high[DIM];
  double net[MAX_ELEMENT_NODES][DIM]; /* in pixels, and over the plane */
} Block;

static Vertex place_in_slice(const Raster *raster, const double position[DIM]) {
  Vertex vertex = {0};
  raster_place(raster, position[raster->view.slice.right], position[raster->view.slice.up],
               &vertex);
  return vertex;
}

static void find_nodes(Cutter *cutter) {
  const MeshElement *cell = &cutter->mesh->elements[cutter->element];
  const int count = shape_modes(HEXAHEDRON, cell->order);
  if (cell->shape == HEXAHEDRON) {
    memcpy(cutter->nodes, cutter->mesh->nodes + cell->first_node, count * sizeof *cutter->nodes);
    return;
  }
  for (int n = 0; n < count; n++) {
    double reference[DIM];
    lattice_point(HEXAHEDRON, cell->order, n, reference);
    collapse_onto(cell->shape, reference);
    mesh_map(cutter->mesh, cutter->element, reference, cutter->nodes[n], NULL);
  }
}

/* By the longest step between nodes along each axis, as the picture shows it. A curved element
 * needs a few boxes in depth too. */
static void divide(Cutter *cutter, double spacing) {
  const MeshElement *cell = &cutter->mesh->elements[cutter->element];
  double(*nodes)[DIM] = cutter->nodes, line[LINE_NODES];
  const int order = cell->order, normal = slice_normal(cutter->raster->view.slice);
  const double pixel = range_length(cutter->raster->view.x) / cutter->raster->width;
  if (cell->shape != HEXAHEDRON) spacing *= 1.5; /* most of its boxes are far below the longest */
  for (int i = 0; i <= order; i++) line[i] = (2.0 * i - order) / order;
  for (int d = 0, stride = 1; d < DIM; d++, stride *= order + 1) {
    double longest = 0, deepest = 0;
    for (int n = 0; n < IN_CELL(order + 1); n++) {
      if (n / stride % (order + 1) == order) continue;
      const Vertex a = place_in_slice(cutter->raster, nodes[n]);
      const Vertex b = place_in_slice(cutter->raster, nodes[n + stride]);
      longest = fmax(longest, hypot(b.x - a.x, b.y - a.y));
      deepest = fmax(deepest, fabs(nodes[n + stride][normal] - nodes[n][normal]));
    }
    const double for_depth = cell->affine ? 1 : fmin(order + 1, order * deepest / pixel / spacing);
    const int count = (int)range_clamp((Range){1, MAX_DIVISIONS},
                                       ceil(fmax(for_depth, order * longest / spacing)));
    cutter->divisions[d] = count;
    for (int i = 0; i <= count; i++)
      lagrange_evaluate(order + 1, line, 2.0 * i / count - 1, cutter->shares[d][i], NULL);
  }
}

static void find_heights(Cutter *cutter, const Block *block, int k) {
  const MeshElement *cell = &cutter->mesh->elements[cutter->element];
  double(*nodes)[DIM] = cutter->nodes;
  const Slice slice = cutter->raster->view.slice;
  const int n = cell->order + 1;
  double layer[LINE_NODES * LINE_NODES] = {0};
  for (int node = 0; node < n * n * n; node++)
    layer[node % (n * n)] +=
        cutter->shares[2][k][node / (n * n)] * (nodes[node][slice_normal(slice)] - slice.level);
  for (int j = block->low[1]; j <= block->high[1]; j++) {
    double row[LINE_NODES] = {0};
    for (int node = 0; node < n * n; node++)
      row[node % n] += cutter->shares[1][j][node / n] * layer[node];
    for (int i = block->low[0]; i <= block->high[0]; i++) {
      double height = 0;
      for (int node = 0; node < n; node++) height += cutter->shares[0][i][node] * row[node];
      cutter->heights[k % 2][j][i] = height;
    }
  }
}

/* On the edge that leaves a corner of a box along `axis`, a share of the way. */
static Corner make_corner(const Cutter *cutter, const int box[DIM], int from, int axis,
                          double share) {
  double reference[DIM], position[DIM], values[CHANNELS] = {0};
  unsigned sides = 0;
  for (int d = 0; d < DIM; d++) {
    const int step = box[d] + (from >> d & 1);
    reference[d] = 2 * (step + (d == axis ? share : 0)) / cutter->divisions[d] - 1;
    if (d != axis && step % cutter->divisions[d] == 0) sides |= 1U << (2 * d + (step > 0));
  }
  collapse_onto(cutter->mesh->elements[cutter->element].shape, reference);
  const Brush *brush = cutter->brush;
  if (brush && brush->sample)
    brush->sample(brush->context, reference, position, values);
  else
    mesh_map(cutter->mesh, cutter->element, reference, position, NULL);
  Corner corner = {place_in_slice(cutter->raster, position), sides, 0};
  for (int c = 0; c < CHANNELS; c++) corner.vertex.values[c] = values[c];
  return corner;
}

static Corner find_corner(Cutter *cutter, const int box[DIM], int from, int axis, double share) {
  int edge = axis;
  for (int d = 0; d < DIM; d++) edge = edge * (MAX_DIVISIONS + 1) + box[d] + (from >> d & 1);
  const int slot = edge % KEPT;
  if (cutter->kept_edges[slot] != edge)
    cutter->kept[slot] = make_corner(cutter, box, from, axis, share);
  cutter->kept_edges[slot] = edge;
  return cutter->kept[slot];
}

static void fill_polygon(const Cutter *cutter, Corner *corners, int count) {
  double x = 0, y = 0;
  for (int c = 0; c < count; c++)
    x += corners[c].vertex.x / count, y += corners[c].vertex.y / count;
  for (int c = 0; c < count; c++) {
    Corner next = corners[c];
    next.bearing = atan2(next.vertex.y - y, next.vertex.x - x);
    int place = c;
    for (; place > 0 && corners[place - 1].bearing > next.bearing; place--)
      corners[place] = corners[place - 1];
    corners[place] = next;
  }
  for (int c = 2; c < count; c++)
    raster_triangle(cutter->raster, &corners[0].vertex, &corners[c - 1].vertex, &corners[c].vertex,
                    cutter->brush);
}

static void cut_box(Cutter *cutter, const int box[DIM]) {
  double height[MAX_VERTICES];
  int above = 0, count = 0;
  for (int v = 0; v < MAX_VERTICES; v++) {
    height[v] = cutter->heights[(box[2] + (v >> 2)) % 2][box[1] + (v >> 1 & 1)][box[0] + (v & 1)];
    above += height[v] > 0;
  }
  if (above == 0 || above == MAX_VERTICES) return;
  Corner corners[BOX_EDGES];
  for (int from = 0; from < MAX_VERTICES; from++)
    for (int axis = 0; axis < DIM; axis++) {
      const double start = height[from], end = height[from | 1 << axis];
      if ((start > 0) != (end > 0))
        corners[count++] = find_corner(cutter, box, from, axis, start / (start - end));
    }
  if (cutter->brush) {
    fill_polygon(cutter, corners, count);
    return;
  }
  for (int a = 0; a < count; a++)
    for (int b = 0; b < a; b++)
      if (corners[a].sides & corners[b].sides)
        raster_segment(cutter->raster, corners[a].vertex, corners[b].vertex, cutter->ink);
}

static bool may_show(const Cutter *cutter, const Block *block, int order) {
  enum { LINE_REACH = 2 };
  const Range seen[DIM] = {[RIGHT] = {0, cutter->raster->width},
                           [DOWN] = {0, cutter->raster->height},
                           [HEIGHT] = {0, 0}};
  for (int d = 0; d < DIM; d++) {
    Range range = range_empty();
    for (int n = 0; n < IN_CELL(order + 1); n++) range_include(&range, block->net[n][d]);
    if (!ranges_overlap(range, seen[d], d == HEIGHT ? 0 : LINE_REACH)) return false;
  }
  return true;
}

/* By de Casteljau's rule. The block keeps its upper half. */
static void take_lower_half(Block *block, int order, int axis, Block *lower) {
  const int count = block->high[axis] - block->low[axis], half = count / 2;
  const double share = (double)half / count;
  memcpy(lower->low, block->low, sizeof lower->low);
  memcpy(lower->high, block->high, sizeof lower->high);
  lower->high[axis] = block->low[axis] += half;
  for (int l = 0; l < ON_SIDE(order + 1); l++) {
    const GridLine line = grid_line(order + 1, axis, l);
    double(*terms)[DIM] = block->net + line.first;
    for (int level = 0; level <= order; level++) {
      memcpy(lower->net[line.first + level * line.stride], terms[0], sizeof *terms);
      for (int i = 0; i < (order - level) * line.stride; i += line.stride)
        for (int d = 0; d < DIM; d++)
          terms[i][d] += share * (terms[i + line.stride][d] - terms[i][d]);
    }
  }
}

/* Most of a large element's boxes lie off the plane or out of view, and go in whole blocks. */
static void cut_block(Cutter *cutter, Block *block) {
  const int order = cutter->mesh->elements[cutter->element].order, *low = block->low,
            *high = block->high;
  if (!may_show(cutter, block, order)) return;
  int axis = 0;
  for (int d = 1; d < DIM; d++)
    if (high[d] - low[d] > high[axis] - low[axis]) axis = d;
  if (high[axis] - low[axis] > BLOCK_DIVISIONS) {
    Block lower;
    take_lower_half(block, order, axis, &lower);
    cut_block(cutter, &lower);
    cut_block(cutter, block);
    return;
  }
  find_heights(cutter, block, low[2]);
  for (int k = low[2]; k < high[2]; k++) {
    find_heights(cutter, block, k + 1);
    for (int j = low[1]; j < high[1]; j++)
      for (int i = low[0]; i < high[0]; i++) cut_box(cutter, (int[]){i, j, k});
  }
}

static void cut_element(const Raster *raster, const Mesh *mesh, int element, const Brush *brush,
                        uint8_t *ink) {
  Cutter cutter; /* large, and filled as it is needed */
  cutter.raster = raster;
  cutter.mesh = mesh;
  cutter.element = element;
  cutter.brush = brush;
  cutter.ink = ink;
  for (int slot = 0; slot < KEPT; slot++) cutter.kept_edges[slot] = -1;
  find_nodes(&cutter);
  divide(&cutter, brush ? brush->spacing : 12);
  const int order = mesh->elements[element].order;
  const Slice slice = raster->view.slice;
  Block whole = {0};
  for (int n = 0; n < IN_CELL(order + 1); n++) {
    const Vertex vertex = place_in_slice(raster, cutter.nodes[n]);
    whole.net[n][RIGHT] = vertex.x;
    whole.net[n][DOWN] = vertex.y;
    whole.net[n][HEIGHT] = cutter.nodes[n][slice_normal(slice)] - slice.level;
  }
  for (int d = 0; d < DIM; d++) {
    whole.high[d] = cutter.divisions[d];
    bernstein_from_values((double *)whole.net + d, DIM, order);
  }
  cut_block(&cutter, &whole);
}

void raster_fill(const Raster *raster, const Mesh *mesh, int element, const Brush *brush) {
  cut_element(raster, mesh, element, brush, NULL);
}

void raster_outline(const Raster *raster, const Mesh *mesh, int element, uint8_t *ink) {
  cut_element(raster, mesh, element, NULL, ink);
}
