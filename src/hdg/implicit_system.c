/* The system's pattern and storage. */
#include "hdg/system_parts.h"
#include "mesh/neighbour.h"

#include <math.h>
#include <string.h>

enum { FEWEST_ELEMENTS_PER_THREAD = 16 };

static StrakeStatus list_elements(ImplicitSystem *system, StrakeError *error) {
  const Space *space = system->space;
  const int batches = space->region_end[IMPLICIT] - space->region_start[IMPLICIT];
  ALLOCATE(&system->arena, system->elements, batches * LANES, error);
  for (int b = space->region_start[IMPLICIT]; b < space->region_end[IMPLICIT]; b++) {
    const Batch *batch = &space->batches[b];
    for (int lane = 0; lane < batch->count; lane++) {
      SystemElement *element = &system->elements[system->element_count++];
      *element = (SystemElement){.element = batch->element[lane],
                                 .size = batch_size(space, batch),
                                 .offset = batch->offset,
                                 .lane = lane,
                                 .links = element_links(space, batch->element[lane])};
      if (!system->hybrid) continue;
      ALLOCATE(&system->arena, element->partial, element->size + element->links.size, error);
    }
  }
  return STRAKE_OK;
}

typedef struct {
  ImplicitSystem *system;
  int count;
  int *node_of; /* for each mesh face or element: its node plus one, or zero */
} Numbering;

static int node_for(Numbering *numbering, int number, int owning_element) {
  if (!numbering->node_of[number]) {
    ImplicitSystem *system = numbering->system;
    system->node_number[numbering->count] = number;
    const Mesh *mesh = system->space->in.mesh;
    system->node_name[numbering->count] =
        (system->hybrid ? mesh_face_number : mesh_element_number)(mesh, number);
    system->node_owner[numbering->count] = system->space->in.owner[owning_element];
    numbering->node_of[number] = ++numbering->count;
  }
  return numbering->node_of[number] - 1;
}

static int number_nodes(Numbering *numbering) {
  ImplicitSystem *system = numbering->system;
  const Mesh *mesh = system->space->in.mesh;
  for (int i = 0; i < system->element_count && !system->hybrid; i++) {
    node_for(numbering, system->elements[i].element, system->elements[i].element);
  }
  for (int i = 0; i < system->element_count; i++) {
    SystemElement *element = &system->elements[i];
    for (int l = 0; l < element->links.count; l++) {
      const int side = element->links.link[l].side;
      const int face = mesh->elements[element->element].face[side];
      const int neighbour = neighbour_across(mesh, element->element, side);
      element->node[l] = system->hybrid ? node_for(numbering, face, mesh->faces[face].element[0])
                                        : node_for(numbering, neighbour, neighbour);
    }
  }
  return numbering->count;
}

/* Smaller nodes are padded to the largest of any rank. */
static int node_size(const Space *space) {
  const bool hybrid = space->in.method.formulation != DG_IP;
  double size = VARIABLES;
  for (int f = 0; f < space->face_batch_count && hybrid; f++) {
    if (space->faces[f].kind == FACE_HYBRID)
      size = fmax(size, space->faces[f].reference->block_size);
  }
  for (int b = space->region_start[IMPLICIT]; b < space->region_end[IMPLICIT] && !hybrid; b++)
    size = fmax(size, batch_size(space, &space->batches[b]));
  ranks_max(space->in.ranks, &size, 1);
  return (int)size;
}

static StrakeStatus place_traces(ImplicitSystem *system, StrakeError *error) {
  const Space *space = system->space;
  ALLOCATE(&system->arena, system->trace_place, system->matrix.nodes, error);
  for (int node = 0; node < system->matrix.nodes; node++) {
    const Place place = space->face_place[system->node_number[node]];
    const FaceBatch *face = &space->faces[place.batch];
    system->trace_place[node] =
        (TracePlace){face->trace_offset, place.lane, face->reference->block_size};
  }
  return STRAKE_OK;
}

