#include "mesh/gmsh/kinds.h"

typedef struct {
  int dimension, corners;
  bool hollow; /* it has nodes on its edges only */
  int types[MAX_GEOMETRIC_ORDER];
} Family;

static const Family FAMILIES[] = {
    {0, 1, false, {15, 15, 15, 15, 15}},   {1, 2, false, {1, 8, 26, 27, 28}},
    {2, 3, false, {2, 9, 21, 23, 25}},     {2, 3, true, {2, 9, 20, 22, 24}},
    {2, 4, false, {3, 10, 36, 37, 38}},    {2, 4, true, {3, 16, 39, 40, 41}},
    {3, 8, false, {5, 12, 92, 93, 94}},    {3, 8, true, {5, 17, 99, 100, 101}},
    {3, 6, false, {6, 13, 90, 91, 106}},   {3, 6, true, {6, 18, 111, 112, 113}},
    {3, 5, false, {7, 14, 118, 119, 120}}, {3, 5, true, {7, 19, 125, 126, 127}},
    {3, 4, false, {4, 11, 29, 30, 31}},    {3, 4, true, {4, 11, 137, 32, 33}},
};

static bool between(int type, int low, int high) {
  return type >= low && type <= high;
}

const char *gmsh_volume_name(int type) {
  if (type == 4 || type == 11 || between(type, 29, 33) || between(type, 71, 83) || type == 137)
    return "tetrahedra";
  if (type == 6 || type == 13 || type == 18 || between(type, 90, 91) || between(type, 106, 117))
    return "prisms";
  if (type == 7 || type == 14 || type == 19 || between(type, 118, 132)) return "pyramids";
  return type == 5 || type == 12 || type == 17 || between(type, 92, 105) ? "hexahedra" : NULL;
}

static void refuse_type(Scanner *scanner, int type) {
  const char *volumes = gmsh_volume_name(type);
  if (volumes && DIM == 2)
    scan_fail(scanner,
              "this is a 3D mesh (it has %s) where a 2D one is needed; mesh a surface in the x-y "
              "plane with `gmsh -2`",
              volumes);
  else if (volumes || between(type, 42, 66))
    scan_fail(scanner, "the geometric order is above %d (element type %d); lower Mesh.ElementOrder",
              MAX_GEOMETRIC_ORDER, type);
  else
    scan_fail(scanner, "element type %d is unknown; use %s", type,
              DIM == 2 ? "triangles and quadrilaterals"
                       : "hexahedra, prisms, pyramids and tetrahedra");
}

/* Of a point, line or face. */
static int node_count(const Family *family, int order) {
  if (family->hollow) return family->corners * order;
  if (family->corners == 3) return (order + 1) * (order + 2) / 2;
  int count = 1;
  for (int d = 0; d < family->dimension; d++) count *= order + 1;
  return count;
}

StrakeStatus gmsh_set_kind(Scanner *scanner, int type, ElementKind *kind) {
  if (kind->nodes > 0 && kind->type == type) return scanner->status;
  for (const Family *family = FAMILIES; family < FAMILIES + sizeof FAMILIES / sizeof *FAMILIES;
       family++)
    for (int order = 1; order <= MAX_GEOMETRIC_ORDER && family->dimension <= DIM; order++) {
      if (family->types[order - 1] != type) continue;
      *kind = (ElementKind){.type = type,
                            .dimension = family->dimension,
                            .corners = family->corners,
                            .nodes = family->dimension < 3 ? node_count(family, order) : 0,
                            .hollow = family->hollow,
                            .order = order};
      if (family->dimension == DIM) gmsh_find_places(kind);
      return scanner->status;
    }
  refuse_type(scanner, type);
  return scanner->status;
}

/* Gmsh lists the corners, then the inside of each side, then the interior as a smaller element. */
PolygonNodes gmsh_polygon_nodes(int corners, int order) {
  static const int CORNER[2][5][2] = {{{0, 0}, {1, 0}, {0, 1}, {0, 0}},
                                      {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}};
  const int(*corner)[2] = CORNER[corners == 4];
  PolygonNodes nodes = {0};
  for (int inset = 0, size = order; size >= 0; inset++, size -= corners == 3 ? 3 : 2) {
    for (int s = 0; s < (size > 0 ? corners : 1); s++, nodes.count++)
      for (int d = 0; d < 2; d++) nodes.at[nodes.count][d] = inset + size * corner[s][d];
    for (int s = 0; s < corners; s++)
      for (int n = 1; n < size; n++, nodes.count++)
        for (int d = 0; d < 2; d++)
          nodes.at[nodes.count][d] = inset + (size - n) * corner[s][d] + n * corner[s + 1][d];
  }
  return nodes;
}
