#include "case/builders/groups.h"

#include "base/tuples.h"
#include "case/syntax/ascii.h"
#include "mesh/geometry.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { BY_NAME, BY_ANY_CASE, BY_NUMBER, NO_MATCH };

static int match(const MeshGroup *group, int dimension, const char *name) {
  if (group->dimension != dimension) return NO_MATCH;
  if (word_equal(group->name, name)) return strcmp(group->name, name) == 0 ? BY_NAME : BY_ANY_CASE;
  if (!is_digit(name[name[0] == '-'])) return NO_MATCH;
  char number[16];
  snprintf(number, sizeof number, "%d", group->number);
  return strcmp(number, name) == 0 ? BY_NUMBER : NO_MATCH;
}

Members groups_members(const Mesh *mesh, int dimension, const char *name) {
  Members members = {.mesh = mesh, .name = name, .dimension = dimension, .rule = NO_MATCH};
  for (int g = 0; g < mesh->group_count; g++) {
    const int rule = match(&mesh->groups[g], dimension, name);
    if (rule < members.rule) members.rule = rule;
  }
  return members;
}

bool members_next(Members *members) {
  if (members->rule == NO_MATCH) return false;
  for (; members->group < members->mesh->group_count; members->group++, members->index = 0) {
    const MeshGroup *group = &members->mesh->groups[members->group];
    if (members->index == group->count) continue;
    if (members->index == 0 && match(group, members->dimension, members->name) != members->rule)
      continue;
    members->member = group->members[members->index++];
    return true;
  }
  return false;
}

StrakeStatus groups_require(const Mesh *mesh, int dimension, const char *name, StrakeError *error) {
  if (groups_members(mesh, dimension, name).rule != NO_MATCH) return STRAKE_OK;
  Choices choices = {.word = name};
  const char *note = "";
  for (int g = 0; g < mesh->group_count; g++) {
    const MeshGroup *group = &mesh->groups[g];
    if (group->dimension == dimension) {
      choices_add(&choices, group->name);
    } else if (word_equal(group->name, name)) {
      note = dimension == DIM ? " (that is a group of " FACE_WORD ")"
                              : " (that is a group of elements)";
    }
  }
  return FAIL(error, STRAKE_BAD_INPUT, "the mesh has no %s group '%.200s'%s%s",
              dimension == DIM ? "element" : "boundary", name, note, choices_advice(&choices));
}

int groups_open_faces(const Mesh *mesh, const char *name) {
  int count = 0;
  for (Members in = groups_members(mesh, DIM - 1, name); members_next(&in);)
    count += face_is_open(mesh, in.member);
  return count;
}

void face_point(const Mesh *mesh, int face, int half, const double along[SIDE_DIM],
                double position[DIM]) {
  const int element = mesh->faces[face].element[half];
  double reference[DIM];
  shape_side_point(mesh->elements[element].shape, mesh->faces[face].side[half], along, reference);
  mesh_map(mesh, element, reference, position, NULL);
}

void face_middle(const Mesh *mesh, int face, int half, double position[DIM]) {
  double along[SIDE_DIM];
  face_centre(shape_of_face(mesh, face), along);
  face_point(mesh, face, half, along, position);
}

double groups_add_inward(const Mesh *mesh, const char *name, double inward[DIM]) {
  double total = 0;
  for (Members in = groups_members(mesh, DIM - 1, name); members_next(&in);) {
    if (!face_is_open(mesh, in.member)) continue;
    const MeshFace *face = &mesh->faces[in.member];
    double along[SIDE_DIM], normal[DIM];
    face_centre(shape_of_face(mesh, in.member), along);
    mesh_side_map(mesh, face->element[0], face->side[0], along, NULL, normal);
    const double area = mesh_side_area(mesh, face->element[0], face->side[0]);
    for (int d = 0; d < DIM; d++) inward[d] -= area * normal[d];
    total += area;
  }
  return total;
}

double groups_mesh_extent(const Mesh *mesh, const double direction[DIM]) {
  double low = INFINITY, high = -INFINITY;
  for (size_t n = 0; n < mesh->node_count; n++) {
    low = fmin(low, tuple_dot(mesh->nodes[n], direction));
    high = fmax(high, tuple_dot(mesh->nodes[n], direction));
  }
  return high - low;
}
