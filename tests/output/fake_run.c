#include "output/fake_run.h"

#include "base/clock.h"
#include "element/lattice.h"
#include "element/quadrature.h"
#include "mesh/geometry.h"
#include "support/check.h"

#include <ftw.h>
#include <sys/stat.h>
#include <unistd.h>

Mesh *fake_ring(int around, int geometric_order) {
  const AnnulusRecipe recipe = {.radii = {0.5, 2},
                                .radial_cells = 2,
                                .around_cells = DIM == 2 ? around : around / 4,
                                .shapes = DIM == 2 ? CELLS_MIXED : CELLS_HEXAHEDRON,
                                .geometric_order = geometric_order};
  StrakeError error;
  Mesh *mesh;
  assert_ok(mesh_make_annulus(&recipe, &mesh, &error));
  return mesh;
}

Mesh *fake_box(CellShapes shapes, int cells, int geometric_order) {
  double lines[65];
  for (int i = 0; i <= cells; i++) lines[i] = (double)i / cells;
  static const double halves[] = {0, 0.5, 1};
  BoxRecipe recipe = {.shapes = shapes, .warp = 0.04, .geometric_order = geometric_order};
  for (int d = 0; d < DIM; d++) {
    recipe.cells[d] = d < 2 ? cells : 2;
    recipe.lines[d] = d < 2 ? lines : halves;
  }
  StrakeError error;
  Mesh *mesh;
  assert_ok(mesh_make_box(&recipe, &mesh, &error));
  return mesh;
}

Mesh *fake_square(int cells, int geometric_order) {
  return fake_box(CELLS_MIXED, cells, geometric_order);
}

Mesh *fake_bend(Mesh *mesh, int order, void (*move)(int order, double position[DIM])) {
  double(*nodes)[DIM] =
      arena_take(&mesh->arena, mesh->element_count, IN_CELL(order + 1) * sizeof *nodes);
  mesh->node_count = 0;
  for (int e = 0; e < mesh->element_count; e++) {
    MeshElement bent = mesh->elements[e];
    bent.order = order;
    bent.affine = false;
    bent.first_node = mesh->node_count;
    for (int n = 0; n < shape_modes(bent.shape, order); n++) {
      double reference[DIM];
      lattice_point(bent.shape, order, n, reference);
      mesh_map(mesh, e, reference, nodes[mesh->node_count], NULL);
      move(order, nodes[mesh->node_count++]);
    }
    mesh->elements[e] = bent;
  }
  mesh->nodes = nodes;
  mesh->geometric_order = order;
  for (int g = 0; g < mesh->group_count; g++)
    if (mesh->groups[g].dimension == SIDE_DIM) mesh->groups[g].name = "wall";
  return mesh;
}

void fake_pulsing_flow(const double position[DIM], double time, double flow[FLOW_VALUES]) {
  flow[FLOW_DENSITY] = 2 + position[0] / 4 - position[1] / 8;
  flow[FLOW_VELOCITY] = 1 + sin(2 * M_PI * time);
  flow[FLOW_VELOCITY + 1] = 0.5;
  flow[FLOW_PRESSURE] = 10 + position[0] + 2 * position[1];
  for (int d = 2; d < DIM; d++) {
    flow[FLOW_DENSITY] += position[d] / 16;
    flow[FLOW_VELOCITY + d] = 0.25;
    flow[FLOW_PRESSURE] -= position[d];
  }
}

static void give_density(const void *context, const IntegrandPoints *points, double *values) {
  (void)context;
  memcpy(values, points->density, points->count * sizeof *values);
}

static void give_time(const void *context, const IntegrandPoints *points, double *values) {
  (void)context;
  for (int p = 0; p < points->count; p++) values[p] = points->time;
}

const Integral fake_integrals[FAKE_INTEGRALS] = {{"mass", .evaluate = give_density},
                                                 {"clock", .evaluate = give_time}};

/* On the ring's wall this gives cd = pi (1 + 0.1 cos(4 pi t)) / 2 and cl = pi sin(2 pi t) / 2. */
static void pulsing_load(const double position[DIM], double time, double *pressure, double *shear) {
  *pressure =
      10 - (1 + 0.1 * cos(4 * M_PI * time)) * position[0] - sin(2 * M_PI * time) * position[1];
  *shear = 0;
}

