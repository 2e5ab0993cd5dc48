#include "physics/flow_source.h"

/* Of a variable's own scale. */
static const double RELATIVE_STEP = 1e-6;

typedef Lanes Row[MOST_SOURCE_POINTS];

static void add_given_rates(const Problem *problem, SourceSample sample, State *rates) {
  const FlowSource *source = &problem->flow_source;
  const Gas *gas = &problem->gas;
  Row time, position[DIM], flow[FLOW_VALUES], temperature, mach, found;
  SourcePoints points = {.count = sample.count * LANES,
                         .time = (double *)time,
                         .temperature = (double *)temperature,
                         .mach = (double *)mach};
  for (int d = 0; d < DIM; d++) points.position[d] = (double *)position[d];
  for (int i = 0; i < FLOW_VALUES; i++) points.flow[i] = (double *)flow[i];
  for (int p = 0; p < sample.count; p++) {
    const Primitive here = primitive_of(gas, sample.state[p]);
    time[p] = lanes_of(sample.time);
    EACH(d, 0, DIM) {
      position[d][p] = sample.position[p].along[d];
      flow[FLOW_VELOCITY + d][p] = here.velocity.along[d];
    }
    flow[FLOW_DENSITY][p] = here.density;
    flow[FLOW_PRESSURE][p] = here.pressure;
    temperature[p] = here.pressure * here.inverse_density * (1 / gas->gas_constant);
    mach[p] =
        lanes_sqrt(dot(here.velocity, here.velocity) * here.density / (gas->gamma * here.pressure));
  }
  for (int v = 0; v < VARIABLES; v++) {
    if (!source->acts_on[v]) continue;
    source->evaluate(source->context, v, &points, (double *)found);
    for (int p = 0; p < sample.count; p++) rates[p].of[v] += found[p];
  }
}

void flow_source_add(const Problem *problem, SourceSample sample, State *rates) {
  if (problem->flow_source.evaluate) add_given_rates(problem, sample, rates);
  if (!problem_has_gravity(problem)) return;
  for (int p = 0; p < sample.count; p++) {
    EACH(d, 0, DIM) {
      rates[p].of[MOMENTUM + d] += problem->gravity[d] * sample.state[p].of[DENSITY];
      rates[p].of[ENERGY] += problem->gravity[d] * sample.state[p].of[MOMENTUM + d];
    }
  }
}

static State scales_of(const Gas *gas, State state) {
  const Lanes sound = sound_speed(gas, primitive_of(gas, state));
  State scales;
  scales.of[DENSITY] = state.of[DENSITY];
  EACH(d, 0, DIM) scales.of[MOMENTUM + d] = state.of[DENSITY] * sound;
  scales.of[ENERGY] = state.of[ENERGY];
  return scales;
}

/* The largest sum of a row's magnitudes, in units of the flow's scales. */
Lanes flow_source_stiffness(const Problem *problem, SourceSample sample) {
  if (!problem->flow_source.evaluate && !problem_has_gravity(problem)) return lanes_of(0);
  State scales[MOST_SOURCE_POINTS], moved[MOST_SOURCE_POINTS];
  State unmoved[MOST_SOURCE_POINTS] = {0}, sums[MOST_SOURCE_POINTS] = {0};
  flow_source_add(problem, sample, unmoved);
  for (int p = 0; p < sample.count; p++) scales[p] = scales_of(&problem->gas, sample.state[p]);
  for (int column = 0; column < VARIABLES; column++) {
    State rates[MOST_SOURCE_POINTS] = {0};
    for (int p = 0; p < sample.count; p++) {
      moved[p] = sample.state[p];
      moved[p].of[column] += RELATIVE_STEP * scales[p].of[column];
    }
    flow_source_add(problem, (SourceSample){sample.count, sample.time, sample.position, moved},
                    rates);
    for (int p = 0; p < sample.count; p++) {
      EACH(v, 0, VARIABLES) sums[p].of[v] += lanes_abs(rates[p].of[v] - unmoved[p].of[v]);
    }
  }
  Lanes most = lanes_of(0);
  for (int p = 0; p < sample.count; p++) {
    EACH(v, 0, VARIABLES) most = lanes_max(sums[p].of[v] / (RELATIVE_STEP * scales[p].of[v]), most);
  }
  return most;
}
