#include "split/shock_forecast.h"

#include "base/tuples.h"
#include "mesh/field_reader.h"
#include "mesh/geometry.h"
#include "mesh/selection.h"

#include <math.h>
#include <string.h>

/* As a fall or rise in velocity, over the speed of sound. */
static const double LEAST_JUMP = 0.1;

/* What is left of a change after so many halvings of the way is a jump to any order. */
enum { HALVINGS = 8 };

typedef struct {
  double position[DIM], flow[FLOW_VALUES];
} Probe;

static void read_initial(const Problem *problem, Probe *probe) {
  problem->initial.evaluate(problem->initial.context, probe->position, 0, probe->flow);
}

static double jump_between(const Gas *gas, const Probe *a, const Probe *b,
                           const double normal[DIM]) {
  const double pressure = a->flow[FLOW_PRESSURE] + b->flow[FLOW_PRESSURE];
  const double sound =
      sqrt(gas->gamma * pressure / (a->flow[FLOW_DENSITY] + b->flow[FLOW_DENSITY]));
  const double closing =
      tuple_dot(a->flow + FLOW_VELOCITY, normal) - tuple_dot(b->flow + FLOW_VELOCITY, normal);
  return fabs(closing) / sound +
         2 * fabs(a->flow[FLOW_PRESSURE] - b->flow[FLOW_PRESSURE]) / (gas->gamma * pressure);
}

static double jump_along_way(const Problem *problem, Probe a, Probe b) {
  double normal[DIM];
  for (int d = 0; d < DIM; d++) normal[d] = b.position[d] - a.position[d];
  const double length = tuple_norm(normal);
  for (int d = 0; d < DIM; d++) normal[d] /= length;
  for (int halving = 0; jump_between(&problem->gas, &a, &b, normal) > LEAST_JUMP; halving++) {
    if (halving == HALVINGS) return fmin(jump_between(&problem->gas, &a, &b, normal), 1);
    Probe middle;
    for (int d = 0; d < DIM; d++) middle.position[d] = 0.5 * (a.position[d] + b.position[d]);
    read_initial(problem, &middle);
    const bool in_first = jump_between(&problem->gas, &a, &middle, normal) >
                          jump_between(&problem->gas, &middle, &b, normal);
    *(in_first ? &b : &a) = middle;
  }
  return 0;
}

static int place_centres_beside(const void *context, int index, double (*positions)[DIM]) {
  const Mesh *mesh = context;
  const MeshFace *face = &mesh->faces[index];
  if (face->element[1] < 0 || mesh_face_is_periodic(face)) return 0;
  for (int half = 0; half < 2; half++)
    mesh_element_centre(mesh, face->element[half], positions[half]);
  return 2;
}

double initial_jump(const Mesh *mesh, const Problem *problem) {
  FieldReader reader;
  field_reader_start(&reader, &problem->initial, FLOW_VALUES, 0,
                     (FieldItems){mesh->face_count, place_centres_beside, mesh});
  double most = 0;
  for (int f = 0; f < mesh->face_count; f++) {
    const FieldPoints centres = field_reader_next(&reader);
    if (centres.count == 0) continue;
    Probe ends[2];
    for (int half = 0; half < 2; half++) {
      memcpy(ends[half].position, centres.positions[half], sizeof ends->position);
      memcpy(ends[half].flow, centres.values + half * FLOW_VALUES, sizeof ends->flow);
    }
    most = fmax(most, jump_along_way(problem, ends[0], ends[1]));
  }
  ranks_max(mesh_ranks(mesh), &most, 1);
  return most;
}

bool stream_is_supersonic(const Problem *problem) {
  const double *stream = problem->freestream, *velocity = stream + FLOW_VELOCITY;
  return problem->has_freestream && stream[FLOW_DENSITY] * tuple_dot(velocity, velocity) >
                                        problem->gas.gamma * stream[FLOW_PRESSURE];
}

/* The geometric mean of the convective steps, were each element as wide every way as at most. */
StrakeStatus step_of_shocks(const StepEstimate *estimate, double *step, StrakeError *error) {
  const Mesh *mesh = estimate->mesh;
  Arena scratch = {0};
  double *logarithms = arena_take(&scratch, mesh->element_count, sizeof *logarithms);
  const StrakeStatus status =
      ranks_agree(mesh_ranks(mesh),
                  logarithms ? STRAKE_OK : FAIL(error, STRAKE_FAILURE, "out of memory"), error);
  if (status == STRAKE_OK && logarithms) {
    for (int e = 0; e < mesh->element_count; e++) {
      const ElementStiffness *stiffness = &estimate->stiffness[e];
      double widest = INFINITY;
      for (int j = 0; j < MAX_DIRECTIONS; j++) {
        const double inverse_width = tuple_norm(stiffness->direction[j]);
        if (inverse_width > 0) widest = fmin(widest, inverse_width);
      }
      logarithms[e] = log(stiffness->standing / (DIM * widest * estimate->wave_rate[e]));
    }
    *step = exp(mesh_sum_exactly(mesh, logarithms) / mesh_whole_elements(mesh));
  }
  arena_release(&scratch);
  return status;
}
