/* write_example FOLDER ORDER GEOMETRIC_ORDER: a result folder for the tests in Python to read. */
#include "output/fake_run.h"

#include <math.h>
#include <stdlib.h>

/* Uniform density makes the momentum linear and the energy quadratic. */
static void turning_flow(const double position[DIM], double time, double flow[FLOW_VALUES]) {
  flow[FLOW_DENSITY] = 2;
  flow[FLOW_VELOCITY] = 1 + sin(2 * M_PI * time) - 0.5 * position[1];
  flow[FLOW_VELOCITY + 1] = 0.25 * position[0];
  flow[FLOW_PRESSURE] = 10 + position[0] * position[1];
  for (int d = 2; d < DIM; d++) {
    flow[FLOW_VELOCITY] += 0.3 * position[d];
    flow[FLOW_VELOCITY + d] = 0.1 * position[0] + 0.4 * position[1] - 0.2 * position[d];
  }
}

static void sloping_load(const double position[DIM], double time, double *pressure, double *shear) {
  *pressure = 10 + time - position[0] + 3 * position[DIM - 1];
  *shear = 0.5;
}

int main(int count, char **arguments) {
  if (count != 4) return STRAKE_BAD_INPUT;
  const int order = (int)strtol(arguments[2], NULL, 10);
  const int geometric_order = (int)strtol(arguments[3], NULL, 10);
  StrakeError error;
  FakeRun run;
  fake_start(&run, fake_ring(8, geometric_order), order, arguments[1]);
  run.flow = order >= 2 * geometric_order ? turning_flow : fake_pulsing_flow;
  run.load = sloping_load;
  run.setup.average = true;
  run.setup.probes = &(Probe){"=wake, \"near\"", {1, 0.2}};
  run.setup.probe_count = 1;
  StrakeStatus status = recorder_open(&run.setup, &run.recorder, &error);
  if (status == STRAKE_OK) status = fake_advance(&run, 50, &error);
  if (status == STRAKE_OK) status = fake_finish(&run, &error);
  if (status != STRAKE_OK) fprintf(stderr, "%s\n", error.message);
  fake_end(&run);
  return status;
}
