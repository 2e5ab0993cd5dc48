#include "mesh/assembly/stages.h"

/* Entries are (group, member); the group past the draft's last takes the unnamed faces. */
static StrakeStatus list_members(Arena *scratch, const Mesh *mesh, const Draft *draft,
                                 const Numbering *numbering, Entry **entries, int *count,
                                 StrakeError *error) {
  bool *named;
  int open = 0;
  for (int f = 0; f < mesh->face_count; f++) open += mesh->faces[f].element[1] < 0;
  ALLOCATE(scratch, named, mesh->face_count, error);
  ALLOCATE(scratch, *entries, (size_t)draft->sides.count + draft->members.count + open, error);
  for (int l = 0; l < draft->sides.count; l++) {
    const int face = numbering->face_of_side[l];
    if (face < 0) continue;
    named[face] = true;
    (*entries)[(*count)++] = (Entry){draft->sides.items[l].group, face, 0};
  }
  for (int m = 0; m < draft->members.count; m++) {
    const DraftMember member = draft->members.items[m];
    (*entries)[(*count)++] = (Entry){member.group, numbering->element_of_cell[member.item], 0};
  }
  for (int f = 0; f < mesh->face_count; f++)
    if (mesh->faces[f].element[1] < 0 && !named[f])
      (*entries)[(*count)++] = (Entry){draft->groups.count, f, 0};
  return entries_sort(*entries, *count, draft->groups.count + 1, error);
}

static StrakeStatus gather(Arena *scratch, Mesh *mesh, const Draft *draft,
                           const Numbering *numbering, StrakeError *error) {
  const MeshGroup unnamed = {.name = "unnamed", .dimension = DIM - 1};
  Entry *entries;
  int count = 0, *members;
  TRY(list_members(scratch, mesh, draft, numbering, &entries, &count, error));
  ALLOCATE(&mesh->arena, mesh->groups, draft->groups.count + 1, error);
  ALLOCATE(&mesh->arena, members, count, error);
  for (int i = 0; i < count;) {
    const int index = entries[i].major;
    MeshGroup *group = &mesh->groups[mesh->group_count++];
    *group = index < draft->groups.count ? draft->groups.items[index] : unnamed;
    group->name = arena_copy_text(&mesh->arena, group->name);
    REQUIRE(group->name, error, STRAKE_FAILURE, "out of memory; use a smaller mesh");
    group->members = members + i;
    for (; i < count && entries[i].major == index; i += entries_run(entries, count, i))
      group->members[group->count++] = entries[i].minor;
  }
  return STRAKE_OK;
}

StrakeStatus mesh_gather_groups(Mesh *mesh, const Draft *draft, const Numbering *numbering,
                                StrakeError *error) {
  Arena scratch = {0};
  const StrakeStatus status = gather(&scratch, mesh, draft, numbering, error);
  arena_release(&scratch);
  return status;
}
