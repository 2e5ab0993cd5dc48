#include "mesh/load_graph.h"

#include "base/sets.h"
#include "mesh/neighbour.h"

#include <math.h>

/* The dearest element's weight. Times MAX_MESH_ELEMENTS, it must fit an int. */
enum { FULL_WEIGHT = 40 };

static void weigh(const Mesh *mesh, PartitionLoad load, LoadGraph *graph) {
  double least[LOAD_KINDS] = {INFINITY, INFINITY}, most[LOAD_KINDS] = {0};
  for (int e = 0; load.cost && e < mesh->element_count; e++) {
    const int kind = load.implicit && load.implicit[e];
    least[kind] = fmin(least[kind], load.cost[kind][mesh->elements[e].shape]);
    most[kind] = fmax(most[kind], load.cost[kind][mesh->elements[e].shape]);
  }
  for (int e = 0; e < mesh->element_count; e++) {
    const int kind = load.implicit && load.implicit[e];
    double weight = 1;
    if (load.cost && least[kind] < most[kind])
      weight = ceil(FULL_WEIGHT * load.cost[kind][mesh->elements[e].shape] / most[kind]);
    graph->weight[graph->vertex_of[e]][kind] += (int)weight;
  }
}

/* `edge_to` remembers, for each vertex, the place after the newest edge that leads to it. */
static void add_edges(const Mesh *mesh, int element, LoadGraph *graph, int *edge_to) {
  const int vertex = graph->vertex_of[element];
  int *end = &graph->first[vertex + 1];
  for (int side = 0; side < element_sides(mesh, element); side++) {
    const int beyond = neighbour_across(mesh, element, side);
    if (beyond < 0 || graph->vertex_of[beyond] == vertex) continue;
    const int other = graph->vertex_of[beyond];
    if (edge_to[other] <= graph->first[vertex]) {
      graph->neighbour[(*end)++] = other;
      edge_to[other] = *end;
    }
    graph->faces[edge_to[other] - 1]++;
  }
}

StrakeStatus load_graph_create(Arena *arena, const Mesh *mesh, PartitionLoad load, LoadGraph *graph,
                               StrakeError *error) {
  const int elements = mesh->element_count;
  *graph = (LoadGraph){0};
  ALLOCATE(arena, graph->vertex_of, elements, error);
  for (int e = 0; e < elements; e++) {
    const int least = load.ties ? sets_find(load.ties, e) : e;
    graph->vertex_of[e] = least == e ? graph->count++ : graph->vertex_of[least];
  }
  int *head, *next, *edge_to; /* lists of each vertex's elements, counted from 1 */
  ALLOCATE(arena, head, graph->count, error);
  ALLOCATE(arena, next, elements, error);
  ALLOCATE(arena, edge_to, graph->count, error);
  ALLOCATE(arena, graph->weight, graph->count, error);
  ALLOCATE(arena, graph->first, graph->count + 1, error);
  ALLOCATE(arena, graph->neighbour, 2 * (size_t)mesh->face_count, error);
  ALLOCATE(arena, graph->faces, 2 * (size_t)mesh->face_count, error);
  weigh(mesh, load, graph);
  for (int e = elements - 1; e >= 0; e--) {
    next[e] = head[graph->vertex_of[e]];
    head[graph->vertex_of[e]] = e + 1;
  }
  for (int v = 0; v < graph->count; v++) {
    graph->first[v + 1] = graph->first[v];
    for (int e = head[v] - 1; e >= 0; e = next[e] - 1) add_edges(mesh, e, graph, edge_to);
  }
  return STRAKE_OK;
}
