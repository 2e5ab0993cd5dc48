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

static double longest_edge(const Mesh *mesh, int element, double thickness) {
  if (DIM == 2) return mesh_element_volume(mesh, element) / thickness;
  double longest = 0;
  for (int v = 0; v < MAX_VERTICES; v++)
    for (int d = 0; d < DIM; d++)
      longest = fmax(longest, distance(element_corner(mesh, element, v),
                                       element_corner(mesh, element, v | 1 << d)));
  return longest;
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
    const double thickness = element_thickness(mesh, e);
    const double height = (cell->shape == PRODUCT_SHAPE ? 1 : 2) * thickness;
    survey.shapes[cell->shape]++;
    survey.curved += cell->order > 1;
    keep_least(&survey.thinnest, height, e);
    keep_greatest(&survey.thickest, height, e);
    keep_greatest(&survey.aspect_ratio, longest_edge(mesh, e, thickness) / height, e);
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
