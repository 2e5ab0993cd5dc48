/* Makes a share from packets. */
#include "mesh/share/packet.h"

#include <string.h>

typedef struct {
  Packet *const *packets;
  int count;
  Mesh *mesh;
} Joining;

/* Keeps the different ones of `count` numbers. */
static StrakeStatus keep_numbers(Mesh *mesh, int *numbers, size_t count, int **kept,
                                 int *kept_count, StrakeError *error) {
  *kept_count = (int)numbers_sort(numbers, count);
  ALLOCATE(&mesh->arena, *kept, *kept_count, error);
  memcpy(*kept, numbers, *kept_count * sizeof *numbers);
  return STRAKE_OK;
}

static StrakeStatus list_numbers(Arena *scratch, Joining joining, StrakeError *error) {
  Mesh *mesh = joining.mesh;
  MeshShare *share = mesh->share;
  size_t most_elements = 0, most_faces = 0, elements = 0, faces = 0, vertices = 0;
  for (int p = 0; p < joining.count; p++) {
    most_elements += joining.packets[p]->elements;
    most_faces += joining.packets[p]->faces;
    mesh->node_count += joining.packets[p]->nodes;
  }
  int *of_elements, *of_faces, *of_vertices;
  ALLOCATE(scratch, of_elements, most_elements, error);
  ALLOCATE(scratch, of_faces, most_faces, error);
  ALLOCATE(scratch, of_vertices, MAX_VERTICES * most_elements, error);
  for (int p = 0; p < joining.count; p++) {
    const PacketArrays arrays = packet_arrays(joining.packets[p]);
    for (size_t i = 0; i < joining.packets[p]->elements; i++) {
      const MeshElement *element = &arrays.elements[i].element;
      of_elements[elements++] = arrays.elements[i].number;
      for (int v = 0; v < shape_vertices(element->shape); v++)
        of_vertices[vertices++] = element->vertex[v];
    }
    for (size_t i = 0; i < joining.packets[p]->faces; i++)
      of_faces[faces++] = arrays.faces[i].number;
  }
  TRY(keep_numbers(mesh, of_elements, elements, &share->element_number, &mesh->element_count,
                   error));
  TRY(keep_numbers(mesh, of_faces, faces, &share->face_number, &mesh->face_count, error));
  return keep_numbers(mesh, of_vertices, vertices, &share->vertex_number, &mesh->vertex_count,
                      error);
}

static void place_elements(Mesh *mesh, Packet *packet, size_t first_node, int *values) {
  const PacketArrays arrays = packet_arrays(packet);
  MeshShare *share = mesh->share;
  memcpy(mesh->nodes + first_node, arrays.nodes, packet->nodes * sizeof *mesh->nodes);
  for (const PackedElement *packed = arrays.elements; packed < arrays.elements + packet->elements;
       packed++) {
    const int e = mesh_find_element(mesh, packed->number);
    MeshElement *element = &mesh->elements[e];
    *element = packed->element;
    element->first_node += first_node;
    for (int side = 0; side < MAX_SIDES; side++) element->face[side] = -1;
    for (int v = 0; v < shape_vertices(element->shape); v++)
      element->vertex[v] =
          numbers_find(share->vertex_number, mesh->vertex_count, element->vertex[v]);
    values[e] = packed->value;
    share->courses[e] = packed->course;
  }
}

static void place_faces(Mesh *mesh, Packet *packet, int *values) {
  const PackedFace *first = packet_arrays(packet).faces;
  for (const PackedFace *packed = first; packed < first + packet->faces; packed++) {
    const int f = mesh_find_face(mesh, packed->number);
    MeshFace *face = &mesh->faces[f];
    *face = packed->face;
    values[f] = packed->value;
    for (int half = 0; half < 2 && face->element[half] >= 0; half++) {
      face->element[half] = mesh_find_element(mesh, face->element[half]);
      mesh->elements[face->element[half]].face[face->side[half]] = f;
    }
  }
}

static StrakeStatus place_groups(Mesh *mesh, Packet *packet, StrakeError *error) {
  const PacketArrays arrays = packet_arrays(packet);
  const Membership *end = arrays.memberships + packet->memberships;
  char *letters;
  mesh->group_count = (int)packet->groups;
  ALLOCATE(&mesh->arena, mesh->groups, packet->groups, error);
  ALLOCATE(&mesh->arena, letters, packet->letters, error);
  memcpy(letters, arrays.letters, packet->letters);
  for (const Membership *of = arrays.memberships; of < end; of++) mesh->groups[of->group].count++;
  for (int g = 0; g < mesh->group_count; g++) {
    const PackedGroup packed = arrays.groups[g];
    int *members;
    ALLOCATE(&mesh->arena, members, mesh->groups[g].count, error);
    mesh->groups[g] =
        (MeshGroup){letters + packed.name, packed.number, packed.dimension, 0, members};
  }
  for (const Membership *of = arrays.memberships; of < end; of++) {
    MeshGroup *group = &mesh->groups[of->group];
    group->members[group->count++] = group->dimension == DIM ? mesh_find_element(mesh, of->member)
                                                             : mesh_find_face(mesh, of->member);
  }
  return STRAKE_OK;
}

static StrakeStatus join(Arena *scratch, Joining joining, MeshCargo *cargo, StrakeError *error) {
  Mesh *mesh = joining.mesh;
  Arena *arena = &mesh->arena;
  Packet *first = joining.packets[0];
  ALLOCATE(arena, mesh->share, 1, error);
  mesh->share->whole = first->whole;
  mesh->geometric_order = first->geometric_order;
  mesh->extruded = first->extruded;
  TRY(list_numbers(scratch, joining, error));
  ALLOCATE(arena, mesh->elements, mesh->element_count, error);
  ALLOCATE(arena, mesh->share->owner, mesh->element_count, error);
  ALLOCATE(arena, mesh->share->courses, mesh->element_count, error);
  ALLOCATE(arena, mesh->faces, mesh->face_count, error);
  ALLOCATE(arena, mesh->nodes, mesh->node_count, error);
  int *of_elements = mesh->share->owner, *of_faces;
  ALLOCATE(cargo ? arena : scratch, of_faces, mesh->face_count, error);
  if (cargo) ALLOCATE(arena, of_elements, mesh->element_count, error);
  if (cargo) *cargo = (MeshCargo){of_elements, of_faces};
  size_t node = 0;
  for (int p = 0; p < joining.count; node += joining.packets[p++]->nodes)
    place_elements(mesh, joining.packets[p], node, of_elements);
  for (int p = 0; p < joining.count; p++) place_faces(mesh, joining.packets[p], of_faces);
  return place_groups(mesh, first, error);
}

StrakeStatus packets_join(Packet *const *packets, int count, Mesh **mesh, MeshCargo *cargo,
                          StrakeError *error) {
  Arena arena = {0}, scratch = {0};
  ALLOCATE(&arena, *mesh, 1, error);
  (*mesh)->arena = arena;
  const StrakeStatus status = join(&scratch, (Joining){packets, count, *mesh}, cargo, error);
  arena_release(&scratch);
  if (status == STRAKE_OK) return status;
  mesh_destroy(*mesh);
  *mesh = NULL;
  return status;
}
