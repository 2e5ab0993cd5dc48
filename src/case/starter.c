/* The case that `strake init` prints. */
#include "case/case.h"

#include "case/builders/groups.h"
#include "case/syntax/ascii.h"
#include "case/syntax/case_limits.h"
#include "case/syntax/keys.h"
#include "mesh/periodic/periodic.h"
#include "mesh/sources.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  Mesh *mesh;
  const char **types; /* by face: what an earlier section gives it */
  double low[DIM], high[DIM];
  Text text;
} Starter;

static const char OPENING[] =
    "# A starter case. Check the free stream and each boundary, then `strake plan` and `strake "
    "run`.\n"
    "# Any number may be an expression. Paths are relative to this file.\n\n[mesh]\nfile = ";

static const char MIDDLE[] =
    "\n# scale = 0.001           # multiplies the coordinates\n\n"
    "[freestream]              # density, speed and temperature are 1\n"
    "mach = 0.2\n"
    "reynolds = 100            # on `length`; remove it, and use slip walls, for Euler flow\n"
    "# angle = 0               # degrees\n"
    "# length = 1              # of the body, in the mesh's units\n"
    "# pressure = 101325       # with temperature: SI units\n"
    "# temperature = 288.15\n\n"
    "# The types below are guesses. The choices: farfield, adiabatic-wall, isothermal-wall,\n"
    "# slip-wall, inflow, outflow, dirichlet, periodic.\n";

static const char CLOSING[] =
    "\n[space]\n"
    "order = 3                 # 1 to 8\n\n"
    "[time]\n"
    "end = 1                   # the free stream moves one unit of length in one of time\n"
    "# steady = true           # iterate to a steady state instead\n\n"
    "[output]\n"
    "# fields_every = 0.1      # the final state is always written\n"
    "# checkpoint_every = 0.5\n\n"
    "# [probe wake]\n"
    "# at = 2, 0\n";

static bool mentions(const char *name, const char *const *parts) {
  for (; *parts; parts++)
    if (word_contains(name, *parts)) return true;
  return false;
}

static bool sounds_periodic(const char *name) {
  return mentions(name, KEYS("period", "cyclic"));
}

static const char *type_from_name(const char *name) {
  if (sounds_periodic(name)) return "periodic"; /* found no partner; a run will say why */
  if (mentions(name, KEYS("noslip", "no-slip", "no_slip", "no slip", "nonslip")))
    return "adiabatic-wall";
  if (mentions(name, KEYS("slip", "sym", "inviscid", "euler"))) return "slip-wall";
  if (mentions(name, KEYS("isotherm", "_iso"))) return "isothermal-wall";
  if (mentions(name, KEYS("wall"))) return "adiabatic-wall";
  if (mentions(name, KEYS("inlet", "inflow")) || word_equal(name, "in")) return "inflow";
  if (mentions(name, KEYS("outlet", "outflow", "exit")) || word_equal(name, "out"))
    return "outflow";
  if (mentions(name, KEYS("far", "free", "outer", "char", "infinity"))) return "farfield";
  if (mentions(name, KEYS("cyl", "foil", "wing", "blade", "body", "plate", "naca", "hole", "flap",
                          "slat")))
    return "adiabatic-wall";
  return NULL;
}

/* Widens the box to hold the ends of a face. */
static void enclose(const Mesh *mesh, int face, double low[DIM], double high[DIM]) {
  for (int end = -1; end <= 1; end += 2) {
    double position[DIM];
    face_point(mesh, face, 0, end, position);
    for (int d = 0; d < DIM; d++) {
      low[d] = fmin(low[d], position[d]);
      high[d] = fmax(high[d], position[d]);
    }
  }
}

/* A boundary that keeps clear of the mesh's outer limits is taken for a body. */
static const char *type_from_position(const Starter *starter, const char *name) {
  double low[DIM] = {INFINITY, INFINITY}, high[DIM] = {-INFINITY, -INFINITY};
  for (Members in = groups_members(starter->mesh, DIM - 1, name); members_next(&in);)
    if (face_is_open(starter->mesh, in.member)) enclose(starter->mesh, in.member, low, high);
  for (int d = 0; d < DIM; d++) {
    const double margin = 0.01 * (starter->high[d] - starter->low[d]);
    if (low[d] < starter->low[d] + margin || high[d] > starter->high[d] - margin) return "farfield";
  }
  return "adiabatic-wall";
}

/* The group's name, or its number where a heading cannot hold the name. */
static void choose_label(const MeshGroup *group, char label[MAX_CASE_NAME + 1]) {
  const char *name = group->name;
  bool usable =
      name[0] && strlen(name) <= MAX_CASE_NAME && !(strchr(name, '"') && strchr(name, '\''));
  char *decoded = NULL;
  usable = usable && text_decode(name, strlen(name), &decoded, NULL) == STRAKE_OK &&
           strcmp(decoded, name) == 0 && !strpbrk(name, "\n\x01");
  free(decoded);
  if (usable) {
    snprintf(label, MAX_CASE_NAME + 1, "%s", name);
  } else {
    snprintf(label, MAX_CASE_NAME + 1, "%d", group->number);
  }
}

static bool *open_flags(Arena *arena, const Mesh *mesh, const char *name) {
  bool *flags = arena_take(arena, (size_t)mesh->face_count, sizeof *flags);
  for (Members in = groups_members(mesh, DIM - 1, name); flags && members_next(&in);)
    flags[in.member] = face_is_open(mesh, in.member);
  return flags;
}

