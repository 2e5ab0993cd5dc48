/* Shows all ranks what rank 0 has read, a few elements at a time. */
#include "output/checkpoint/contents.h"

#include <math.h>
#include <string.h>

static void copy_elements(Checkpoint *checkpoint, int first) {
  const Mesh *mesh = &checkpoint->mesh;
  ShownElements *shown = &checkpoint->shown;
  const int left = mesh->element_count - first;
  shown->first = first;
  shown->count = left < CHUNK_ELEMENTS ? left : CHUNK_ELEMENTS;
  const size_t first_node = mesh->elements[first].first_node;
  for (int i = 0; i < shown->count; i++) {
    MeshElement *element = &shown->elements[i];
    *element = mesh->elements[first + i];
    element->first_node -= first_node;
    shown->node_count = element->first_node + shape_modes(element->shape, element->order);
    shown->implicit[i] = checkpoint->head.info.implicit[first + i];
    shown->precedence[i] = checkpoint->precedence ? checkpoint->precedence[first + i] : 0;
  }
  memcpy(checkpoint->shown_nodes, mesh->nodes + first_node,
         shown->node_count * sizeof *mesh->nodes);
}

Mesh checkpoint_show(Checkpoint *checkpoint, int first) {
  ShownElements *shown = &checkpoint->shown;
  if (ranks_self(checkpoint->ranks) == 0) copy_elements(checkpoint, first);
  ranks_broadcast(checkpoint->ranks, 0, shown, sizeof *shown);
  ranks_broadcast(checkpoint->ranks, 0, checkpoint->shown_nodes,
                  shown->node_count * sizeof(double[DIM]));
  return (Mesh){.element_count = shown->count,
                .node_count = shown->node_count,
                .elements = shown->elements,
                .nodes = checkpoint->shown_nodes};
}

static bool same_element(const Mesh *a, int in_a, const Mesh *b, int in_b) {
  const MeshElement *first = &a->elements[in_a], *second = &b->elements[in_b];
  if (first->shape != second->shape || first->order != second->order) return false;
  double(*p)[DIM] = a->nodes + first->first_node, (*q)[DIM] = b->nodes + second->first_node;
  double scale = 0, difference = 0;
  for (int n = 0; n < shape_modes(first->shape, first->order); n++)
    for (int d = 0; d < DIM; d++) {
      scale = fmax(scale, fabs(p[n][d]));
      difference = fmax(difference, fabs(p[n][d] - q[n][d]));
    }
  return difference <= 1e-13 * scale;
}

bool checkpoint_has_split(Checkpoint *checkpoint, const Mesh *mesh, const bool *implicit) {
  const int elements = checkpoint->head.info.element_count;
  if (mesh_whole_elements(mesh) != elements) return false;
  double same = 1;
  for (int first = 0, e = 0; first < elements; first += CHUNK_ELEMENTS) {
    const Mesh shown = checkpoint_show(checkpoint, first);
    for (; e < mesh->element_count && mesh_element_number(mesh, e) < first + shown.element_count;
         e++) {
      const int i = mesh_element_number(mesh, e) - first;
      if (!same_element(&shown, i, mesh, e)) same = 0;
      if (implicit && implicit[e] != checkpoint->shown.implicit[i]) same = 0;
    }
  }
  ranks_min(checkpoint->ranks, &same, 1);
  return same > 0;
}

bool checkpoint_has_mesh(Checkpoint *checkpoint, const Mesh *mesh) {
  return checkpoint_has_split(checkpoint, mesh, NULL);
}

static StrakeStatus visit_all(Arena *scratch, Checkpoint *checkpoint, StoredField field,
                              ElementVisitor *visit, void *context, StrakeError *error) {
  const Ranks *ranks = checkpoint->ranks;
  const CheckpointInfo *info = &checkpoint->head.info;
  const int quantities = stored_quantities(field);
  double *values;
  ALLOCATE_AGREED(ranks, scratch, values,
                  CHUNK_ELEMENTS * quantities * shape_modes(PRODUCT_SHAPE, info->order), error);
  for (int first = 0; first < info->element_count; first += CHUNK_ELEMENTS) {
    const Mesh shown = checkpoint_show(checkpoint, first);
    int before[CHUNK_ELEMENTS + 1] = {0};
    for (int i = 0; i < shown.element_count; i++)
      before[i + 1] = before[i] + quantities * shape_modes(shown.elements[i].shape, info->order);
    TRY(ON_ROOT(ranks,
                checkpoint_read_field(checkpoint, field, first, shown.element_count, values, error),
                error));
    ranks_broadcast(ranks, 0, values, before[shown.element_count] * sizeof *values);
    for (int i = 0; i < shown.element_count; i++)
      visit(context, first + i, values + before[i], before[i + 1] - before[i]);
  }
  return STRAKE_OK;
}

StrakeStatus checkpoint_visit(Checkpoint *checkpoint, StoredField field, ElementVisitor *visit,
                              void *context, StrakeError *error) {
  Arena scratch = {0};
  const StrakeStatus status = visit_all(&scratch, checkpoint, field, visit, context, error);
  arena_release(&scratch);
  return status;
}
