/* A Newton correction from the kept factors. */
#include "hdg/system_parts.h"

#include <math.h>
#include <string.h>

static void read_lane(const ImplicitSystem *system, const Lanes *from, int lane, int size,
                      double *to) {
  for (int v = 0, i = 0; v < VARIABLES; v++) {
    const double factor = 1 / system->scale[v];
    for (const int end = i + size / VARIABLES; i < end; i++) to[i] = factor * from[i][lane];
  }
}

static void write_lane(const double *from, int lane, int size, Lanes *to) {
  for (int i = 0; i < size; i++) to[i][lane] = from[i];
}

/* Gives a block of corrections its units, adds it to the state and returns its size. */
static double apply_block(const ImplicitSystem *system, int used_lanes, int size, Lanes *correction,
                          Lanes *state) {
  Lanes index;
  EACH(lane, 0, LANES) index[lane] = lane;
  const LaneMask used = index < lanes_of(used_lanes);
  Lanes largest = lanes_of(0);
  Lanes sum = lanes_of(0);
  for (int v = 0, i = 0; v < VARIABLES; v++) {
    for (const int end = i + size / VARIABLES; i < end; i++) {
      const Lanes change = lanes_select(used, correction[i], lanes_of(0));
      largest = lanes_max(largest, lanes_abs(change));
      sum += change;
      correction[i] = system->scale[v] * change;
      state[i] += correction[i];
    }
  }
  double result = 0;
  for (int lane = 0; lane < LANES; lane++) {
    if (!isfinite(sum[lane])) return INFINITY;
    if (largest[lane] > result) result = largest[lane];
  }
  return result;
}

static double *node_values(const ImplicitSystem *system, int node) {
  return system->vector + (size_t)node * system->matrix.block;
}

/* The factors have pushed all else out of the cache, so this is asked for an element ahead. */
static void prefetch_partial(const ImplicitSystem *system, int index) {
  if (index >= system->element_count) return;
  const SystemElement *element = &system->elements[index];
  for (int i = 0; i < element->size + element->links.size; i += CACHE_LINE / sizeof(double)) {
    __builtin_prefetch(element->partial + i, 1);
  }
}

static void condense_residual(ImplicitSystem *system, Lanes *residual) {
  const int block = system->matrix.block;
  const int self = ranks_self(system->space->in.ranks);
#pragma omp parallel num_threads(system->threads)
  {
#pragma omp for nowait
    for (int node = 0; node < system->matrix.nodes; node++) {
      const TracePlace place = system->trace_place[node];
      const int given = system->node_owner[node] == self ? place.size : 0;
      read_lane(system, residual + place.offset, place.lane, given, node_values(system, node));
      for (int i = given; i < block; i++) node_values(system, node)[i] = 0;
    }
#pragma omp for nowait schedule(dynamic, LANES)
    for (int i = 0; i < system->element_count; i++) {
      const SystemElement *element = &system->elements[i];
      const int rows = element->size + element->links.size;
      double own[MAX_COEFFICIENTS];
      prefetch_partial(system, i + 1);
      read_lane(system, residual + element->offset, element->lane, element->size, own);
      memset(element->partial, 0, rows * sizeof(double));
      dense_packed_apply(element->size, element->size, element->inverse, system->precision, 1, own,
                         element->partial);
      dense_packed_apply(element->links.size, element->size, element->balance, system->precision, 1,
                         own, element->partial + element->size);
    }
  }
  for (int i = 0; i < system->element_count; i++) {
    const SystemElement *element = &system->elements[i];
    for (int l = 0; l < element->links.count; l++) {
      double *values = node_values(system, element->node[l]);
      const double *share = element->partial + element->size + element->links.link[l].start;
#pragma omp simd
      for (int j = 0; j < element->links.link[l].size; j++) values[j] += share[j];
    }
  }
}

static void gather_dg_residual(ImplicitSystem *system, const Lanes *residual) {
  memset(system->vector, 0, (size_t)system->matrix.nodes * system->matrix.block * sizeof(double));
  for (int i = 0; i < system->element_count; i++) {
    const SystemElement *element = &system->elements[i];
    read_lane(system, residual + element->offset, element->lane, element->size,
              node_values(system, i));
  }
}

static const double *element_correction(const ImplicitSystem *system, int index) {
  if (!system->hybrid) return node_values(system, index);
  const SystemElement *element = &system->elements[index];
  double traces[MAX_SIDES * MAX_BLOCK_SIZE];
  prefetch_partial(system, index + 1);
  for (int l = 0; l < element->links.count; l++) {
    memcpy(traces + element->links.link[l].start, node_values(system, element->node[l]),
           element->links.link[l].size * sizeof(double));
  }
  dense_packed_apply(element->size, element->links.size, element->outward, system->precision, 1,
                     traces, element->partial);
  return element->partial;
}

static double apply_correction(const ImplicitSystem *system, Lanes *correction, Lanes *state) {
  const Space *space = system->space;
  double size = 0;
#pragma omp parallel num_threads(system->threads) reduction(max : size)
  {
#pragma omp for nowait schedule(dynamic, LANES)
    for (int i = 0; i < system->element_count; i++) {
      const SystemElement *element = &system->elements[i];
      write_lane(element_correction(system, i), element->lane, element->size,
                 correction + element->offset);
    }
#pragma omp for
    for (int node = 0; node < (system->hybrid ? system->matrix.nodes : 0); node++) {
      const TracePlace place = system->trace_place[node];
      write_lane(node_values(system, node), place.lane, place.size, correction + place.offset);
    }
#pragma omp for nowait
    for (int b = space->region_start[IMPLICIT]; b < space->region_end[IMPLICIT]; b++) {
      const Batch *batch = &space->batches[b];
      size = fmax(size, apply_block(system, batch->count, batch_size(space, batch),
                                    correction + batch->offset, state + batch->offset));
    }
#pragma omp for nowait schedule(static, 8)
    for (int f = 0; f < space->face_batch_count; f++) {
      const FaceBatch *face = &space->faces[f];
      if (face->kind != FACE_HYBRID) continue;
      size = fmax(size, apply_block(system, face->count, face->reference->block_size,
                                    correction + face->trace_offset, state + face->trace_offset));
    }
  }
  return size;
}

StrakeStatus implicit_system_correct(ImplicitSystem *system, Lanes *residual, Lanes *state,
                                     Correction *correction, StrakeError *error) {
  *correction = (Correction){0};
  if (system->hybrid) {
    condense_residual(system, residual);
  } else {
    gather_dg_residual(system, residual);
  }
  TRY(linear_solver_solve(system->solver, system->vector, &correction->linear_iterations, error));
  correction->size = apply_correction(system, residual, state);
  ranks_max(system->space->in.ranks, &correction->size, 1);
  return STRAKE_OK;
}
