#include "mesh/neighbour.h"
#include "mesh/share/packet.h"

#include <stdlib.h>
#include <string.h>

static int ascending(const void *first, const void *second) {
  const int a = *(const int *)first, b = *(const int *)second;
  return (a > b) - (a < b);
}

size_t numbers_sort(int *numbers, size_t count) {
  size_t kept = 0;
  qsort(numbers, count, sizeof *numbers, ascending);
  for (size_t i = 0; i < count; i++) {
    if (kept == 0 || numbers[i] != numbers[kept - 1]) numbers[kept++] = numbers[i];
  }
  return kept;
}

int numbers_find(const int *numbers, int count, int number) {
  const int *found = bsearch(&number, numbers, (size_t)count, sizeof number, ascending);
  return found ? (int)(found - numbers) : -1;
}

size_t packet_bytes(const Packet *packet) {
  return sizeof *packet + packet->elements * sizeof(PackedElement) +
         packet->faces * sizeof(PackedFace) + packet->nodes * sizeof(double[DIM]) +
         packet->groups * sizeof(PackedGroup) + packet->memberships * sizeof(Membership) +
         packet->letters;
}

PacketArrays packet_arrays(Packet *packet) {
  PacketArrays arrays = {.elements = (PackedElement *)(packet + 1)};
  arrays.faces = (PackedFace *)(arrays.elements + packet->elements);
  arrays.nodes = (double(*)[DIM])(arrays.faces + packet->faces);
  arrays.groups = (PackedGroup *)(arrays.nodes + packet->nodes);
  arrays.memberships = (Membership *)(arrays.groups + packet->groups);
  arrays.letters = (char *)(arrays.memberships + packet->memberships);
  return arrays;
}

static StrakeStatus index_groups(Arena *arena, const Packer *packer, MeshItems items,
                                 GroupIndex *index, StrakeError *error) {
  const Mesh *mesh = packer->mesh;
  const int count = items == OF_FACES ? mesh->face_count : mesh->element_count;
  const int dimension = items == OF_FACES ? DIM - 1 : DIM;
  ALLOCATE(arena, index->first, count + 2, error);
  for (int pass = 0; pass < 2; pass++) {
    for (int g = 0; g < packer->group_count; g++) {
      const MeshGroup *group = &mesh->groups[g];
      for (int m = 0; m < group->count && group->dimension == dimension; m++) {
        if (pass == 0) index->first[group->members[m] + 2]++;
        if (pass == 1) index->group[index->first[group->members[m] + 1]++] = g;
      }
    }
    if (pass == 1) break;
    for (int i = 0; i < count; i++) index->first[i + 2] += index->first[i + 1];
    ALLOCATE(arena, index->group, index->first[count + 1], error);
  }
  return STRAKE_OK;
}

StrakeStatus packer_create(Arena *arena, const Mesh *mesh, bool with_groups, Packer *packer,
                           StrakeError *error) {
  *packer = (Packer){
      .mesh = mesh, .whole = mesh_totals(mesh), .group_count = with_groups ? mesh->group_count : 0};
  ALLOCATE(arena, packer->courses, mesh->element_count, error);
  TRY(courses_choose(mesh, packer->courses, error));
  TRY(index_groups(arena, packer, OF_ELEMENTS, &packer->groups[OF_ELEMENTS], error));
  return index_groups(arena, packer, OF_FACES, &packer->groups[OF_FACES], error);
}

static size_t node_count(const MeshElement *element) {
  return (size_t)shape_modes(element->shape, element->order);
}

static void pack_elements(const Packer *packer, const int *elements, Packet *packet) {
  const Mesh *mesh = packer->mesh;
  const PacketArrays arrays = packet_arrays(packet);
  for (size_t i = 0, node = 0; i < packet->elements; i++) {
    const int e = elements[i];
    const MeshElement *element = &mesh->elements[e];
    PackedElement *packed = &arrays.elements[i];
    *packed = (PackedElement){mesh_element_number(mesh, e), packer->cargo.of_elements[e],
                              packer->courses[e], *element};
    for (int v = 0; mesh->share && v < shape_vertices(element->shape); v++)
      packed->element.vertex[v] = mesh->share->vertex_number[element->vertex[v]];
    packed->element.first_node = node;
    memcpy(arrays.nodes + node, mesh->nodes + element->first_node,
           node_count(element) * sizeof *mesh->nodes);
    node += node_count(element);
  }
}

