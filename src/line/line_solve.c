/* The two passes along each line, with a stack in each lane, and the overflow at their ends. */
#include "base/prefetch.h"
#include "dg/element_terms.h"
#include "line/line_parts.h"
#include "linear/subnormals.h"

#include <omp.h>
#include <string.h>

enum { PREFETCH_BYTES = LANES > 4 ? 800 : 320 };

/* How the factors are laid out. The kinds are compiled in. */
typedef struct {
  int nodes, kinds;
  size_t variable_stride;
} Form;

INLINE Lanes widened(NarrowLanes narrow) {
#if defined(__AVX512F__)
  return _mm512_cvtps_pd(narrow);
#elif defined(__AVX__) /* GCC would convert each half apart */
  return _mm256_cvtps_pd(narrow);
#else
  return __builtin_convertvector(narrow, Lanes);
#endif
}

/* The rows of one node, times `count` states, added to `sum`. */
INLINE State plus_product(Form form, State sum, const NarrowState *rows, int count,
                          const State *x) {
  for (int i = 0; i < count; i++, rows++) {
    EACH(w, 0, VARIABLES) {
      const NarrowState *column = rows + w * form.variable_stride;
      fetch_bytes((const char *)column + PREFETCH_BYTES, sizeof *column, NEAR_CACHE);
      EACH(v, 0, VARIABLES) sum.of[v] += widened(column->of[v]) * x[i].of[w];
    }
  }
  return sum;
}

INLINE void see(const LineSystem *system, Form form, int end, const State *cell, State seen[2]) {
  EACH(kind, 0, form.kinds) {
    State sum = {0};
    for (int j = 0; j < form.nodes; j++) {
      sum = state_plus(sum, lanes_of(part_at(system, end, kind, j)), cell[j]);
    }
    seen[kind] = sum;
  }
}

/* Where each lane's line lies in a state vector, in doubles. */
typedef struct {
  double *first[LANES];
  int stride[LANES], variable_stride;
} Reach;

INLINE Reach reach_of(const Bundle *bundle, const Layer *layer, int line, Lanes *vector) {
  Reach reach = {.variable_stride = LANES * bundle->reference->modes};
  EACH(lane, 0, LANES) {
    const NodeLine nodes = line_nodes(bundle->reference, layer->cell[lane], line);
    reach.first[lane] = (double *)vector + layer->start[lane] + LANES * nodes.first;
    reach.stride[lane] = LANES * nodes.stride;
    if (layer->aligned) break;
  }
  return reach;
}

INLINE double *entry_of(const Reach *reach, int lane, int node, int variable) {
  return reach->first[lane] + node * reach->stride[lane] + variable * reach->variable_stride;
}

INLINE State gather(const Layer *layer, const Reach *reach, int node) {
  State state = {0};
  EACH(v, 0, VARIABLES) {
    if (layer->aligned) {
      state.of[v] = *(const Lanes *)entry_of(reach, 0, node, v);
    } else {
      EACH(lane, 0, LANES) state.of[v][lane] = *entry_of(reach, lane, node, v);
    }
  }
  return state;
}

INLINE void scatter(const Layer *layer, const Reach *reach, int node, State state) {
  if (layer->aligned) {
    EACH(v, 0, VARIABLES) * (Lanes *)entry_of(reach, 0, node, v) = state.of[v];
    return;
  }
  EACH(lane, 0, LANES) {
    if (lane >= layer->count) break;
    EACH(v, 0, VARIABLES) * entry_of(reach, lane, node, v) = state.of[v][lane];
  }
}

/* Layers lie too far apart for the processor to guess the next. */
INLINE void fetch_cells(const Bundle *bundle, const Layer *layer, const Lanes *vector) {
  const char *first = (const char *)((const double *)vector + layer->start[0]);
  const size_t bytes = sizeof(Lanes) * VARIABLES * bundle->reference->modes;
  for (size_t at = 0; at < bytes; at += CACHE_LINE) __builtin_prefetch(first + at, 1, 2);
}

