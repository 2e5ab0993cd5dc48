#include "mesh/gmsh/kinds.h"

void gmsh_find_places(ElementKind *kind) {
  const PolygonNodes nodes = gmsh_polygon_nodes(kind->corners, kind->order);
  kind->shape = kind->corners == 3 ? TRIANGLE : QUADRILATERAL;
  for (int n = 0; n < nodes.count; n++)
    kind->place[n] = lattice_index(kind->shape, kind->order, nodes.at[n][0], nodes.at[n][1]);
}