static void pack_faces(const Packer *packer, const int *faces, Packet *packet) {
  const Mesh *mesh = packer->mesh;
  PackedFace *packed = packet_arrays(packet).faces;
  for (const int *f = faces; f < faces + packet->faces; f++, packed++) {
    *packed =
        (PackedFace){mesh_face_number(mesh, *f),
                     packer->cargo.of_faces ? packer->cargo.of_faces[*f] : 0, mesh->faces[*f]};
    for (int half = 0; half < 2 && packed->face.element[half] >= 0; half++)
      packed->face.element[half] = mesh_element_number(mesh, packed->face.element[half]);
  }
}

/* Only counts them if `list` is NULL. Groups are packed from a whole mesh alone. */
static size_t list_memberships(const GroupIndex *index, const int *items, size_t count,
                               Membership *list) {
  size_t listed = 0;
  for (const int *item = items; item < items + count; item++) {
    for (size_t i = index->first[*item]; i < index->first[*item + 1]; i++, listed++) {
      if (list) list[listed] = (Membership){index->group[i], *item};
    }
  }
  return listed;
}

static void pack_groups(const Packer *packer, const int *elements, const int *faces,
                        Packet *packet) {
  const PacketArrays arrays = packet_arrays(packet);
  for (size_t g = 0, letter = 0; g < packet->groups; g++) {
    const MeshGroup *group = &packer->mesh->groups[g];
    const size_t length = strlen(group->name) + 1;
    arrays.groups[g] = (PackedGroup){group->number, group->dimension, letter};
    memcpy(arrays.letters + letter, group->name, length);
    letter += length;
  }
  const size_t done = list_memberships(&packer->groups[OF_ELEMENTS], elements, packet->elements,
                                       arrays.memberships);
  list_memberships(&packer->groups[OF_FACES], faces, packet->faces, arrays.memberships + done);
}

StrakeStatus packet_make(Arena *arena, const Packer *packer, const int *elements, int count,
                         Packet **packet, StrakeError *error) {
  const Mesh *mesh = packer->mesh;
  Packet head = {.groups = packer->group_count,
                 .whole = packer->whole,
                 .geometric_order = mesh->geometric_order,
                 .extruded = mesh->extruded};
  int *held, *faces;
  ALLOCATE(arena, held, (size_t)(1 + MAX_SIDES) * count, error);
  ALLOCATE(arena, faces, (size_t)MAX_SIDES * count, error);
  for (const int *e = elements; e < elements + count; e++) {
    held[head.elements++] = *e;
    for (int side = 0; side < element_sides(mesh, *e); side++) {
      const int neighbour = neighbour_across(mesh, *e, side);
      faces[head.faces++] = mesh->elements[*e].face[side];
      if (neighbour >= 0) held[head.elements++] = neighbour;
    }
  }
  head.elements = numbers_sort(held, head.elements);
  head.faces = numbers_sort(faces, head.faces);
  for (size_t i = 0; i < head.elements; i++) head.nodes += node_count(&mesh->elements[held[i]]);
  for (size_t g = 0; g < head.groups; g++) head.letters += strlen(mesh->groups[g].name) + 1;
  head.memberships = list_memberships(&packer->groups[OF_ELEMENTS], held, head.elements, NULL) +
                     list_memberships(&packer->groups[OF_FACES], faces, head.faces, NULL);
  char *block;
  ALLOCATE(arena, block, packet_bytes(&head), error);
  *packet = memcpy(block, &head, sizeof head);
  pack_elements(packer, held, *packet);
  pack_faces(packer, faces, *packet);
  pack_groups(packer, held, faces, *packet);
  return STRAKE_OK;
}
