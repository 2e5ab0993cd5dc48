#include "dg/shocks/added_viscosity.h"

#include "dg/shocks/sensor.h"

static void hold_in_batch(const Space *space, const Batch *batch, const Lanes *state) {
  const size_t elements = space->in.mesh->element_count;
  const bool acted = added_viscosity_acts(batch->added);
  *batch->added = shock_sense(space, batch, state + batch->offset);
  if (!acted && !added_viscosity_acts(batch->added)) return;
  for (int side = 0; side < shape_sides(batch->shape); side++) {
    for (int lane = 0; lane < batch->count; lane++)
      space->side_viscosity[side * elements + batch->element[lane]] =
          batch->added->on_side[side][lane];
  }
}

static void hold_in_face(const Space *space, FaceBatch *batch) {
  const Mesh *mesh = space->in.mesh;
  bool acts = false;
  for (int side = 0; side < 2; side++) {
    acts = acts || lanes_positive(batch->weights.added_viscosity[side]);
    for (int s = 0; s < batch->source_count[side]; s++) {
      const Batch *source = &space->batches[batch->sources[side][s].batch];
      acts = acts || source->ghost || added_viscosity_acts(source->added);
    }
  }
  for (int lane = 0; lane < LANES && acts; lane++) {
    const MeshFace *face = &mesh->faces[batch->face[lane]];
    const int left = space_left_of(space, batch->face[lane]);
    for (int side = 0; side < 2; side++) {
      batch->weights.added_viscosity[side][lane] =
          space->side_viscosity[(size_t)face->side[left ^ side] * mesh->element_count +
                                face->element[left ^ side]];
    }
  }
}

void added_viscosity_hold(const Space *space, const Lanes *state) {
  if (!space->capturing) return;
  const Mesh *mesh = space->in.mesh;
#pragma omp parallel for num_threads(space->in.threads) schedule(dynamic, 16)
  for (int b = 0; b < space->region_end[IMPLICIT]; b++)
    hold_in_batch(space, &space->batches[b], state);
  for (size_t side = 0; side < MAX_SIDES; side++)
    mesh_update_ghosts(mesh, space->side_viscosity + side * mesh->element_count, sizeof(double));
#pragma omp parallel for num_threads(space->in.threads)
  for (int f = 0; f < space->face_batch_count; f++) {
    if (space->faces[f].kind != FACE_BOUNDARY) hold_in_face(space, &space->faces[f]);
  }
}

typedef struct {
  const Batch *batch;
  AddedViscosity added;
} Diffusion;

static void diffusive_fluxes(void *context, int first, int count, Point *points) {
  const Diffusion *diffusion = context;
  const Batch *batch = diffusion->batch;
  for (int p = 0; p < count; p++) {
    const Lanes measure = -metric_determinant(&batch->metric[batch->affine ? 0 : first + p]);
    EACH(v, 0, VARIABLES) {
      Vector slope;
      EACH(j, 0, DIM) slope.along[j] = measure * points[p].derivative[j].of[v];
      EACH(j, 0, DIM) points[p].derivative[j].of[v] = dot(diffusion->added.row[j], slope);
    }
  }
}

void added_viscosity_terms(const Space *space, const Batch *batch, const Lanes *coefficients,
                           int axis, Lanes *integrals) {
  if (!added_viscosity_acts(batch->added)) return;
  Diffusion diffusion = {batch, *batch->added};
  for (int j = 0; j < DIM && axis != ALL_AXES; j++) {
    if (j != axis) diffusion.added.row[j] = (Vector){0};
  }
  const Reference *reference = batch_reference(space, batch);
  const int size = batch_size(space, batch);
  Lanes terms[size];
  reference->kernels.test_fluxes(reference, coefficients, true, diffusive_fluxes, &diffusion,
                                 terms);
  for (int i = 0; i < size; i++) integrals[i] += terms[i];
}
