#include "output/sample.h"

#include "mesh/geometry.h"
#include "output/files/text.h"
#include "output/stencil.h"

#include <math.h>

FlowSample sample_element(const Mesh *mesh, const Gas *gas, int order, int element,
                          const double *coefficients, const double reference[DIM]) {
  Stencil stencil;
  stencil_make(&mesh->elements[element], order, reference, &stencil);
  const PointGeometry geometry = stencil_geometry(&stencil, mesh, element);
  return stencil_flow(&stencil, &geometry, gas, coefficients);
}

double sample_tolerance(const Mesh *mesh, int element) {
  double size = 0;
  for (int side = 0; side < shape_sides(mesh->elements[element].shape); side++)
    size = fmax(size, mesh_side_area(mesh, element, side));
  return SAMPLE_TOLERANCE * pow(size, 1.0 / SIDE_DIM);
}

StrakeStatus sample_locate(const Mesh *mesh, const MeshLocator *locator, const double position[DIM],
                           MeshPlace *place, StrakeError *error) {
  for (int d = 0; d < DIM; d++)
    REQUIRE(isfinite(position[d]), error, STRAKE_BAD_INPUT,
            "the point's coordinates are not finite");
  *place = mesh_locate_together(locator, position);
  if (place->inside) return STRAKE_OK;
  double tolerance = place->element >= 0 ? sample_tolerance(mesh, place->element) : 0;
  ranks_max(mesh_ranks(mesh), &tolerance, 1);
  REQUIRE(
      place->distance <= tolerance, error, STRAKE_BAD_INPUT,
      "the point (%s, %s%s%s) lies outside the mesh, %.3g from its edge; move it into the fluid",
      number_text(position[0]).text, number_text(position[1]).text, DIM == 2 ? "" : ", ",
      DIM == 2 ? "" : number_text(position[DIM - 1]).text, place->distance);
  return STRAKE_OK;
}

void sample_solution(const Solution *solution, const MeshPlace *places, int count,
                     FlowSample *samples) {
  if (count == 0) return;
  for (int p = 0; p < count; p++) {
    const int element = places[p].element;
    samples[p] = (FlowSample){0};
    if (element < 0) continue;
    double coefficients[VARIABLES * MAX_MODES];
    solution->read(solution->context, element, coefficients);
    samples[p] = sample_element(solution->mesh, &solution->gas, solution->order, element,
                                coefficients, places[p].reference);
  }
  ranks_sum(solution->ranks, (double *)samples, count * (sizeof *samples / sizeof(double)));
}

bool sample_reaches_mach(const Solution *solution, double mach) {
  const Mesh *mesh = solution->mesh;
  double reached = 0;
  for (int e = 0; e < mesh->element_count && reached == 0; e++) {
    if (!mesh_owns(mesh, e)) continue;
    double coefficients[VARIABLES * MAX_MODES], centre[DIM];
    solution->read(solution->context, e, coefficients);
    shape_centre(mesh->elements[e].shape, centre);
    reached =
        sample_element(mesh, &solution->gas, solution->order, e, coefficients, centre).mach >= mach;
  }
  ranks_max(solution->ranks, &reached, 1);
  return reached > 0;
}
