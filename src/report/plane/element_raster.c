#include "report/element_raster.h"

#include "mesh/geometry.h"

enum { MAX_DIVISIONS = 256 };

static View element_bounds(const Mesh *mesh, int element) {
  const MeshElement *cell = &mesh->elements[element];
  View bounds = {.x = range_empty(), .y = range_empty()};
  for (int node = 0; node < shape_modes(cell->shape, cell->order); node++) {
    range_include(&bounds.x, mesh->nodes[cell->first_node + node][0]);
    range_include(&bounds.y, mesh->nodes[cell->first_node + node][1]);
  }
  return bounds;
}

bool raster_sees(const Raster *raster, const Mesh *mesh, int element) {
  const View bounds = element_bounds(mesh, element);
  const double size = fmax(range_length(bounds.x), range_length(bounds.y));
  const double bulge = mesh->elements[element].order > 1 ? 0.25 * size : 0;
  return ranges_overlap(bounds.x, raster->view.x, bulge) &&
         ranges_overlap(bounds.y, raster->view.y, bulge);
}

static Vertex project(const Raster *raster, const Mesh *mesh, int element,
                      const double reference[DIM], const Brush *brush) {
  Vertex vertex = {0};
  double position[DIM];
  if (brush && brush->sample)
    brush->sample(brush->context, reference, position, vertex.values);
  else
    mesh_map(mesh, element, reference, position, NULL);
  raster_place(raster, position[0], position[1], &vertex);
  return vertex;
}

static Vertex project_side(const Raster *raster, const Mesh *mesh, int element, int side,
                           double along) {
  double reference[DIM];
  shape_edge_point(mesh->elements[element].shape, side, along, reference);
  return project(raster, mesh, element, reference, NULL);
}

static int side_divisions(const Raster *raster, const Mesh *mesh, int element, int side,
                          double spacing) {
  const Vertex a = project_side(raster, mesh, element, side, -1);
  const Vertex b = project_side(raster, mesh, element, side, 1);
  return (int)range_clamp((Range){1, MAX_DIVISIONS}, ceil(hypot(b.x - a.x, b.y - a.y) / spacing));
}

void raster_fill(const Raster *raster, const Mesh *mesh, int element, const Brush *brush) {
  const Shape shape = mesh->elements[element].shape;
  int divisions[DIM] = {1, 1};
  for (int side = 0; side < shape_sides(shape); side++) {
    const int count = side_divisions(raster, mesh, element, side, brush->spacing);
    for (int d = 0; d < DIM; d++)
      if ((shape == TRIANGLE || side % 2 == d) && count > divisions[d]) divisions[d] = count;
  }

  Vertex rows[2][MAX_DIVISIONS + 1];
  int below_count = 0;
  for (int j = 0; j <= divisions[1]; j++) {
    Vertex *row = rows[j % 2], *below = rows[1 - j % 2];
    const int count = divisions[0] + 1 - (shape == TRIANGLE ? j : 0);
    for (int i = 0; i < count; i++) {
      const double reference[DIM] = {2.0 * i / divisions[0] - 1, 2.0 * j / divisions[1] - 1};
      row[i] = project(raster, mesh, element, reference, brush);
    }
    for (int i = 0; i + 1 < below_count && i < count; i++) {
      raster_triangle(raster, &below[i], &below[i + 1], &row[i], brush);
      if (i + 1 < count) raster_triangle(raster, &below[i + 1], &row[i + 1], &row[i], brush);
    }
    below_count = count;
  }
}

void raster_outline(const Raster *raster, const Mesh *mesh, int element, uint8_t *ink) {
  for (int side = 0; side < shape_sides(mesh->elements[element].shape); side++) {
    const int count = side_divisions(raster, mesh, element, side, 8);
    Vertex from = project_side(raster, mesh, element, side, -1);
    for (int i = 1; i <= count; i++) {
      const Vertex to = project_side(raster, mesh, element, side, 2.0 * i / count - 1);
      raster_segment(raster, from, to, ink);
      from = to;
    }
  }
}
