/* Recursive bisection. METIS balances two constraints only roughly when one has few elements, so
 * each of its cuts is then moved until both weights are as even as they can be. */
#include "mesh/partition.h"

#include "base/metis_call.h"
#include "mesh/load_graph.h"

#include <stdlib.h>
#include <string.h>

enum { FEWEST_FOR_METIS = 8 };

/* The part of the graph that is being bisected; its arrays serve every bisection in turn. */
typedef struct {
  LoadGraph whole;
  int *part;
  const int *vertices;
  idx_t count;
  idx_t *first, *neighbours, *faces, *weights, *half;
  int *local, *queue;
} Bisection;

static int weight_of(const Bisection *graph, int vertex, int kind) {
  return graph->whole.weight[graph->vertices[vertex]][kind];
}

/* A vertex with work of both kinds counts as implicit. */
static int kind_of(const Bisection *graph, int vertex) {
  return weight_of(graph, vertex, 1) > 0;
}

/* The vertices in hand are those that carry the number of their first part. */
static void build_graph(Bisection *graph, int first_part) {
  const LoadGraph *whole = &graph->whole;
  for (int v = 0; v < graph->count; v++) graph->local[graph->vertices[v]] = v;
  idx_t edges = 0;
  for (int v = 0; v < graph->count; v++) {
    for (int n = whole->first[graph->vertices[v]]; n < whole->first[graph->vertices[v] + 1]; n++) {
      if (graph->part[whole->neighbour[n]] != first_part) continue;
      graph->neighbours[edges] = graph->local[whole->neighbour[n]];
      graph->faces[edges++] = whole->faces[n];
    }
    graph->first[v + 1] = edges;
  }
}

typedef struct {
  Bisection *graph;
  idx_t constraints;
  real_t shares[2 * LOAD_KINDS];
} Cut;

static int make_cut(void *context) {
  Cut *cut = context;
  Bisection *graph = cut->graph;
  idx_t options[METIS_NOPTIONS], halves = 2, edges_cut;
  METIS_SetDefaultOptions(options);
  options[METIS_OPTION_SEED] = 1;
  return METIS_PartGraphRecursive(&graph->count, &cut->constraints, graph->first, graph->neighbours,
                                  graph->weights, NULL, graph->faces, &halves, cut->shares, NULL,
                                  options, &edges_cut, graph->half);
}

static StrakeStatus cut_with_metis(Bisection *graph, double share, StrakeError *error) {
  memset(graph->half, 0, (size_t)graph->count * sizeof *graph->half);
  if (graph->count < FEWEST_FOR_METIS || graph->first[graph->count] == 0) return STRAKE_OK;
  int of_kind[LOAD_KINDS] = {0};
  for (int v = 0; v < graph->count; v++) of_kind[kind_of(graph, v)]++;
  const int constraints = of_kind[0] > 1 && of_kind[1] > 1 ? LOAD_KINDS : 1;
  Cut cut = {.graph = graph, .constraints = constraints};
  for (int c = 0; c < constraints; c++) {
    cut.shares[c] = (real_t)share;
    cut.shares[constraints + c] = 1 - (real_t)share;
    for (int v = 0; v < graph->count; v++)
      graph->weights[v * constraints + c] =
          weight_of(graph, v, constraints == 1 ? kind_of(graph, v) : c);
  }
  const int outcome = metis_call(make_cut, &cut);
  REQUIRE(outcome == METIS_OK, error, STRAKE_FAILURE,
          "METIS could not partition the mesh (code %d); it may be out of memory", outcome);
  return STRAKE_OK;
}

static int neighbours_in(const Bisection *graph, int vertex, int half) {
  int count = 0;
  for (idx_t n = graph->first[vertex]; n < graph->first[vertex + 1]; n++)
    count += graph->half[graph->neighbours[n]] == half;
  return count;
}

typedef struct {
  int half, kind;
  int wanted, queued;
} Growth;

/* Takes a vertex of the other half if that brings the weight nearer to what is wanted. */
static void offer(Bisection *graph, Growth *growth, int vertex) {
  enum { QUEUED = 2 };
  const int weight = weight_of(graph, vertex, growth->kind);
  if (graph->half[vertex] != !growth->half || kind_of(graph, vertex) != growth->kind) return;
  if (weight / 2 >= growth->wanted) return;
  graph->half[vertex] = QUEUED;
  graph->queue[growth->queued++] = vertex;
  growth->wanted -= weight;
}

