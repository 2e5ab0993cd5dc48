#include "element/solid/lattice.h"
#include "mesh/gmsh/kinds.h"

/* Gmsh's corners as our vertices, its edges by their ends, and its faces by their count of corners,
 * their first corner and the two beside it. */
typedef struct {
  int vertex[MAX_VERTICES];
  int edge_count, edges[12][2], faces[MAX_SIDES][4];
  int shrink; /* the order of the whole less that of the interior */
} Layout;

/* clang-format off */
static const Layout LAYOUTS[SHAPES] = {
    [HEXAHEDRON] = {
        {0, 1, 3, 2, 4, 5, 7, 6}, 12,
        {{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 5}, {2, 3},
         {2, 6}, {3, 7}, {4, 5}, {4, 7}, {5, 6}, {6, 7}},
        {{4, 0, 3, 1}, {4, 0, 1, 4}, {4, 0, 4, 3}, {4, 1, 2, 5}, {4, 2, 3, 6}, {4, 4, 5, 7}}, 2},
    [PRISM] = {
        {0, 1, 2, 3, 4, 5}, 9,
        {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 4}, {2, 5}, {3, 4}, {3, 5}, {4, 5}},
        {{3, 0, 2, 1}, {3, 3, 4, 5}, {4, 0, 1, 3}, {4, 0, 3, 2}, {4, 1, 2, 4}}, 3},
    [PYRAMID] = {
        {0, 1, 3, 2, 4}, 8,
        {{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 4}, {2, 3}, {2, 4}, {3, 4}},
        {{3, 0, 1, 4}, {3, 3, 0, 4}, {3, 1, 2, 4}, {3, 2, 3, 4}, {4, 0, 3, 1}}, 3},
    [TETRAHEDRON] = {
        {0, 1, 2, 3}, 6,
        {{0, 1}, {1, 2}, {2, 0}, {3, 0}, {3, 2}, {3, 1}},
        {{3, 0, 2, 1}, {3, 0, 1, 3}, {3, 0, 3, 2}, {3, 3, 1, 2}}, 4}};
/* clang-format on */

/* A smaller cell inside the whole. */
typedef struct {
  int inset, size;
} Shell;

/* Adds the node that lies i and j steps from one of Gmsh's corners towards two others. */
static void add_node(ElementKind *kind, Shell shell, const int corners[3], int i, int j) {
  const int share[3] = {shell.size - i - j, i, j};
  int at[DIM] = {shell.inset, shell.inset, shell.inset};
  for (int c = 0; c < 3; c++) {
    int corner[DIM];
    lattice_indices(kind->shape, 1, LAYOUTS[kind->shape].vertex[corners[c]], corner);
    for (int d = 0; d < DIM; d++) at[d] += share[c] * corner[d];
  }
  kind->place[kind->nodes++] = lattice_index(kind->shape, kind->order, at[0], at[1], at[2]);
}

/* The corners, the inside of each edge, and the inside of each face as a smaller polygon. */
static void add_shell(ElementKind *kind, Shell shell) {
  const Layout *layout = &LAYOUTS[kind->shape];
  for (int c = 0; c < (shell.size > 0 ? kind->corners : 1); c++)
    add_node(kind, shell, (int[3]){c}, 0, 0);
  for (int e = 0; e < layout->edge_count; e++)
    for (int n = 1; n < shell.size; n++)
      add_node(kind, shell, (int[3]){layout->edges[e][0], layout->edges[e][1]}, n, 0);
  for (int f = 0; f < shape_sides(kind->shape) && !kind->hollow; f++) {
    const int *face = layout->faces[f];
    const PolygonNodes inner = gmsh_polygon_nodes(face[0], shell.size - (face[0] == 3 ? 3 : 2));
    for (int n = 0; n < inner.count; n++)
      add_node(kind, shell, face + 1, inner.at[n][0] + 1, inner.at[n][1] + 1);
  }
}

/* A line, with its ends first, at each node of a smaller triangle. */
static void add_prism_interior(ElementKind *kind) {
  const int order = kind->order;
  const PolygonNodes inner = gmsh_polygon_nodes(3, order - LAYOUTS[PRISM].shrink);
  for (int n = 0; n < inner.count; n++)
    for (int k = 1; k < order; k++)
      kind->place[kind->nodes++] =
          lattice_index(PRISM, order, inner.at[n][0] + 1, inner.at[n][1] + 1,
                        k == 1   ? 1
                        : k == 2 ? order - 1
                                 : k - 1);
}

/* After the outside, Gmsh lists the interior as a smaller cell. */
void gmsh_find_places(ElementKind *kind) {
  kind->shape = HEXAHEDRON;
  while (shape_vertices(kind->shape) != kind->corners) kind->shape++;
  const int shrink = LAYOUTS[kind->shape].shrink;
  add_shell(kind, (Shell){0, kind->order});
  if (kind->hollow) return;
  if (kind->shape == PRISM) add_prism_interior(kind);
  for (int inset = 1; kind->shape != PRISM && inset * shrink <= kind->order; inset++)
    add_shell(kind, (Shell){inset, kind->order - inset * shrink});
}
