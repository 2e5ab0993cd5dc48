#include "solver/steady_survey.h"

#include "dg/neighbour.h"
#include "element/quadrature.h"
#include "mesh/geometry.h"

#include <math.h>

/* Fine enough that a smooth supply which should cancel does so on a coarse mesh. */
enum { SIDE_POINTS = 8, VOLUME_DEGREE = 15 };

static void sample_side(Survey *survey, int element, int side) {
  const Mesh *mesh = survey->mesh;
  const MeshElement *cell = &mesh->elements[element];
  const Boundary *boundary =
      &survey->problem->boundaries[survey->problem->face_boundary[cell->face[side]]];
  double along[SIDE_POINTS], weight[SIDE_POINTS], start[DIM], end[DIM];
  quadrature_gauss(SIDE_POINTS, along, weight);
  shape_edge_point(cell->shape, side, -1, start);
  shape_edge_point(cell->shape, side, 1, end);
  for (int p = 0; p < SIDE_POINTS; p++) {
    RimPoint *point = &survey->rim[survey->rim_count++];
    double where[DIM], jacobian[DIM][DIM], tangent[DIM] = {0};
    shape_edge_point(cell->shape, side, along[p], where);
    mesh_map(mesh, element, where, point->position, jacobian);
    for (int i = 0; i < DIM; i++) {
      for (int j = 0; j < DIM; j++) tangent[i] += 0.5 * jacobian[i][j] * (end[j] - start[j]);
    }
    const double length = hypot(tangent[0], tangent[1]);
    point->boundary = boundary;
    point->normal[0] = tangent[1] / length;
    point->normal[1] = -tangent[0] / length;
    point->area = weight[p] * length;
    const Field *values = &boundary->values;
    if (values->evaluate) values->evaluate(values->context, point->position, 0, point->given);
  }
}

StrakeStatus survey_rim(Arena *arena, Survey *survey, StrakeError *error) {
  const Mesh *mesh = survey->mesh;
  size_t open_sides = 0;
  for (int i = 0; i < survey->element_count; i++) {
    const int e = survey->elements[i];
    for (int side = 0; side < element_sides(mesh, e); side++) {
      const MeshFace *face = &mesh->faces[mesh->elements[e].face[side]];
      open_sides += face->element[1] < 0;
      if (face->turn != 0) survey->turned = face;
      if (face->turn == 0 && mesh_face_is_periodic(face)) survey->shifted = true;
    }
  }
  ALLOCATE(arena, survey->rim, open_sides * SIDE_POINTS, error);
  for (int i = 0; i < survey->element_count; i++) {
    const int e = survey->elements[i];
    for (int side = 0; side < element_sides(mesh, e); side++) {
      if (neighbour_across(mesh, e, side) < 0) sample_side(survey, e, side);
    }
  }
  return STRAKE_OK;
}

/* With no invariant, the field has one value. */
static Supply integrate(const Survey *survey, const Field *field, const Invariant *invariant) {
  Supply supply = {0};
  if (!field->evaluate) return supply;
  Quadrature rules[SHAPES];
  for (int s = 0; s < SHAPES; s++) quadrature_for_shape((Shape)s, VOLUME_DEGREE, &rules[s]);
  for (int i = 0; i < survey->element_count; i++) {
    const int e = survey->elements[i];
    const Quadrature *rule = &rules[survey->mesh->elements[e].shape];
    for (int p = 0; p < rule->count; p++) {
      double position[DIM], jacobian[DIM][DIM];
      double values[VARIABLES] = {0}, weights[VARIABLES] = {1};
      mesh_map(survey->mesh, e, rule->point[p], position, jacobian);
      field->evaluate(field->context, position, 0, values);
      if (invariant) invariant_weights(invariant, position, weights);
      const double volume =
          rule->weight[p] * (jacobian[0][0] * jacobian[1][1] - jacobian[0][1] * jacobian[1][0]);
      for (int v = 0; v < VARIABLES; v++) {
        supply.net += volume * weights[v] * values[v];
        supply.gross += volume * fabs(weights[v] * values[v]);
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