static void project_flow(const void *context, int element, double *coefficients) {
  const FakeRun *run = context;
  project_formula(&run->solution, run->flow, run->progress.time, element, coefficients);
}

static void add_wall_face(FakeRun *run, int face) {
  const int element = run->mesh->faces[face].element[0], side = run->mesh->faces[face].side[0];
  SideQuadrature rule;
  quadrature_for_face(shape_side_shape(run->mesh->elements[element].shape, side),
                      2 * FAKE_FACE_POINTS - 1, &rule);
  for (int p = 0; p < rule.count; p++) {
    WallPoint *point = &run->points[run->state.wall_point_count++];
    *point = (WallPoint){.boundary = FAKE_WALL, .face = face};
    point->area = rule.weight[p] * mesh_side_map(run->mesh, element, side, rule.point[p],
                                                 point->position, point->normal);
  }
}

static void hold_mesh(FakeRun *run, Mesh *mesh) {
  bool *implicit = arena_take(&run->arena, mesh->element_count, sizeof *implicit);
  for (int e = 0; e < mesh->element_count; e++) implicit[e] = mesh_element_number(mesh, e) % 3 == 0;
  run->solution.mesh = run->mesh = mesh;
  run->solution.implicit = implicit;
  run->state.wall_point_count = 0;
  for (const MeshGroup *group = mesh->groups; group < mesh->groups + mesh->group_count; group++)
    if (!strcmp(group->name, "wall") || !strcmp(group->name, "bottom"))
      for (int f = 0; f < group->count; f++) add_wall_face(run, group->members[f]);
  fake_move_to(run, 0);
}

void fake_share(FakeRun *run, const Ranks *ranks, int ranks_used) {
  hold_mesh(run, run->mesh);
  if (ranks_count(ranks) == 1) return;
  StrakeError error;
  Mesh *share;
  const Mesh *whole = ranks_self(ranks) == 0 ? run->mesh : NULL;
  int *owner = arena_take(&run->arena, run->mesh->element_count, sizeof *owner);
  for (int e = 0; e < run->mesh->element_count; e++)
    owner[e] = ranks_count(ranks) - 1 - e / 2 % ranks_used;
  assert_ok(mesh_deal(ranks, whole, owner, &share, &error));
  bool *walls = arena_take(&run->arena, run->mesh->face_count, sizeof *walls);
  for (int p = 0; p < run->state.wall_point_count; p++) walls[run->points[p].face] = true;
  assert_ok(mesh_prepare_output(share, whole, walls, &error));
  mesh_destroy(run->mesh);
  run->solution.ranks = ranks;
  hold_mesh(run, share);
}

void fake_start(FakeRun *run, Mesh *mesh, int order, const char *folder) {
  *run = (FakeRun){.mesh = mesh, .flow = fake_pulsing_flow, .load = pulsing_load};
  run->points =
      arena_take(&run->arena, mesh->face_count, ON_SIDE(FAKE_FACE_POINTS) * sizeof *run->points);
  run->boundaries[FAKE_WALL] = (Boundary){.name = "wall", .type = ADIABATIC_WALL};
  run->boundaries[FAKE_OTHER] = (Boundary){.name = "outer", .type = FARFIELD};
  run->problem =
      (Problem){.gas = {.gamma = 1.4, .gas_constant = 4, .prandtl = 0.72, .viscosity = 0.01},
                .has_freestream = true,
                .freestream = {1, 1, [FLOW_PRESSURE] = 10},
                .length = 1,
                .boundary_count = FAKE_BOUNDARIES,
                .boundaries = run->boundaries};
  run->solution =
      (Solution){.gas = run->problem.gas, .order = order, .read = project_flow, .context = run};
  run->state = (RunState){&run->progress, &run->effort, run->points, 0};
  run->setup = (RecorderSetup){.folder = folder,
                               .solution = &run->solution,
                               .problem = &run->problem,
                               .settings = &run->settings,
                               .plan = &run->plan,
                               .case_name = "fake.ini",
                               .case_text = "[time]\nend = 1\n",
                               .threads = 1,
                               .started = clock_seconds()};
  hold_mesh(run, mesh);
}

void fake_end(FakeRun *run) {
  recorder_close(run->recorder);
  mesh_destroy(run->mesh);
  arena_release(&run->arena);
}

