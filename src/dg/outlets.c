#include "dg/outlets.h"

#include "dg/boundary_points.h"
#include "mesh/neighbour.h"

/* The least of 1 - Ma^2 in the rate of relaxation. */
static const double LEAST_SUBSONIC = 0.05;

/* What the flow shows at a point of an outlet. */
typedef struct {
  Lanes speed, sound;
  Lanes spreading; /* the divergence of the velocity within the outlet */
  Lanes rate;      /* at which the remembered speed follows the flow's */
  Lanes quiet;     /* the remembered speed at which no wave would enter */
} Passage;

static void find_passages(const Space *space, const FaceBatch *face, const Lanes *state,
                          Passage *passages) {
  const double relaxation = space->in.problem->boundaries[face->boundary].relaxation;
  Point points[face->reference->points];
  boundary_points_along(space, face, state, points);
  for (int p = 0; p < face->reference->points; p++) {
    const FaceMetric *metric = face_metric_at(face, p);
    const Primitive flow = primitive_of(&space->gas, points[p].value);
    const Lanes speed = dot(flow.velocity, metric->normal), sound = sound_speed(&space->gas, flow);
    const Lanes subsonic = lanes_max(1 - speed * speed / (sound * sound), lanes_of(LEAST_SUBSONIC));
    const Lanes excess = flow.pressure - face->given[p].of[FLOW_PRESSURE];
    Lanes spreading = lanes_of(0);
    EACH(a, 0, SIDE_DIM) {
      const Variation change = weighted_variation(flow, points[p].derivative[1 + a]);
      spreading += dot(momentum_of(change), metric->tangent[a]) * flow.inverse_density;
    }
    passages[p] = (Passage){speed, sound, spreading, relaxation * sound * subsonic,
                            speed - excess * flow.inverse_density / sound};
  }
}

static OutletMemory *memory_of(const FaceBatch *face, const Lanes *state) {
  return (OutletMemory *)(state + face->outlet_offset);
}

void outlets_start(Space *space, double time, Lanes *state) {
  for (const FaceBatch *face = NULL; (face = space_next_outlet(space, face));) {
    Passage passages[face->reference->points];
    space_set_time(space, face->region[LEFT], time);
    find_passages(space, face, state, passages);
    for (int p = 0; p < face->reference->points; p++) {
      memory_of(face, state)[p] =
          (OutletMemory){passages[p].quiet, passages[p].speed, passages[p].spreading};
    }
  }
}

/* An eddy that drifts through changes the speed by its drift times the spreading, with no sound.
 * That term is explicit, so in implicit cells the drift is held to a cell's resolution in a step.
 * The relaxation is backward Euler's, which at long steps makes the outlet an outflow. */
void outlets_prepare(Space *space, double step, const Lanes *state) {
  for (const FaceBatch *face = NULL; (face = space_next_outlet(space, face));) {
    Passage passages[face->reference->points];
    find_passages(space, face, state, passages);
    for (int p = 0; p < face->reference->points; p++) {
      const OutletMemory *memory = &memory_of(face, state)[p];
      const Lanes drift = lanes_min(step * lanes_max(memory->mean_speed, lanes_of(0)),
                                    1 / face->weights.own_penalty[LEFT]);
      face->given[p].yielding = 1 / (1 + step * passages[p].rate);
      face->given[p].outlet_speed =
          memory->speed + drift * (passages[p].spreading - memory->mean_spreading);
    }
  }
}

void outlets_advance(Space *space, double time, double step, const Lanes *state, Lanes *result) {
  for (const FaceBatch *face = NULL; (face = space_next_outlet(space, face));) {
    const double relaxation = space->in.problem->boundaries[face->boundary].relaxation;
    Passage passages[face->reference->points];
    space_set_time(space, face->region[LEFT], time);
    find_passages(space, face, result, passages);
    for (int p = 0; p < face->reference->points; p++) {
      const Passage now = passages[p];
      const BoundaryValues *given = &face->given[p];
      OutletMemory memory = memory_of(face, state)[p];
      const Lanes followed = now.speed - given->yielding * (now.speed - given->outlet_speed);
      const Lanes pace = lanes_max(lanes_abs(now.speed), lanes_abs(memory.mean_speed));
      const Lanes share = 1 - 1 / (1 + step * relaxation * pace);
      memory.speed = lanes_select(now.speed > now.sound, now.quiet, followed);
      memory.mean_speed += share * (now.speed - memory.mean_speed);
      memory.mean_spreading += share * (now.spreading - memory.mean_spreading);
      memory_of(face, result)[p] = memory;
    }
  }
}

/* Into `values`, or out of them. Unused lanes repeat the first. */
static int move_record(const Space *space, Lanes *state, int element, double *values, bool out) {
  const Mesh *mesh = space->in.mesh;
  int count = 0;
  for (int side = 0; space_owns(space, element) && side < element_sides(mesh, element); side++) {
    const Place place = space->face_place[mesh->elements[element].face[side]];
    const FaceBatch *face = &space->faces[place.batch];
    for (int i = 0; i < face_outlet_size(space, face); i++, count++) {
      Lanes *entry = state + face->outlet_offset + i;
      if (values && !out) values[count] = (*entry)[place.lane];
      for (int lane = 0; values && out && lane < LANES; lane++) {
        if (lane == place.lane || (place.lane == 0 && lane >= face->count))
          (*entry)[lane] = values[count];
      }
    }
  }
  return count;
}

int outlets_read(const Space *space, const Lanes *state, int element, double *values) {
  return move_record(space, (Lanes *)state, element, values, false);
}

int outlets_write(const Space *space, Lanes *state, int element, const double *values) {
  return move_record(space, state, element, (double *)values, true);
}