static StrakeStatus make_matrix(ImplicitSystem *system, Arena *scratch, StrakeError *error) {
  const Mesh *mesh = system->space->in.mesh;
  const size_t most_nodes = (size_t)(MAX_SIDES + 1) * system->element_count;
  Numbering numbering = {.system = system};
  ALLOCATE(scratch, numbering.node_of, system->hybrid ? mesh->face_count : mesh->element_count,
           error);
  ALLOCATE(&system->arena, system->node_number, most_nodes, error);
  ALLOCATE(&system->arena, system->node_name, most_nodes, error);
  ALLOCATE(&system->arena, system->node_owner, most_nodes, error);
  const int nodes = number_nodes(&numbering);

  int(*pairs)[2];
  size_t count = 0;
  ALLOCATE(scratch, pairs, (size_t)MAX_SIDES * MAX_SIDES * system->element_count, error);
  for (int i = 0; i < system->element_count; i++) {
    const SystemElement *element = &system->elements[i];
    for (int l = 0; l < element->links.count; l++) {
      for (int other = 0; other < (system->hybrid ? l : 1); other++) {
        pairs[count][0] = element->node[l];
        pairs[count++][1] = system->hybrid ? element->node[other] : i;
      }
    }
  }
  TRY(block_matrix_create(&system->arena, nodes, system->matrix.block, (const int(*)[2])pairs,
                          count, &system->matrix, error));
  ALLOCATE(&system->arena, system->vector, (size_t)nodes * system->matrix.block, error);
  return system->hybrid ? place_traces(system, error) : STRAKE_OK;
}

static StrakeStatus make_workshops(ImplicitSystem *system, StrakeError *error) {
  const Space *space = system->space;
  const size_t own = (size_t)VARIABLES * space->reference[PRODUCT_SHAPE].modes;
  const size_t traces = (size_t)MAX_SIDES * space_block_room(space);
  ALLOCATE(&system->arena, system->workshops, system->threads, error);
  for (int t = 0; t < system->threads; t++) {
    Workshop *workshop = &system->workshops[t];
    TRY(element_jacobian_create(&system->arena, space,
                                formulation_links(space->in.method.formulation),
                                &workshop->jacobian, error));
    ALLOCATE(&system->arena, workshop->work, own * own, error);
    ALLOCATE(&system->arena, workshop->product, own * traces, error);
    ALLOCATE(&system->arena, workshop->pivots, own, error);
  }
  return STRAKE_OK;
}

static StrakeStatus build(ImplicitSystem *system, StrakeError *error) {
  TRY(list_elements(system, error));
  const int useful = 1 + system->element_count / FEWEST_ELEMENTS_PER_THREAD;
  if (useful < system->threads) system->threads = useful;
  if (system->element_count > 0) TRY(make_workshops(system, error));
  Arena scratch = {0};
  const StrakeStatus status = make_matrix(system, &scratch, error);
  arena_release(&scratch);
  return status;
}

static StrakeStatus allocate(const Space *space, const double scale[VARIABLES],
                             ImplicitSystem **result, StrakeError *error) {
  const int block = node_size(space);
  Arena arena = {0};
  ImplicitSystem *system;
  ALLOCATE(&arena, system, 1, error);
  *system = (ImplicitSystem){.arena = arena,
                             .space = space,
                             .hybrid = space->in.method.formulation != DG_IP,
                             .threads = space->in.threads,
                             .matrix.block = block};
  memcpy(system->scale, scale, sizeof system->scale);
  *result = system;
  return build(system, error);
}

StrakeStatus implicit_system_create(const Space *space, const double scale[VARIABLES],
                                    LinearSettings settings, ImplicitSystem **result,
                                    StrakeError *error) {
  ImplicitSystem *system = NULL;
  StrakeStatus status = ranks_agree(space->in.ranks, allocate(space, scale, &system, error), error);
  if (status == STRAKE_OK && system) {
    settings.threads = system->threads;
    settings.ranks = space->in.ranks;
    settings.node_owner = system->node_owner;
    settings.node_number = system->node_name;
    status = linear_solver_create(&system->matrix, &settings, &system->solver, error);
  }
  if (status != STRAKE_OK) implicit_system_destroy(system);
  *result = status == STRAKE_OK ? system : NULL;
  return status;
}

void implicit_system_destroy(ImplicitSystem *system) {
  if (!system) return;
  linear_solver_destroy(system->solver);
  arena_release(&system->factors);
  arena_release(&system->arena);
}
