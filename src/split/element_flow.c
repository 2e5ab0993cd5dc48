#include "split/element_flow.h"

#include "base/tuples.h"
#include "mesh/field_reader.h"
#include "mesh/selection.h"
#include "physics/flow_source.h"
#include "physics/viscous.h"

#include <math.h>

static void summarise(const Gas *gas, const Point *points, const Quadrature *rule,
                      ElementFlow flows[LANES]) {
  Vector mean = {0};
  double area = 0;
  for (int p = 0; p < rule->count; p++) {
    const Primitive flow = primitive_of(gas, points[p].value);
    mean = vector_plus(mean, lanes_of(rule->weight[p]), flow.velocity);
    area += rule->weight[p];
  }
  mean = vector_scaled(lanes_of(1 / area), mean);
  Lanes sound_squared = lanes_of(0);
  Lanes departure_squared = lanes_of(0);
  Lanes diffusivity = lanes_of(0);
  for (int p = 0; p < rule->count; p++) {
    const Primitive flow = primitive_of(gas, points[p].value);
    const Vector departure = vector_plus(flow.velocity, lanes_of(-1), mean);
    const Transport transport = transport_of(gas, flow, flow.inverse_density);
    sound_squared = lanes_max(sound_squared, gas->gamma * flow.pressure * flow.inverse_density);
    departure_squared = lanes_max(departure_squared, dot(departure, departure));
    diffusivity =
        lanes_max(diffusivity, lanes_max(transport.conduction, (4.0 / 3) * transport.viscosity));
  }
  const Lanes signal = lanes_sqrt(sound_squared) + lanes_sqrt(departure_squared);
  for (int lane = 0; lane < LANES; lane++) {
    flows[lane] = (ElementFlow){.signal = signal[lane], .diffusivity = diffusivity[lane]};
    for (int d = 0; d < DIM; d++) flows[lane].velocity[d] = mean.along[d][lane];
  }
}

static void find_source_rates(const Problem *problem, double time, const Vector *positions,
                              const Point *points, int count, ElementFlow flows[LANES]) {
  if (!problem->flow_source.evaluate && !problem_has_gravity(problem)) return;
  Lanes most = lanes_of(0);
  for (int first = 0; first < count; first += MOST_SOURCE_POINTS) {
    State states[MOST_SOURCE_POINTS];
    SourceSample sample = {0, time, positions ? positions + first : NULL, states};
    for (; sample.count < MOST_SOURCE_POINTS && first + sample.count < count; sample.count++)
      states[sample.count] = points[first + sample.count].value;
    most = lanes_max(most, flow_source_stiffness(problem, sample));
  }
  for (int lane = 0; lane < LANES; lane++) flows[lane].source_rate = most[lane];
}

void batch_element_flows(const Space *space, const Batch *batch, const Lanes *state,
                         ElementFlow flows[LANES]) {
  const Reference *reference = batch_reference(space, batch);
  Point *points = space_scratch(space);
  reference->kernels.values(reference, state + batch->offset, &points->value);
  summarise(&space->gas, points, &reference->rule, flows);
  find_source_rates(space->in.problem, space->field_time[batch->region], batch->position, points,
                    reference->points, flows);
}

/* Fills every lane with one element, and adds its mean density and pressure to the sums. */
static void spread_element(const Problem *problem, FieldPoints given, Vector *positions,
                           Point *points, double sums[FLOW_VALUES]) {
  for (int p = 0; p < given.count; p++) {
    const double *position = given.positions[p], *flow = given.values + p * FLOW_VALUES;
    double conserved[VARIABLES];
    flow_to_conserved(&problem->gas, flow, conserved);
    for (int d = 0; d < DIM; d++) positions[p].along[d] = lanes_of(position[d]);
    for (int v = 0; v < VARIABLES; v++) points[p].value.of[v] = lanes_of(conserved[v]);
    for (int v = 0; v < FLOW_VALUES; v++) sums[v] += flow[v] / given.count;
  }
}

FlowScales initial_element_flows(const Mesh *mesh, const Problem *problem, ElementFlow *flows,
                                 double *room) {
  ElementRules all;
  FieldReader initial;
  field_reader_start(&initial, &problem->initial, FLOW_VALUES, 0,
                     items_at_quadrature(&all, mesh, 3));
  double *densities = room, *pressures = room + mesh->element_count;
  FlowScales scales = {0};
  for (int e = 0; e < mesh->element_count; e++) {
    const Quadrature *own = &all.rules[mesh->elements[e].shape];
    Point points[own->count];
    Vector positions[own->count];
    ElementFlow in_lanes[LANES];
    double means[FLOW_VALUES] = {0};
    spread_element(problem, field_reader_next(&initial), positions, points, means);
    densities[e] = means[FLOW_DENSITY];
    pressures[e] = means[FLOW_PRESSURE];
    summarise(&problem->gas, points, own, in_lanes);
    find_source_rates(problem, 0, positions, points, own->count, in_lanes);
    flows[e] = in_lanes[0];
    scales.speed = fmax(scales.speed, tuple_norm(flows[e].velocity) + flows[e].signal);
  }
  ranks_max(mesh_ranks(mesh), &scales.speed, 1);
  const double all_densities = mesh_sum_exactly(mesh, densities);
  const double density = all_densities / mesh_whole_elements(mesh);
  const double sound = sqrt(problem->gas.gamma * mesh_sum_exactly(mesh, pressures) / all_densities);
  for (int v = 0; v < VARIABLES; v++) scales.conserved[v] = density * sound;
  scales.conserved[DENSITY] = density;
  scales.conserved[ENERGY] = density * sound * sound;
  const double *stream = problem->freestream + FLOW_VELOCITY;
  if (problem->has_freestream && tuple_norm(stream) > 0) {
    scales.speed = tuple_norm(stream);
  }
  return scales;
}
