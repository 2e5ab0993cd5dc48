#include "mesh/description/survey.h"

#include "element/lattice.h"
#include "mesh/assembly/draft.h"
#include "mesh/geometry.h"

static double jacobian_ratio(const Mesh *mesh, int element) {
  const MeshElement *cell = &mesh->elements[element];
  if (cell->affine) return 1;
  /* A straight polygon has its extremes at its corners. */
  const int samples = cell->order > 1 ? MAX_ORDER / SIDE_DIM : SIDE_DIM;
  double least = INFINITY, greatest = 0;
  for (int n = 0; n < shape_modes(cell->shape, samples); n++) {
    double reference[DIM];
    lattice_point(cell->shape, samples, n, reference);
    const double jacobian = element_jacobian(mesh, element, reference);
    least = fmin(least, jacobian);
    greatest = fmax(greatest, jacobian);
  }
  return fmax(0, least / greatest);
}

typedef struct {
  double height, length; /* the least over a side, and the longest edge */
} Proportions;

static Proportions proportions(const Mesh *mesh, int element) {
  const Shape shape = mesh->elements[element].shape;
  const double volume = mesh_element_volume(mesh, element);
#if STRAKE_DIM == 2
  const double thickness = element_thickness(mesh, element);
  return (Proportions){(shape == TRIANGLE ? 2 : 1) * thickness, volume / thickness};
#else
  Proportions found = {INFINITY, 0};
  for (int s = 0; s < shape_sides(shape); s++) {
    const Side side = element_side(mesh, element, s);
    const double taper = shape_side_has_opposite(shape, s) ? 1 : shape == PRISM ? 2 : 3;
    found.height = fmin(found.height, taper * volume / norm(side_area_vector(&side)));
    for (int edge = 0; edge < side_corners(&side); edge++)
      found.length =
          fmax(found.length, distance(side_corner(&side, edge_corner(side.shape, edge, 0)),
                                      side_corner(&side, edge_corner(side.shape, edge, 1))));
  }
  return found;
#endif
}

static void keep_least(Extreme *extreme, double value, int element) {
  if (element == 0 || value < extreme->value) *extreme = (Extreme){value, element};
}

static void keep_greatest(Extreme *extreme, double value, int element) {
  if (element == 0 || value > extreme->value) *extreme = (Extreme){value, element};
}

Survey mesh_survey(const Mesh *mesh) {
  Survey survey = {.volume = mesh_volume(mesh), .bounds = box_at(vector_load(mesh->nodes[0]))};
  for (size_t n = 1; n < mesh->node_count; n++)
    survey.bounds = box_union(survey.bounds, box_at(vector_load(mesh->nodes[n])));
  for (int f = 0; f < mesh->face_count; f++) survey.boundary_faces += mesh->faces[f].element[1] < 0;
  const struct MeshPeriodicLinks *links = mesh->periodic_links;
  for (int t = 0; links && t < links->count; t++)
    survey.periodic_links += t == 0 || links->ties[t].link != links->ties[t - 1].link;
  for (int e = 0; e < mesh->element_count; e++) {
    const MeshElement *cell = &mesh->elements[e];
    const Proportions size = proportions(mesh, e);
    survey.shapes[cell->shape]++;
    survey.curved += cell->order > 1;
    keep_least(&survey.thinnest, size.height, e);
    keep_greatest(&survey.thickest, size.height, e);
    keep_greatest(&survey.aspect_ratio, size.length / size.height, e);
    keep_least(&survey.jacobian_ratio, jacobian_ratio(mesh, e), e);
  }
  return survey;
}

GroupSurvey group_survey(const Mesh *mesh, const MeshGroup *group) {
  GroupSurvey survey = {0};
  for (int m = 0; m < group->count; m++) {
    if (group->dimension == DIM) {
      survey.size += mesh_element_volume(mesh, group->members[m]);
      continue;
    }
    const MeshFace *face = &mesh->faces[group->members[m]];
    survey.size += mesh_side_area(mesh, face->element[0], face->side[0]);
    survey.interior += face->element[1] >= 0;
  }
  return survey;
}
