#include "mesh/gmsh/kinds.h"

/* Gmsh's corners as our vertices, its edges by their ends, and its faces by their first corner and
 * the two beside it. */
static const int CORNERS[8] = {0, 1, 3, 2, 4, 5, 7, 6};
static const int EDGES[12][2] = {{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 5}, {2, 3},
                                 {2, 6}, {3, 7}, {4, 5}, {4, 7}, {5, 6}, {6, 7}};
static const int FACES[6][3] = {{0, 3, 1}, {0, 1, 4}, {0, 4, 3}, {1, 2, 5}, {2, 3, 6}, {4, 5, 7}};

/* Gmsh lists the corners, the inside of each edge, the inside of each face as a smaller
 * quadrilateral, and then the interior as a smaller hexahedron. */
void gmsh_find_places(ElementKind *kind) {
  const int order = kind->order;
  int unit[8], count = 0; /* the lattice index is linear, so these add up */
  kind->shape = HEXAHEDRON;
  for (int c = 0; c < 8; c++)
    unit[c] =
        lattice_index(HEXAHEDRON, order, CORNERS[c] & 1, CORNERS[c] >> 1 & 1, CORNERS[c] >> 2);
  for (int inset = 0, size = order; size >= 0; inset++, size -= 2) {
    const int origin = lattice_index(HEXAHEDRON, order, inset, inset, inset);
    for (int c = 0; c < (size > 0 ? 8 : 1); c++) kind->place[count++] = origin + size * unit[c];
    for (int e = 0; e < 12; e++)
      for (int n = 1; n < size; n++)
        kind->place[count++] = origin + (size - n) * unit[EDGES[e][0]] + n * unit[EDGES[e][1]];
    const PolygonNodes inner = gmsh_polygon_nodes(4, size - 2);
    for (int f = 0; f < 6; f++)
      for (int n = 0; n < inner.count; n++) {
        const int i = inner.at[n][0] + 1, j = inner.at[n][1] + 1;
        kind->place[count++] = origin + (size - i - j) * unit[FACES[f][0]] + i * unit[FACES[f][1]] +
                               j * unit[FACES[f][2]];
      }
  }
}
