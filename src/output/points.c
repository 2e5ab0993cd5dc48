#include "output/points.h"

#include "base/tuples.h"
#include "element/basis.h"
#include "element/quadrature.h"
#include "mesh/geometry.h"

#include <math.h>
#include <string.h>

enum { THREADED_POINTS = 256 };

/* A side may be longer than any line from the element's first node. */
static const double SEARCHED_SHARE = 4 * SAMPLE_TOLERANCE;

typedef struct {
  const Solution *solution;
  const MeshLocator *locator;
  int threads;
  Basis bases[SHAPES];
} Sampler;

static void flow_at(const Solution *solution, const Basis *basis, const double *coefficients,
                    const double reference[DIM], double *flow) {
  double conserved[VARIABLES];
  basis_combine(basis, reference, coefficients, VARIABLES, conserved);
  conserved_to_flow(&solution->gas, conserved, flow);
}

/* Gives 1 if this rank has the point; otherwise 0, and a row of zeros. */
static double sample_place(const Sampler *sampler, const MeshPlace *place, double *flow) {
  const Solution *solution = sampler->solution;
  memset(flow, 0, FLOW_VALUES * sizeof *flow);
  if (place->element < 0 || !isfinite(place->distance)) return 0;
  if (!place->inside && place->distance > sample_tolerance(solution->mesh, place->element))
    return 0;
  double coefficients[VARIABLES * MAX_MODES];
  solution->read(solution->context, place->element, coefficients);
  flow_at(solution, &sampler->bases[solution->mesh->elements[place->element].shape], coefficients,
          place->reference, flow);
  return 1;
}

static void sample_block(const Sampler *sampler, int count, const double *positions, double *flows,
                         double *found) {
  MeshPlace places[MOST_AGREED_PLACES];
#pragma omp parallel for schedule(dynamic, 32)                                                     \
    num_threads(sampler->threads) if (count >= THREADED_POINTS)
  for (int p = 0; p < count; p++)
    places[p] = mesh_locate_near(sampler->locator, positions + p * DIM, SEARCHED_SHARE);
  mesh_agree_on_places(sampler->locator, places, count);
#pragma omp parallel for num_threads(sampler->threads) if (count >= THREADED_POINTS)
  for (int p = 0; p < count; p++)
    found[p] = sample_place(sampler, &places[p], flows + p * FLOW_VALUES);
  ranks_sum(sampler->solution->ranks, flows, count * FLOW_VALUES);
  ranks_sum(sampler->solution->ranks, found, count);
}

static StrakeStatus refuse_point(const Sampler *sampler, size_t index, const double *position,
                                 StrakeError *error) {
  MeshPlace place;
  if (sample_locate(sampler->solution->mesh, sampler->locator, position, &place, error) ==
      STRAKE_OK)
    error_write(error, STRAKE_BAD_INPUT, "the point lies outside the mesh");
  error_prefix(error, "row %zu of the points", index);
  return STRAKE_BAD_INPUT;
}

StrakeStatus points_sample(const Solution *solution, const MeshLocator *locator, int threads,
                           size_t count, const double *positions, double *flows, bool *inside,
                           StrakeError *error) {
  Sampler sampler = {.solution = solution, .locator = locator, .threads = threads};
  for (int shape = 0; shape < SHAPES; shape++)
    sampler.bases[shape] = basis_make((Shape)shape, solution->order);
  for (size_t first = 0; first < count; first += MOST_AGREED_PLACES) {
    const int block =
        count - first < MOST_AGREED_PLACES ? (int)(count - first) : MOST_AGREED_PLACES;
    double found[MOST_AGREED_PLACES];
    sample_block(&sampler, block, positions + first * DIM, flows + first * FLOW_VALUES, found);
    for (size_t p = first; p < first + block; p++) {
      if (inside) inside[p] = found[p - first] > 0;
      if (found[p - first] > 0) continue;
      if (!inside) return refuse_point(&sampler, p, positions + p * DIM, error);
      for (int v = 0; v < FLOW_VALUES; v++) flows[p * FLOW_VALUES + v] = NAN;
    }
  }
  return STRAKE_OK;
}

size_t points_of_solution(const Solution *solution, double *positions, double *flows,
                          double *weights, int *elements) {
  const Mesh *mesh = solution->mesh;
  Quadrature rules[SHAPES];
  Basis bases[SHAPES];
  for (int shape = 0; shape < SHAPES; shape++) {
    quadrature_for_shape((Shape)shape, 2 * solution->order, &rules[shape]);
    bases[shape] = basis_make((Shape)shape, solution->order);
  }
  size_t count = 0;
  for (int e = 0; e < mesh->element_count; e++) {
    if (!mesh_owns(mesh, e)) continue;
    const Shape shape = mesh->elements[e].shape;
    double coefficients[VARIABLES * MAX_MODES], jacobian[DIM][DIM];
    if (flows) solution->read(solution->context, e, coefficients);
    for (int q = 0; q < rules[shape].count; q++, count++) {
      const double *reference = rules[shape].point[q];
      if (positions || weights)
        mesh_map(mesh, e, reference, positions ? positions + count * DIM : NULL, jacobian);
      if (weights) weights[count] = rules[shape].weight[q] * matrix_determinant(jacobian);
      if (flows)
        flow_at(solution, &bases[shape], coefficients, reference, flows + count * FLOW_VALUES);
      if (elements) elements[count] = mesh_element_number(mesh, e);
    }
  }
  return count;
}
