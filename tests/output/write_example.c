/* write_example FOLDER ORDER GEOMETRIC_ORDER [bent]: a result folder for the tests in Python to
 * read, on a ring or shell, or on a bent box of every shape. */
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

/* A polynomial of the cells' order, which the tests can undo. */
static void bend(int order, double position[DIM]) {
  position[DIM - 1] += 0.3 * pow((position[0] + position[1]) / 2, order);
  position[1] -= 0.2 * pow(position[0], order);
}

int main(int count, char **arguments) {
  if (count != 4 && count != 5) return STRAKE_BAD_INPUT;
  const int order = (int)strtol(arguments[2], NULL, 10);
  const int geometric_order = (int)strtol(arguments[3], NULL, 10);
  StrakeError error;
  FakeRun run;
  const bool bent = count == 5;
  Mesh *mesh =
      bent ? fake_bend(fake_square(3, 1), geometric_order, bend) : fake_ring(8, geometric_order);
  fake_start(&run, mesh, order, arguments[1]);
  run.flow = order >= 2 * geometric_order ? turning_flow : fake_pulsing_flow;
  run.load = sloping_load;
  run.setup.average = true;
  run.setup.probes = &(Probe){"=wake, \"near\"", {1, 0.2}};
  run.setup.probe_count = !bent;
  StrakeStatus status = recorder_open(&run.setup, &run.recorder, &error);
  if (status == STRAKE_OK && bent) {
    /* Projecting on its cells is slow, so it takes a whole period in one step. */
    status = recorder_step(run.recorder, &run.state, &error);
    fake_move_to(&run, 50);
  }
  if (status == STRAKE_OK) status = fake_advance(&run, 50, &error);
  if (status == STRAKE_OK) status = fake_finish(&run, &error);
  if (status != STRAKE_OK) fprintf(stderr, "%s\n", error.message);
  fake_end(&run);
  return status;
}
