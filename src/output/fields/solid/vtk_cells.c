#include "output/fields/vtk_cells.h"

static void add_point(VtkCell *cell, int degree, int i, int j, int k) {
  cell->node[cell->count++] = lattice_index(cell->lattice, degree, i, j, k);
}

/* The parts of a hexahedron in VTK's order. Along each axis a part lies at the low end (0), at the
 * high end (1), or runs between them (-). The last two edges are in the order of files older than
 * version 2.1, as ours say they are because meshio reads no newer; VTK 9 exchanges them itself. */
static const char parts[][DIM + 1] = {
    "000", "100", "110", "010", "001", "101", "111", "011", /* corners */
    "-00", "1-0", "-10", "0-0", "-01", "1-1", "-11", "0-1", /* edges of the bottom and top */
    "00-", "10-", "01-", "11-",                             /* edges between them */
    "0--", "1--", "-0-", "-1-", "--0", "--1",               /* faces */
    "---",
};

static void make_hexahedron(int degree, VtkCell *cell) {
  *cell = (VtkCell){.type = VTK_LAGRANGE_HEXAHEDRON, .lattice = HEXAHEDRON};
  for (unsigned part = 0; part < sizeof parts / sizeof *parts; part++) {
    int first[DIM], last[DIM];
    for (int d = 0; d < DIM; d++) {
      const bool runs = parts[part][d] == '-';
      first[d] = runs ? 1 : (parts[part][d] - '0') * degree;
      last[d] = runs ? degree - 1 : first[d];
    }
    for (int k = first[2]; k <= last[2]; k++)
      for (int j = first[1]; j <= last[1]; j++)
        for (int i = first[0]; i <= last[0]; i++) add_point(cell, degree, i, j, k);
  }
}

/* In rows, unlike the inside of a triangle or of a tetrahedron's face. */
static void add_wedge_section(VtkCell *cell, int degree, int k) {
  for (int j = 1; j < degree; j++)
    for (int i = 1; i + j < degree; i++) add_point(cell, degree, i, j, k);
}

/* Corners, edges of the triangles, edges between them, triangles, quadrilaterals, the inside. */
static void make_wedge(int degree, VtkCell *cell) {
  *cell = (VtkCell){.type = VTK_LAGRANGE_WEDGE, .lattice = PRISM};
  const VtkPolygon triangle = vtk_triangle(degree);
  const int(*at)[2] = triangle.at, inner = degree - 1;
  for (int k = 0; k <= degree; k += degree)
    for (int p = 0; p < 3; p++) add_point(cell, degree, at[p][0], at[p][1], k);
  for (int k = 0; k <= degree; k += degree)
    for (int p = 3; p < 3 * degree; p++) add_point(cell, degree, at[p][0], at[p][1], k);
  for (int p = 0; p < 3; p++)
    for (int k = 1; k < degree; k++) add_point(cell, degree, at[p][0], at[p][1], k);
  for (int k = 0; k <= degree; k += degree) add_wedge_section(cell, degree, k);
  for (int side = 0; side < 3; side++)
    for (int k = 1; k < degree; k++)
      for (int p = 3 + side * inner; p < 3 + (side + 1) * inner; p++)
        add_point(cell, degree, at[p][0], at[p][1], k);
  for (int k = 1; k < degree; k++) add_wedge_section(cell, degree, k);
}

/* Corners, edges and faces of the tetrahedron that lies `low` steps inside each face. A point's
 * steps towards vertices 1, 2 and 3 are its i, j and k. */
static void add_tetrahedron_shell(VtkCell *cell, int degree, int low) {
  static const int edges[6][2] = {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}};
  static const int faces[4][3] = {{0, 1, 3}, {2, 3, 1}, {0, 3, 2}, {0, 2, 1}};
  const int n = degree - 4 * low;
  for (int vertex = 0; vertex < (n == 0 ? 1 : 4); vertex++) {
    int steps[4] = {low, low, low, low};
    steps[vertex] += n;
    add_point(cell, degree, steps[1], steps[2], steps[3]);
  }
  for (int edge = 0; edge < 6; edge++)
    for (int s = 1; s < n; s++) {
      int steps[4] = {low, low, low, low};
      steps[edges[edge][0]] += n - s;
      steps[edges[edge][1]] += s;
      add_point(cell, degree, steps[1], steps[2], steps[3]);
    }
  const VtkPolygon triangle = vtk_triangle(n);
  for (int face = 0; face < 4 && n > 0; face++)
    for (int p = 3 * n; p < triangle.count; p++) {
      int steps[4] = {low, low, low, low};
      steps[faces[face][0]] += n - triangle.at[p][0] - triangle.at[p][1];
      for (int c = 0; c < 2; c++) steps[faces[face][1 + c]] += triangle.at[p][c];
      add_point(cell, degree, steps[1], steps[2], steps[3]);
    }
}

/* VTK has no curved pyramid that works. Our pyramid's functions are polynomials on the collapsed
 * cube, so a hexahedron whose top face lies in the apex holds them exactly. */
void vtk_cell_make(Shape shape, int degree, VtkCell *cell) {
  if (shape == TETRAHEDRON) {
    *cell = (VtkCell){.type = VTK_LAGRANGE_TETRAHEDRON, .lattice = TETRAHEDRON};
    for (int low = 0; 4 * low <= degree; low++) add_tetrahedron_shell(cell, degree, low);
  } else {
    (shape == PRISM ? make_wedge : make_hexahedron)(degree, cell);
  }
}
