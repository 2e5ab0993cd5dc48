#include "output/checkpoint/old_flow.h"

#include "mesh/box_tree.h"
#include "output/checkpoint/contents.h"

#include <string.h>

typedef struct {
  Box box;
  double reach;
} Vicinity;

/* The first element is always kept, so that every point has a nearest one. With no room in the
 * piece yet, it only counts. Collective. */
static void pick_elements(Checkpoint *checkpoint, Vicinity near, Mesh *piece) {
  piece->element_count = 0;
  piece->node_count = 0;
  for (int first = 0; first < checkpoint->head.info.element_count; first += CHUNK_ELEMENTS) {
    const Mesh shown = checkpoint_show(checkpoint, first);
    for (int i = 0; i < shown.element_count; i++) {
      if (first + i > 0 && box_distance(element_box(&shown, i), near.box) > near.reach) continue;
      const MeshElement *element = &shown.elements[i];
      const int e = piece->element_count++, nodes = shape_modes(element->shape, element->order);
      if (piece->share) {
        piece->elements[e] = *element;
        piece->elements[e].first_node = piece->node_count;
        memcpy(piece->nodes + piece->node_count, shown.nodes + element->first_node,
               nodes * sizeof *shown.nodes);
        piece->share->element_number[e] = first + i;
        piece->share->precedence[e] = checkpoint->shown.precedence[i];
      }
      piece->node_count += nodes;
    }
  }
}

static StrakeStatus make_room(Arena *arena, Mesh *piece, StrakeError *error) {
  ALLOCATE(arena, piece->elements, piece->element_count, error);
  ALLOCATE(arena, piece->nodes, piece->node_count, error);
  ALLOCATE(arena, piece->share, 1, error);
  ALLOCATE(arena, piece->share->owner, piece->element_count, error);
  ALLOCATE(arena, piece->share->element_number, piece->element_count, error);
  ALLOCATE(arena, piece->share->precedence, piece->element_count, error);
  return STRAKE_OK;
}

static StrakeStatus survey(Arena *arena, const OldFlowUse *use, OldFlow *old, StrakeError *error) {
  TRY(mesh_locator_create(arena, old->mesh, &old->locator, error));
  ALLOCATE(arena, old->needed, old->mesh->element_count, error);
  old->farthest = 0;
  if (use)
    use->announce(use->context, old);
  else
    memset(old->needed, true, (size_t)old->mesh->element_count);
  return STRAKE_OK;
}

static StrakeStatus take_piece(Arena *arena, Checkpoint *checkpoint, Vicinity near,
                               const OldFlowUse *use, OldFlow *old, StrakeError *error) {
  Mesh *piece;
  ALLOCATE_AGREED(checkpoint->ranks, arena, piece, 1, error);
  pick_elements(checkpoint, near, piece);
  TRY(ranks_agree(checkpoint->ranks, make_room(arena, piece, error), error));
  pick_elements(checkpoint, near, piece);
  old->mesh = piece;
  return ranks_agree(checkpoint->ranks, survey(arena, use, old, error), error);
}

static Vicinity vicinity_of(const Mesh *mesh) {
  Vicinity near = {.reach = -1};
  for (int e = 0; e < mesh->element_count; e++) {
    if (!mesh_owns(mesh, e)) continue;
    const Box box = element_box(mesh, e);
    near = (Vicinity){near.reach < 0 ? box : box_union(near.box, box), 0};
  }
  return near;
}

/* A piece in which each expected point has the place that it has in the whole. */
static StrakeStatus find_piece(Arena *arena, Checkpoint *checkpoint, const OldFlowUse *use,
                               OldFlow *old, StrakeError *error) {
  TRY(ON_ROOT(
      checkpoint->ranks,
      mesh_find_precedence(&checkpoint->arena, &checkpoint->mesh, &checkpoint->precedence, error),
      error));
  Vicinity near = use ? vicinity_of(use->mesh) : (Vicinity){.reach = INFINITY};
  TRY(take_piece(arena, checkpoint, near, use, old, error));
  double missed = old->farthest;
  ranks_max(checkpoint->ranks, &missed, 1);
  if (missed == 0) return STRAKE_OK;
  near.reach += old->farthest;
  return take_piece(arena, checkpoint, near, use, old, error);
}

void old_flow_expect(OldFlow *old, const double position[DIM]) {
  const MeshPlace place = mesh_locate(old->locator, position);
  old->needed[place.element] = true;
  old->farthest = fmax(old->farthest, place.distance);
}

static StrakeStatus reserve_coefficients(Arena *arena, OldFlow *old, StrakeError *error) {
  const Mesh *mesh = old->mesh;
  ALLOCATE(arena, old->coefficients, mesh->element_count, error);
  size_t modes = 0;
  for (int e = 0; e < mesh->element_count; e++)
    if (old->needed[e]) modes += (size_t)old->bases[mesh->elements[e].shape].modes;
  double *store = NULL;
  ALLOCATE(arena, store, modes * old->quantities, error);
  for (int e = 0; e < mesh->element_count; e++) {
    if (!old->needed[e]) continue;
    old->coefficients[e] = store;
    store += old->quantities * old->bases[mesh->elements[e].shape].modes;
  }
  return STRAKE_OK;
}

static void keep_if_needed(void *context, int number, const double *coefficients, int count) {
  const OldFlow *old = context;
  const int element = mesh_find_element(old->mesh, number);
  if (element >= 0 && old->needed[element])
    memcpy(old->coefficients[element], coefficients, (size_t)count * sizeof *coefficients);
}

StrakeStatus old_flow_read(Arena *arena, Checkpoint *checkpoint, StoredField field,
                           const OldFlowUse *use, OldFlow *old, StrakeError *error) {
  const CheckpointInfo *info = checkpoint_info(checkpoint);
  *old = (OldFlow){.mesh = info->mesh, .quantities = stored_quantities(field)};
  for (int s = 0; s < SHAPES; s++) old->bases[s] = basis_make((Shape)s, info->order);
  TRY(ranks_count(checkpoint->ranks) == 1 ? survey(arena, NULL, old, error)
                                          : find_piece(arena, checkpoint, use, old, error));
  TRY(ranks_agree(checkpoint->ranks, reserve_coefficients(arena, old, error), error));
  return checkpoint_visit(checkpoint, field, keep_if_needed, old, error);
}

void old_flow_evaluate(const OldFlow *old, MeshPlace place, double *values) {
  basis_combine(&old->bases[old->mesh->elements[place.element].shape], place.reference,
                old->coefficients[place.element], old->quantities, values);
}