static bool try_join(Mesh *mesh, const char *name, const char *partner) {
  Arena arena = {0};
  const bool *first = open_flags(&arena, mesh, name);
  const bool *second = partner ? open_flags(&arena, mesh, partner) : NULL;
  const bool joined =
      first && (second || !partner) && mesh_join_faces(mesh, first, second, NULL) == STRAKE_OK;
  arena_release(&arena);
  return joined;
}

static void write_heading(Text *text, const char *label) {
  text_print(text, "\n[boundary ");
  text_quote(text, label);
  text_print(text, "]\n");
}

/* Tries each other periodic-sounding group as the partner, and then none. */
static void write_periodic(Starter *starter, int g) {
  Mesh *mesh = starter->mesh;
  char label[MAX_CASE_NAME + 1], partner[MAX_CASE_NAME + 1];
  choose_label(&mesh->groups[g], label);
  const int faces = groups_open_faces(mesh, label);
  if (faces == 0) return;
  /* Groups of one stem, such as periodic_0_l and periodic_0_r, are the likeliest pair. */
  for (int shared = (int)strlen(label); shared >= 0; shared--)
    for (int other = g + 1; other < mesh->group_count; other++) {
      if (!sounds_periodic(mesh->groups[other].name)) continue;
      choose_label(&mesh->groups[other], partner);
      if (strncmp(label, partner, (size_t)shared) != 0 || label[shared] == partner[shared])
        continue;
      if (groups_open_faces(mesh, partner) != faces || !try_join(mesh, label, partner)) continue;
      write_heading(&starter->text, label);
      text_print(&starter->text, "type = periodic\npartner = ");
      text_quote(&starter->text, partner);
      text_print(&starter->text, "\n");
      return;
    }
  if (!try_join(mesh, label, NULL)) return;
  write_heading(&starter->text, label);
  text_print(&starter->text, "type = periodic\n");
}

static void write_boundary(Starter *starter, const char *label) {
  const Mesh *mesh = starter->mesh;
  const char *type = type_from_name(label);
  if (!type) type = type_from_position(starter, label);
  int fresh = 0, joined = 0;
  for (Members in = groups_members(mesh, DIM - 1, label); members_next(&in);) {
    if (starter->types[in.member]) type = starter->types[in.member];
    fresh += face_is_open(mesh, in.member) && !starter->types[in.member];
    joined += mesh_face_is_periodic(&mesh->faces[in.member]);
  }
  if (fresh == 0) return;
  for (Members in = groups_members(mesh, DIM - 1, label); members_next(&in);)
    if (face_is_open(mesh, in.member)) starter->types[in.member] = type;
  write_heading(&starter->text, label);
  if (joined > 0)
    text_print(&starter->text, "# This opens the group's periodic faces too, unless `periodic` in "
                               "[mesh] names their axis.\n");
  text_print(&starter->text, "type = %s\n", type);
  if (word_equal(type, "isothermal-wall")) text_print(&starter->text, "temperature = 1\n");
}

static void note_filed_groups(Starter *starter) {
  const Mesh *mesh = starter->mesh;
  for (int g = 0; g < mesh->group_count; g++) {
    const MeshGroup *group = &mesh->groups[g];
    if (group->dimension == DIM || group->count == 0) continue;
    char label[MAX_CASE_NAME + 1];
    choose_label(group, label);
    if (groups_open_faces(mesh, label) > 0) continue;
    if (mesh_face_is_periodic(&mesh->faces[group->members[0]])) {
      write_heading(&starter->text, label);
      text_print(&starter->text, "type = periodic           # the mesh file gives the pairs\n");
    } else {
      text_print(&starter->text,
                 "\n# The lines of group %s are inside the mesh, and take no condition.\n", label);
    }
  }
}

static StrakeStatus write_boundaries(Starter *starter, StrakeError *error) {
  Mesh *mesh = starter->mesh;
  ALLOCATE(&mesh->arena, starter->types, mesh->face_count, error);
  for (int face = 0; face < mesh->face_count; face++)
    if (face_is_open(mesh, face)) enclose(mesh, face, starter->low, starter->high);
  TRY(mesh_join_as_filed(mesh, NULL, error));
  note_filed_groups(starter);
  for (int g = 0; g < mesh->group_count; g++)
    if (sounds_periodic(mesh->groups[g].name)) write_periodic(starter, g);
  for (int g = 0; g < mesh->group_count; g++) {
    char label[MAX_CASE_NAME + 1];
    choose_label(&mesh->groups[g], label);
    if (mesh->groups[g].dimension == DIM - 1) write_boundary(starter, label);
  }
  return STRAKE_OK;
}

StrakeStatus case_starter_text(const char *mesh_path, char **text, StrakeError *error) {
  *text = NULL;
  Starter starter = {.low = {INFINITY, INFINITY}, .high = {-INFINITY, -INFINITY}};
  TRY(mesh_read_gmsh(mesh_path, 1, &starter.mesh, error));
  /* A case is usually saved beside a mesh in the working directory; otherwise it may be anywhere.
   */
  char *absolute = strchr(mesh_path, '/') ? realpath(mesh_path, NULL) : NULL;
  text_print(&starter.text, "%s", OPENING);
  text_quote(&starter.text, absolute ? absolute : mesh_path);
  free(absolute);
  text_print(&starter.text, "%s", MIDDLE);
  const StrakeStatus status = write_boundaries(&starter, error);
  text_print(&starter.text, "%s", CLOSING);
  mesh_destroy(starter.mesh);
  if (status == STRAKE_OK) return text_finish(&starter.text, text, error);
  free(starter.text.characters);
  error_prefix(error, "%s", mesh_path);
  return status;
}
