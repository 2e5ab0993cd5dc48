/* The case that `strake init` prints. */
#include "case/case.h"

#include "case/builders/groups.h"
#include "case/starter/guess.h"
#include "case/syntax/ascii.h"
#include "case/syntax/case_limits.h"
#include "mesh/periodic/periodic.h"
#include "mesh/sources.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  Mesh *mesh;
  const char **types; /* by face: what an earlier section gives it */
  Limits limits;
  double inward[DIM], inflow_area; /* over all inflows */
  Text text;                       /* of the boundaries */
} Starter;

static const char OPENING[] =
    "# A starter case. Check the free stream and each boundary, then `strake plan` and `strake "
    "run`.\n"
    "# Any number may be an expression. Paths are relative to this file.\n\n[mesh]\nfile = ";

static const char FREESTREAM[] =
    "\n# scale = 0.001           # multiplies the coordinates\n\n"
    "[freestream]              # density, speed and temperature are 1\n"
    "mach = 0.2\n"
    "reynolds = 100            # on `length`; remove it, and use slip walls, for Euler flow\n";

static const char LENGTH[] = "# length = 1              # of the body, in the mesh's units\n";
static const char AREA[] =
    "# area = 1                # for the coefficients; without it, length^2\n";

static const char UNITS[] =
    "# pressure = 101325       # with temperature: SI units\n"
    "# temperature = 288.15\n\n"
    "# The types below are guesses. The choices: farfield, adiabatic-wall, isothermal-wall,\n"
    "# heat-flux-wall, slip-wall, inflow, total-inflow, outflow, nonreflecting, dirichlet,\n"
    "# periodic.\n";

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
    "# at = 2, 0";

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
      if (!guess_sounds_periodic(mesh->groups[other].name)) continue;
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
  const char *type = guess_type(mesh, &starter->limits, label);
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
  if (word_equal(type, "heat-flux-wall"))
    text_print(&starter->text, "heat_flux = 0             # into the fluid\n");
  const int span = guess_span_axis(mesh, &starter->limits, label);
  if (span >= 0 && word_equal(type, "slip-wall"))
    text_print(&starter->text,
               "# Or join the ends of the span: `periodic = %c` in [mesh], and no section here.\n",
               'x' + span);
  if (word_contains(type, "inflow"))
    starter->inflow_area += groups_add_inward(mesh, label, starter->inward);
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
                 "\n# The %s of group %s are inside the mesh, and take no condition.\n",
                 DIM == 2 ? "lines" : "faces", label);
    }
  }
}

static StrakeStatus write_boundaries(Starter *starter, StrakeError *error) {
  Mesh *mesh = starter->mesh;
  ALLOCATE(&mesh->arena, starter->types, mesh->face_count, error);
  starter->limits = guess_mesh_limits(mesh);
  TRY(mesh_join_as_filed(mesh, NULL, error));
  note_filed_groups(starter);
  for (int g = 0; g < mesh->group_count; g++)
    if (guess_sounds_periodic(mesh->groups[g].name)) write_periodic(starter, g);
  for (int g = 0; g < mesh->group_count; g++) {
    char label[MAX_CASE_NAME + 1];
    choose_label(&mesh->groups[g], label);
    if (mesh->groups[g].dimension == DIM - 1) write_boundary(starter, label);
  }
  return STRAKE_OK;
}

/* A 3D mesh is often not built along x, so there the stream follows a flat inflow. */
static void write_direction(const Starter *starter, Text *text) {
  double inward[3] = {0};
  for (int d = 0; d < DIM && starter->inflow_area > 0; d++)
    inward[d] = round(1e6 * starter->inward[d] / starter->inflow_area) / 1e6 + 0.0; /* not -0 */
  const double in_plane = hypot(inward[0], inward[1]);
  if (hypot(in_plane, inward[2]) > 0.99 && inward[0] < 0.7 && DIM == 3) {
    text_print(text, "angle = %-17.4g # degrees; these two point along the inflow's normal\n",
               atan2(inward[1], inward[0]) * 180 / M_PI);
    text_print(text, "sideslip = %.4g\n", atan2(inward[2], in_plane) * 180 / M_PI);
    return;
  }
  text_print(text, "# angle = 0               # degrees\n");
  if (DIM == 3) text_print(text, "# sideslip = 0            # degrees, towards z\n");
}

/* Along the axis that is nearest to the stream. */
static void write_length(const Starter *starter, Text *text) {
  int axis = 0;
  for (int d = 1; DIM == 3 && d < DIM; d++)
    if (fabs(starter->inward[d]) > fmax(fabs(starter->inward[axis]), 0.7 * starter->inflow_area))
      axis = d;
  const double length = guess_body_length(starter->mesh, &starter->limits, starter->types, axis);
  if (length > 0) {
    text_print(text, "length = %-16.4g # the body's extent along %c; multiply it by any scale\n",
               length, 'x' + axis);
  } else {
    text_print(text, "%s", LENGTH);
  }
}

static StrakeStatus write_case(const Starter *starter, const char *mesh_path, char **result,
                               StrakeError *error) {
  /* A case is usually saved beside a mesh in the working directory; otherwise it may be anywhere.
   */
  char *absolute = strchr(mesh_path, '/') ? realpath(mesh_path, NULL) : NULL;
  Text text = {.failed = starter->text.failed};
  text_print(&text, "%s", OPENING);
  text_quote(&text, absolute ? absolute : mesh_path);
  free(absolute);
  text_print(&text, "%s", FREESTREAM);
  write_direction(starter, &text);
  write_length(starter, &text);
  text_print(&text, "%s%s", DIM == 3 ? AREA : "", UNITS);
  if (starter->text.characters) text_print(&text, "%s", starter->text.characters);
  text_print(&text, "%s%s\n", CLOSING, DIM == 3 ? ", 0" : "");
  return text_finish(&text, result, error);
}

StrakeStatus case_starter_text(const char *mesh_path, char **text, StrakeError *error) {
  *text = NULL;
  Starter starter = {0};
  TRY(mesh_read_gmsh(mesh_path, 1, &starter.mesh, error));
  StrakeStatus status = write_boundaries(&starter, error);
  if (status == STRAKE_OK) status = write_case(&starter, mesh_path, text, error);
  if (status != STRAKE_OK) error_prefix(error, "%s", mesh_path);
  mesh_destroy(starter.mesh);
  free(starter.text.characters);
  return status;
}