INLINE State inflow_of(Form form, const State *inflow_by, const State seen[2]) {
  State sum = {0};
  for (int i = 0; i < form.kinds * VARIABLES; i++) {
    sum = state_plus(sum, seen[i / VARIABLES].of[i % VARIABLES], inflow_by[i]);
  }
  return sum;
}

/* Returns the integral of the right-hand side. The `first` line fetches the cells for the rest. */
INLINE State pass_upwards(const LineSystem *system, Form form, const Bundle *bundle, int line,
                          bool first, Lanes *vector, State *x) {
  const NarrowState *factors = bundle->lines[line].upwards;
  const Lanes *mass = bundle->lines[line].mass;
  const Lanes *row_factor = bundle->lines[line].row_factor;
  State total = {0};
  State seen[2] = {0};
  for (int level = 0; level < bundle->height; level++, x += form.nodes) {
    const Layer *layer = &bundle->layers[level];
    const Reach reach = reach_of(bundle, layer, line, vector);
    State z[MAX_NODES], entering[2];
    if (first && level + 1 < bundle->height) fetch_cells(bundle, layer + 1, vector);
    EACH(kind, 0, form.kinds) {
      entering[kind] =
          level == 0 ? (State){0} : plus_product(form, (State){0}, factors, form.kinds, seen);
      factors += form.kinds;
    }
    for (int j = 0; j < form.nodes; j++, row_factor++) {
      z[j] = gather(layer, &reach, j);
      total = state_plus(total, *mass++, z[j]);
      EACH(kind, 0, form.kinds) {
        z[j] = state_plus(z[j], part_at(system, BOTTOM, kind, j) * *row_factor, entering[kind]);
      }
    }
    for (int j = 0; j < form.nodes; j++, factors += form.nodes) {
      x[j] = plus_product(form, (State){0}, factors, form.nodes, z);
    }
    see(system, form, TOP, x, seen);
  }
  return total;
}

/* Returns what the solution's integral lacks of `total` and the inflow, through round-off. */
INLINE State pass_downwards(const LineSystem *system, Form form, const Bundle *bundle, Lines *lines,
                            State total, State *solution) {
  const NarrowState *factors = lines->downwards;
  State seen[2] = {0};
  State at_top[2] = {0};
  for (int level = bundle->height - 1; level >= 0; level--) {
    State *x = solution + level * form.nodes;
    const bool highest = level == bundle->height - 1;
    for (int j = 0; j < form.nodes; j++, factors += form.kinds) {
      if (!highest) x[j] = plus_product(form, x[j], factors, form.kinds, seen);
      total = state_plus(total, -lines->mass[level * form.nodes + j], x[j]);
    }
    if (highest || bundle->layers[level].count > bundle->layers[level + 1].count) {
      const Lanes ends_here =
          lanes_select(bundle->last_layer == lanes_of(level), lanes_of(1), lanes_of(0));
      see(system, form, TOP, x, seen);
      EACH(kind, 0, form.kinds) at_top[kind] = state_plus(at_top[kind], ends_here, seen[kind]);
    }
    see(system, form, BOTTOM, x, seen);
  }
  lines->inflow[BOTTOM] = inflow_of(form, lines->inflow_by[BOTTOM], seen);
  lines->inflow[TOP] = inflow_of(form, lines->inflow_by[TOP], at_top);
  EACH(end, 0, ENDS) total = state_plus(total, lanes_of(1), lines->inflow[end]);
  return total;
}

INLINE void solve_lines_as(const LineSystem *system, Form form, const Bundle *bundle, int line,
                           bool first, Lanes *vector) {
  State *x = system->workshops[omp_get_thread_num()].solution;
  Lines *lines = &bundle->lines[line];
  const State total = pass_upwards(system, form, bundle, line, first, vector, x);
  const State lack = pass_downwards(system, form, bundle, lines, total, x);
  for (int level = 0; level < bundle->height; level++) {
    const Layer *layer = &bundle->layers[level];
    const Reach reach = reach_of(bundle, layer, line, vector);
    for (int j = 0; j < form.nodes; j++) {
      scatter(layer, &reach, j,
              state_plus(x[level * form.nodes + j], lines->inverse_total_mass, lack));
    }
  }
}

