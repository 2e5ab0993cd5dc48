/* Periodic faces. What the case says outright is joined before what has to be inferred. */
#include "case/builders/conditions.h"

#include "case/builders/groups.h"
#include "case/syntax/ascii.h"
#include "mesh/periodic/periodic.h"

#include <string.h>

/* By face; joining only lowers the number of faces. */
typedef struct {
  int *condition;
  bool *first, *second;
} Marks;

static int flag_open_faces(const Mesh *mesh, const char *name, bool *flags) {
  int count = 0;
  for (Members in = groups_members(mesh, DIM - 1, name); members_next(&in);) {
    flags[in.member] = face_is_open(mesh, in.member);
    count += flags[in.member];
  }
  return count;
}

static StrakeStatus join_partners(Builder *builder, const Condition *condition,
                                  const Marks *marks) {
  Mesh *mesh = builder->setup->mesh;
  const size_t size = (size_t)mesh->face_count * sizeof(bool);
  memset(marks->first, 0, size);
  memset(marks->second, 0, size);
  const int own = flag_open_faces(mesh, condition->section->name, marks->first);
  const int other = flag_open_faces(mesh, condition->partner, marks->second);
  if (own == 0 && other == 0) return STRAKE_OK;
  CHECK(own > 0 && other > 0, builder, condition->section, "partner",
        "'%s' is already joined to another boundary; a boundary has one partner",
        own ? condition->partner : condition->section->name);
  const bool same = memcmp(marks->first, marks->second, size) == 0;
  TRY_AT(mesh_join_faces(mesh, marks->first, same ? NULL : marks->second, builder->error), builder,
         condition->section, "partner");
  return STRAKE_OK;
}

static StrakeStatus join_axes(Builder *builder) {
  const Section *section = builder_section(builder, "mesh");
  int count = 0;
  char **axes = NULL;
  TRY(read_items(builder, section, "periodic", &count, &axes));
  bool wanted[DIM] = {false};
  for (int i = 0; i < count; i++) {
    CHECK(keys_among(axes[i], KEYS("x", "y", "z")), builder, section, "periodic",
          "'%.40s' is not an axis; write %s, with a comma between them", axes[i],
          DIM == 2 ? "x, y or both" : "any of x, y and z");
    CHECK(key_suits_dimension(axes[i]), builder, section, "periodic", "the axis z " NEEDS_3D);
    wanted[lower_case(axes[i][0]) - 'x'] = true;
  }
  for (int axis = 0; axis < DIM; axis++)
    if (wanted[axis])
      TRY_AT(mesh_join_axis(builder->setup->mesh, axis, builder->error), builder, section,
             "periodic");
  return STRAKE_OK;
}

/* A copy of a curve's mesh may happen to be a shift or turn that the case does not mean. On entry
 * the first marks are the faces that stay open, and the second those that must be joined. */
static StrakeStatus weigh_links(Builder *builder, const Marks *marks) {
  Setup *setup = builder->setup;
  JoinTrial filed, unaided;
  TRY(mesh_try_join(setup->mesh, marks->second, marks->first, &filed, builder->error));
  if (filed == JOIN_BY_SHIFTS) return STRAKE_OK;
  TRY(mesh_try_join(setup->mesh, marks->second, NULL, &unaided, builder->error));
  if (filed == JOIN_WITH_TURNS && unaided == JOIN_BY_SHIFTS)
    notes_add(&setup->notes,
              "The mesh file's $Periodic joins some periodic boundaries by a turn, though shifts "
              "would join them all. If it is the shifts that you mean, give each boundary's "
              "partner, or [mesh] periodic.");
  if (filed != JOIN_FAILS || unaided == JOIN_FAILS) return STRAKE_OK;
  for (int face = 0; face < setup->mesh->face_count; face++)
    marks->first[face] |= marks->second[face];
  notes_add(&setup->notes,
            "The mesh file's $Periodic would leave periodic faces without a partner, so the "
            "boundaries are paired by their shape instead. To choose, give each one's partner.");
  return STRAKE_OK;
}

static StrakeStatus join_as_filed(Builder *builder, const Conditions *conditions,
                                  const Marks *marks) {
  Mesh *mesh = builder->setup->mesh;
  if (!mesh->periodic_links) return STRAKE_OK;
  TRY(conditions_assign(builder, conditions, marks->condition));
  for (int face = 0; face < mesh->face_count; face++) {
    const int c = marks->condition[face];
    marks->first[face] = c >= 0 && conditions->items[c].type != PERIODIC;
    marks->second[face] = c >= 0 && !marks->first[face];
  }
  TRY(weigh_links(builder, marks));
  TRY_AT(mesh_join_as_filed(mesh, marks->first, builder->error), builder,
         builder_section(builder, "mesh"), "file");
  return STRAKE_OK;
}

/* Periodic faces that are still open have no named partner, so they pair among themselves. */
static StrakeStatus join_the_rest(Builder *builder, const Conditions *conditions,
                                  const Marks *marks) {
  Mesh *mesh = builder->setup->mesh;
  const size_t size = (size_t)mesh->face_count * sizeof(bool);
  memset(marks->first, 0, size);
  const Section *section = NULL;
  for (int c = 0; c < conditions->count; c++) {
    const Condition *condition = &conditions->items[c];
    if (condition->type != PERIODIC) continue;
    if (flag_open_faces(mesh, condition->section->name, marks->first) > 0 && !section)
      section = condition->section;
  }
  if (!section) return STRAKE_OK;
  const StrakeStatus status = mesh_join_faces(mesh, marks->first, NULL, builder->error);
  if (status == STRAKE_BAD_INPUT)
    error_prefix(builder->error, "cannot pair these faces without `partner = NAME`");
  TRY_AT(status, builder, section, "type");
  return STRAKE_OK;
}

StrakeStatus conditions_join(Builder *builder, const Conditions *conditions) {
  const int faces = builder->setup->mesh->face_count;
  Marks marks;
  ALLOCATE(&builder->scratch, marks.condition, faces, builder->error);
  ALLOCATE(&builder->scratch, marks.first, faces, builder->error);
  ALLOCATE(&builder->scratch, marks.second, faces, builder->error);
  TRY(conditions_assign(builder, conditions, marks.condition));
  for (int c = 0; c < conditions->count; c++)
    if (conditions->items[c].partner) TRY(join_partners(builder, &conditions->items[c], &marks));
  TRY(join_axes(builder));
  TRY(join_as_filed(builder, conditions, &marks));
  return join_the_rest(builder, conditions, &marks);
}