/* Grows a half by vertices of one kind: its most enclosed neighbours first, then theirs. */
static void grow_half(Bisection *graph, Growth growth) {
  for (int least = MAX_SIDES; least > 0; least--)
    for (int v = 0; v < graph->count && growth.wanted > 0; v++)
      if (neighbours_in(graph, v, growth.half) >= least) offer(graph, &growth, v);
  for (int head = 0, seed = 0; growth.wanted > 0; head++) {
    while (head == growth.queued && seed < graph->count) offer(graph, &growth, seed++);
    if (head == growth.queued) break;
    const int v = graph->queue[head];
    for (idx_t n = graph->first[v]; n < graph->first[v + 1]; n++)
      offer(graph, &growth, (int)graph->neighbours[n]);
  }
  for (int i = 0; i < growth.queued; i++) graph->half[graph->queue[i]] = growth.half;
}

static void even_out(Bisection *graph, int kind, int lower_parts, int parts) {
  int64_t total = 0, lower = 0;
  for (int v = 0; v < graph->count; v++) {
    total += weight_of(graph, v, kind);
    if (graph->half[v] == 0) lower += weight_of(graph, v, kind);
  }
  /* The kinds round opposite ways, so that spare elements go to different parts. */
  const int lack = (int)((total * lower_parts + (kind ? 0 : parts - 1)) / parts - lower);
  grow_half(graph, (Growth){.half = lack < 0, .kind = kind, .wanted = abs(lack)});
}

static StrakeStatus bisect(Bisection *graph, int *vertices, int count, int first_part, int parts,
                           StrakeError *error) {
  if (parts == 1 || count == 0) return STRAKE_OK;
  const int lower_parts = parts / 2;
  graph->vertices = vertices;
  graph->count = count;
  build_graph(graph, first_part);
  TRY(cut_with_metis(graph, (double)lower_parts / parts, error));
  for (int kind = LOAD_KINDS - 1; kind >= 0; kind--) even_out(graph, kind, lower_parts, parts);
  int lower = 0, upper = 0;
  for (int v = 0; v < count; v++) {
    if (graph->half[v] == 0) {
      vertices[lower++] = vertices[v];
    } else {
      graph->part[vertices[v]] = first_part + lower_parts;
      graph->queue[upper++] = vertices[v];
    }
  }
  memcpy(vertices + lower, graph->queue, (size_t)upper * sizeof *vertices);
  TRY(bisect(graph, vertices, lower, first_part, lower_parts, error));
  return bisect(graph, vertices + lower, upper, first_part + lower_parts, parts - lower_parts,
                error);
}

static StrakeStatus partition(Arena *scratch, Bisection *graph, int parts, StrakeError *error) {
  const int count = graph->whole.count;
  int *vertices;
  ALLOCATE(scratch, vertices, count, error);
  ALLOCATE(scratch, graph->part, count, error);
  ALLOCATE(scratch, graph->first, count + 1, error);
  ALLOCATE(scratch, graph->neighbours, graph->whole.first[count], error);
  ALLOCATE(scratch, graph->faces, graph->whole.first[count], error);
  ALLOCATE(scratch, graph->weights, (size_t)LOAD_KINDS * count, error);
  ALLOCATE(scratch, graph->half, count, error);
  ALLOCATE(scratch, graph->local, count, error);
  ALLOCATE(scratch, graph->queue, count, error);
  for (int v = 0; v < count; v++) vertices[v] = v;
  return bisect(graph, vertices, count, 0, parts, error);
}

StrakeStatus mesh_partition(const Mesh *mesh, PartitionLoad load, int parts, int *part,
                            StrakeError *error) {
  REQUIRE(parts >= 1, error, STRAKE_BAD_INPUT, "a mesh cannot be cut into %d parts", parts);
  Bisection graph = {0};
  Arena scratch = {0};
  StrakeStatus status = load_graph_create(&scratch, mesh, load, &graph.whole, error);
  if (status == STRAKE_OK) status = partition(&scratch, &graph, parts, error);
  for (int e = 0; status == STRAKE_OK && e < mesh->element_count; e++)
    part[e] = graph.part[graph.whole.vertex_of[e]];
  arena_release(&scratch);
  return status;
}