double fake_time(long steps) {
  return 0.02 * (double)steps + 0.004 * sin(M_PI / 5 * (double)(steps % 10));
}

void fake_move_to(FakeRun *run, long steps) {
  run->progress.steps = steps;
  run->progress.time = fake_time(steps);
  run->progress.step = steps > 0 ? fake_time(steps) - fake_time(steps - 1) : 0;
  run->effort.explicit_evaluations = 4 * steps;
  for (WallPoint *point = run->points; point < run->points + run->state.wall_point_count; point++) {
    double shear;
    run->load(point->position, run->progress.time, &point->pressure, &shear);
    point->friction[0] = -shear * point->normal[1];
    point->friction[1] = shear * point->normal[0];
  }
}

StrakeStatus fake_advance(FakeRun *run, long steps, StrakeError *error) {
  for (long step = run->progress.steps; step <= steps; step++) {
    fake_move_to(run, step);
    TRY(recorder_step(run->recorder, &run->state, error));
    if (step % 20 == 0) TRY(recorder_write_fields(run->recorder, &run->state, error));
    if (step % 30 == 0) TRY(recorder_write_checkpoint(run->recorder, &run->state, error));
  }
  return STRAKE_OK;
}

StrakeStatus fake_finish(FakeRun *run, StrakeError *error) {
  const RunOutcome outcome = {.status = RUN_FINISHED};
  TRY(recorder_write_fields(run->recorder, &run->state, error));
  TRY(recorder_write_checkpoint(run->recorder, &run->state, error));
  return recorder_write_summary(run->recorder, &run->state, &outcome, error);
}

StrakeStatus fake_restart(FakeRun *run, const char *path, StrakeError *error) {
  TRY(checkpoint_open(path, run->solution.ranks, &run->setup.restart, error));
  fake_move_to(run, checkpoint_info(run->setup.restart)->progress.steps);
  const StrakeStatus status = recorder_open(&run->setup, &run->recorder, error);
  checkpoint_close(run->setup.restart);
  run->setup.restart = NULL;
  return status;
}

Path scratch_folder(void) {
  const char *parent = getenv("TMPDIR");
  Path folder = path_in(parent ? parent : "/tmp", "strake-output-XXXXXX");
  assert_non_null(mkdtemp(folder.text));
  return folder;
}

static int remove_entry(const char *path, const struct stat *file, int kind, struct FTW *place) {
  (void)file, (void)kind, (void)place;
  return remove(path);
}

void scratch_remove(const Path *folder) {
  assert_int_equal(nftw(folder->text, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
}

char *file_text(Arena *arena, const char *folder, const char *name, size_t *size) {
  const Path path = path_in(folder, name);
  struct stat file;
  assert_that(stat(path.text, &file) == 0, "%s is missing", path.text);
  char *text = arena_take(arena, file.st_size + 1, 1);
  read_start(path.text, text, file.st_size + 1);
  if (size) *size = file.st_size;
  return text;
}

void put_file(const char *folder, const char *name, const void *data, size_t size) {
  const int descriptor = file_create(path_in(folder, name).text);
  assert_true(write_at(descriptor, data, size, 0));
  close(descriptor);
}

bool file_exists(const char *folder, const char *name) {
  return access(path_in(folder, name).text, F_OK) == 0;
}

void assert_same_file(const char *folder, const char *other_folder, const char *name) {
  Arena arena = {0};
  size_t size, other_size;
  const char *text = file_text(&arena, folder, name, &size);
  const char *other = file_text(&arena, other_folder, name, &other_size);
  assert_that(size == other_size && !memcmp(text, other, size), "%s differs in %s and %s", name,
              folder, other_folder);
  arena_release(&arena);
}

cJSON *read_summary(const char *folder) {
  Arena arena = {0};
  cJSON *summary = cJSON_Parse(file_text(&arena, folder, "summary.json", NULL));
  assert_that(summary, "the summary is not JSON");
  arena_release(&arena);
  return summary;
}

const cJSON *json_item(const cJSON *root, const char *path) {
  const size_t length = strcspn(path, "/");
  const cJSON *item =
      cJSON_GetObjectItemCaseSensitive(root, path_make("%.*s", (int)length, path).text);
  return item && path[length] ? json_item(item, path + length + 1) : item;
}

double json_number(const cJSON *root, const char *path) {
  return cJSON_GetNumberValue(json_item(root, path));
}
