#include "solver/steady/survey.h"

#include "base/tuples.h"
#include "element/quadrature.h"
#include "mesh/geometry.h"
#include "mesh/neighbour.h"

#include <math.h>
#include <string.h>

/* Fine enough that a smooth supply which should cancel does so on a coarse mesh. */
enum { DEGREE = DIM == 2 ? 15 : 11 };

static void sample_side(Survey *survey, const SideQuadrature *rule, int element, int side) {
  const Mesh *mesh = survey->mesh;
  const MeshElement *cell = &mesh->elements[element];
  const Boundary *boundary =
      &survey->problem->boundaries[survey->problem->face_boundary[cell->face[side]]];
  double positions[rule->count][DIM];
  for (int p = 0; p < rule->count; p++) {
    RimPoint *point = &survey->rim[survey->rim_count++];
    point->boundary = boundary;
    point->area = rule->weight[p] * mesh_side_map(mesh, element, side, rule->point[p],
                                                  point->position, point->normal);
    memcpy(positions[p], point->position, sizeof *positions);
  }
  if (!boundary->values.evaluate) return;
  double given[rule->count][BOUNDARY_VALUES];
  memset(given, 0, sizeof given);
  field_evaluate_many(&boundary->values, rule->count, DIM, (const double *)positions, 0,
                      BOUNDARY_VALUES, (double *)given);
  RimPoint *points = survey->rim + survey->rim_count - rule->count;
  for (int p = 0; p < rule->count; p++) memcpy(points[p].given, given[p], sizeof *given);
}

StrakeStatus survey_rim(Arena *arena, Survey *survey, StrakeError *error) {
  const Mesh *mesh = survey->mesh;
  size_t rim_points = 0, periodic_sides = 0;
  SideQuadrature rules[FACE_SHAPES];
  for (int s = 0; s < FACE_SHAPES; s++) quadrature_for_face((FaceShape)s, DEGREE, &rules[s]);
  for (int i = 0; i < survey->element_count; i++) {
    const int e = survey->elements[i];
    for (int side = 0; side < element_sides(mesh, e); side++) {
      const MeshFace *face = &mesh->faces[mesh->elements[e].face[side]];
      if (face->element[1] < 0)
        rim_points += rules[shape_side_shape(mesh->elements[e].shape, side)].count;
      periodic_sides += mesh_face_is_periodic(face);
    }
  }
  ALLOCATE(arena, survey->rim, rim_points, error);
  ALLOCATE(arena, survey->periodic, periodic_sides, error);
  for (int i = 0; i < survey->element_count; i++) {
    const int e = survey->elements[i];
    for (int side = 0; side < element_sides(mesh, e); side++) {
      const MeshFace *face = &mesh->faces[mesh->elements[e].face[side]];
      if (mesh_face_is_periodic(face) && half_of_face(mesh, e, side) == 0)
        survey->periodic[survey->periodic_count++] = face;
      if (neighbour_across(mesh, e, side) < 0)
        sample_side(survey, &rules[shape_side_shape(mesh->elements[e].shape, side)], e, side);
    }
  }
  return STRAKE_OK;
}

/* With no invariant, the field has one value. */
static Supply integrate(const Survey *survey, const Field *field, const Invariant *invariant) {
  Supply supply = {0};
  if (!field->evaluate) return supply;
  const int width = invariant ? VARIABLES : 1;
  Quadrature rules[SHAPES];
  for (int s = 0; s < SHAPES; s++) quadrature_for_shape((Shape)s, DEGREE, &rules[s]);
  for (int i = 0; i < survey->element_count; i++) {
    const int e = survey->elements[i];
    const Quadrature *rule = &rules[survey->mesh->elements[e].shape];
    double positions[rule->count][DIM], volumes[rule->count], values[rule->count][width];
    for (int p = 0; p < rule->count; p++) {
      double jacobian[DIM][DIM];
      mesh_map(survey->mesh, e, rule->point[p], positions[p], jacobian);
      volumes[p] = rule->weight[p] * matrix_determinant(jacobian);
    }
    memset(values, 0, sizeof values);
    field_evaluate_many(field, rule->count, DIM, (const double *)positions, 0, width,
                        (double *)values);
    for (int p = 0; p < rule->count; p++) {
      double weights[VARIABLES] = {1};
      if (invariant) invariant_weights(invariant, positions[p], weights);
      for (int v = 0; v < width; v++) {
        supply.net += volumes[p] * weights[v] * values[p][v];
        supply.gross += volumes[p] * fabs(weights[v] * values[p][v]);
      }
    }
  }
  return supply;
}

bool survey_finds_sponge(const Survey *survey) {
  return integrate(survey, &survey->problem->sponge, NULL).gross > 0;
}

Supply survey_source(const Survey *survey, const Invariant *invariant) {
  return integrate(survey, &survey->problem->source, invariant);
}
