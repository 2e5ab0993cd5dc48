/* Reading, groups and joins, for the mesh tests of both dimensions. */
#ifndef STRAKE_TESTS_MESH_COMMON_H
#define STRAKE_TESTS_MESH_COMMON_H

#include "support/check.h"

#include "mesh/geometry.h"
#include "mesh/gmsh/gmsh.h"
#include "mesh/outline.h"
#include "mesh/periodic/periodic.h"
#include "mesh/sources.h"

#include <stdio.h>

#define SAMPLES STRAKE_SOURCE_DIR "/tests/mesh/samples/"
#define FORMAT "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
#define NAMES(text) "$PhysicalNames\n" text "\n$EndPhysicalNames\n"
#define NODES(text) "$Nodes\n" text "\n$EndNodes\n"
#define ELEMENTS(text) "$Elements\n" text "\n$EndElements\n"

static inline StrakeStatus parse(const char *text, double scale, Mesh **mesh, StrakeError *error) {
  return gmsh_parse(text, strlen(text), scale, mesh, error);
}

static inline const MeshGroup *find_group(const Mesh *mesh, const char *name) {
  for (int g = 0; g < mesh->group_count; g++)
    if (strcmp(mesh->groups[g].name, name) == 0) return &mesh->groups[g];
  return NULL;
}

static inline int group_size(const Mesh *mesh, const char *name) {
  const MeshGroup *group = find_group(mesh, name);
  return group ? group->count : 0;
}

static inline int open_faces(const Mesh *mesh) {
  int count = 0;
  for (int f = 0; f < mesh->face_count; f++) count += mesh->faces[f].element[1] < 0;
  return count;
}

static inline bool has_word(const char *words, const char *word) {
  const char *at = strstr(words, word);
  const size_t length = strlen(word);
  return at && (at == words || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0');
}

/* Flags the faces of each group whose name is a word of `names`. The caller frees the result. */
static inline bool *flag_groups(const Mesh *mesh, const char *names) {
  bool *flags = calloc((size_t)mesh->face_count, sizeof *flags);
  assert_that(flags, "out of memory");
  for (int g = 0; g < mesh->group_count; g++) {
    const MeshGroup *group = &mesh->groups[g];
    if (group->dimension == DIM || !has_word(names, group->name)) continue;
    for (int m = 0; m < group->count; m++) flags[group->members[m]] = true;
  }
  return flags;
}

static inline StrakeStatus join_groups(Mesh *mesh, const char *first, const char *second,
                                       StrakeError *error) {
  bool *a = flag_groups(mesh, first), *b = second ? flag_groups(mesh, second) : NULL;
  const StrakeStatus status = mesh_join_faces(mesh, a, b, error);
  free(a);
  free(b);
  return status;
}

static inline Mesh *read_mesh(const char *path) {
  StrakeError error;
  Mesh *mesh;
  assert_ok(mesh_read_gmsh(path, 1, &mesh, &error));
  return mesh;
}

/* Checks each row of index.tsv in the folder that STRAKE_MESH_CORPUS and the suffix name. */
static inline void check_corpus(const char *suffix,
                                void (*check_row)(const char *folder, char *row)) {
  const char *corpus = getenv("STRAKE_MESH_CORPUS");
  if (!corpus || !*corpus) {
    skip();
    return;
  }
  char folder[2048], line[4096];
  snprintf(folder, sizeof folder, "%.*s%s",
           (int)strlen(corpus) - (corpus[strlen(corpus) - 1] == '/'), corpus, suffix);
  snprintf(line, sizeof line, "%s/index.tsv", folder);
  FILE *index = fopen(line, "r");
  assert_that(index, "cannot open %s", line);
  int rows = 0;
  while (fgets(line, sizeof line, index))
    if (rows++ > 0) check_row(folder, line);
  fclose(index);
  assert_true(rows > 1);
}

#endif