/* Solves this thread's share of all bundles' lines. */
static void solve_share(const LineSystem *system, int thread, Lanes *vector) {
  const Approach share = approach_of(system->line_count, system->threads, 2, thread);
  const unsigned mode = subnormals_flush();
  const Bundle *last = NULL;
  for (int done = 0, claimed = 0;; done++) {
    if (done == claimed) claimed += meeting_claim(system->meetings, thread);
    if (done == claimed) break;
    const int item = approach_item(share, done);
    const Bundle *bundle = &system->bundles[system->bundle_of[item]];
    const int line = item - bundle->first_line, nodes = system->sizes.nodes;
    if (system->space->viscous) {
      solve_lines_as(system, (Form){nodes, 2, system->variable_stride}, bundle, line,
                     bundle != last, vector);
    } else {
      solve_lines_as(system, (Form){nodes, 1, system->variable_stride}, bundle, line,
                     bundle != last, vector);
    }
    last = bundle;
  }
  subnormals_restore(mode);
}

/* Lifts into one batch what flows out of the stacks that end on it. */
static void receive(const LineSystem *system, int receiver, Lanes *vector) {
  const Space *space = system->space;
  const Outlet *outlet = system->outlets + system->first_outlet[receiver];
  const Batch *batch = &space->batches[outlet->place.batch];
  const Reference *reference = batch_reference(space, batch);
  Lanes *overflow = system->overflow[outlet->place.batch];
  Lanes sides[reference->sides * reference->side_size];
  memset(sides, 0, sizeof sides);
  for (; outlet < system->outlets + system->first_outlet[receiver + 1]; outlet++) {
    Lanes *nodes = sides + outlet->cell.top * reference->side_size;
    const FaceReference *top = reference->face[outlet->cell.top];
    for (int line = 0; line < top->nodes; line++) {
      const State *inflow = &system->bundles[outlet->bundle].lines[line].inflow[outlet->end];
      const int node = line_end(top, outlet->cell, line);
      EACH(v, 0, VARIABLES) {
        nodes[v * top->nodes + node][outlet->place.lane] = -inflow->of[v][outlet->lane];
      }
    }
  }
  memset(overflow, 0, batch_size(space, batch) * sizeof *overflow);
  reference->kernels.lift(reference, sides, false, overflow);
  element_apply_inverse_mass(space, batch, overflow);
  if (batch->region == EXPLICIT) return;
  for (int i = 0; i < batch_size(space, batch); i++) vector[batch->offset + i] += overflow[i];
}

/* Shares its loop among the threads of the region that it is called in. */
static void convert_sections(const LineSystem *system, SectionForm to, Lanes *vector) {
  const Space *space = system->space;
#pragma omp for
  for (int b = space->region_start[IMPLICIT]; b < space->region_end[IMPLICIT]; b++) {
    const Batch *batch = &space->batches[b];
    reference_convert_sections(batch_reference(space, batch), to, vector + batch->offset);
  }
}

void line_system_solve(LineSystem *system, int threads, Lanes *vector) {
  meetings_begin(system->meetings, system->line_count, system->threads);
#pragma omp parallel num_threads(threads < system->threads ? threads : system->threads)
  {
    if (system->has_prisms) convert_sections(system, AT_NODES, vector);
#pragma omp for schedule(static, 1)
    for (int thread = 0; thread < system->threads; thread++) solve_share(system, thread, vector);
    if (system->has_prisms) convert_sections(system, IN_MODES, vector);
#pragma omp for nowait
    for (int r = 0; r < system->receiver_count; r++) receive(system, r, vector);
  }
}
