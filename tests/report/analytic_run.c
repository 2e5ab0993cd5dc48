#include "report/analytic_run.h"

#include "base/clock.h"
#include "base/tuples.h"
#include "element/quadrature.h"
#include "mesh/geometry.h"
#include "mesh/sources.h"
#include "support/check.h"

#include <ftw.h>
#include <stdio.h>

enum {
  ORDER = 3,
  SIDE_POINTS = ORDER + 1,
  AROUND = DIM == 2 ? 16 : 4,
  WALL_FACES = DIM == 2 ? AROUND : 6 * AROUND * AROUND
};
enum { MOST_ELEMENTS = 16 * WALL_FACES };

Folder folder_make(void) {
  Folder folder = {"/tmp/strake-report-XXXXXX"};
  assert_non_null(mkdtemp(folder.path));
  return folder;
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *place) {
  (void)about, (void)kind, (void)place;
  return remove(path);
}

void folder_remove(const Folder *folder) {
  assert_int_equal(nftw(folder->path, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
}

static FILE *folder_open(const Folder *folder, const char *name, const char *mode) {
  char path[256];
  snprintf(path, sizeof path, "%s/%s", folder->path, name);
  FILE *file = fopen(path, mode);
  assert_that(file, "cannot open %s", path);
  return file;
}

char *folder_read(const Folder *folder, const char *name) {
  FILE *file = folder_open(folder, name, "r");
  char *text = NULL;
  size_t room = 0;
  assert_true(getdelim(&text, &room, 0, file) > 0);
  fclose(file);
  return text;
}

void folder_write(const Folder *folder, const char *name, const char *text) {
  FILE *file = folder_open(folder, name, "w");
  fputs(text, file);
  fclose(file);
}

void turning_flow(const double position[DIM], double time, double flow[FLOW_VALUES]) {
  (void)time;
  flow[FLOW_DENSITY] = 1;
  flow[FLOW_VELOCITY] = -ROTATION * position[1];
  flow[FLOW_VELOCITY + 1] = ROTATION * position[0];
  for (int d = 2; d < DIM; d++) flow[FLOW_VELOCITY + d] = 0;
  flow[FLOW_PRESSURE] = 20 + position[0];
}

typedef struct {
  FlowFormula *flow;
  Solution solution;
} Projected;

static void read_projected(const void *context, int element, double *coefficients) {
  const Projected *projected = context;
  project_formula(&projected->solution, projected->flow, 0, element, coefficients);
}

static Mesh *make_mesh(const AnalyticRun *run) {
  const bool annulus = run->name && !run->cavity;
  static const double lines[] = {-1, -0.3, 0.2, 1};
  const AnnulusRecipe ring = {.radii = {0.5, 10},
                              .radial_cells = 16,
                              .around_cells = AROUND,
                              .layers = 4,
                              .wall_size = 0.002,
                              .outer_size = 0.05,
                              .geometric_order = ORDER};
  BoxRecipe box = {.shapes = run->cavity ? CELLS_MIXED : CELLS_QUADRILATERAL, .geometric_order = 1};
  for (int d = 0; d < DIM; d++) box.cells[d] = 3, box.lines[d] = lines;
  StrakeError error;
  Mesh *mesh;
  assert_ok(annulus ? mesh_make_annulus(&ring, &mesh, &error) : mesh_make_box(&box, &mesh, &error));
  return mesh;
}

/* Also sorts the boundary faces into the wall (0) and the rest (1). */
static int find_wall_points(const Mesh *mesh, double reach, int *face_boundary, WallPoint *points) {
  int count = 0;
  for (int f = 0; f < mesh->face_count; f++) {
    const MeshFace *face = &mesh->faces[f];
    face_boundary[f] = face->element[1] < 0 ? 1 : -1;
    if (face->element[1] >= 0) continue;
    SideQuadrature rule;
    quadrature_for_face(shape_side_shape(mesh->elements[face->element[0]].shape, face->side[0]),
                        2 * ORDER + 1, &rule);
    for (int p = 0; p < rule.count; p++) {
      WallPoint point = {.face = f};
      point.area = rule.weight[p] * mesh_side_map(mesh, face->element[0], face->side[0],
                                                  rule.point[p], point.position, point.normal);
      if (tuple_norm(point.position) > reach) break;
      face_boundary[f] = 0;
      points[count++] = point;
    }
  }
  return count;
}

double wall_pressure(const double position[DIM], double time) {
  const double phase = 2 * M_PI * 0.2 * time, spike = 300 * exp(-20 * time);
  const double x = 2 * position[0], y = 2 * position[1];
  return 20.5 - y * y - (0.4 + spike + 0.01 * cos(2 * phase)) * x + 0.1 * sin(phase) * y;
}

static void load_wall(WallPoint *points, int count, double time) {
  for (WallPoint *point = points; point < points + count; point++) {
    const double x = 2 * point->position[0], y = 2 * point->position[1];
    const double shear = 0.1 * y * (0.4 - x);
    point->pressure = wall_pressure(point->position, time);
    point->friction[0] = shear * y;
    point->friction[1] = -shear * x;
  }
}

static void give_pressure(const void *context, const IntegrandPoints *points, double *values) {
  (void)context;
  for (int p = 0; p < points->count; p++) values[p] = points->pressure[p] * cos(points->time);
}

static void record(const AnalyticRun *run, Recorder *recorder, WallPoint *points, int count) {
  StrakeError error;
  SolverProgress progress = {.first_residual = 1};
  Effort effort = {0};
  const RunState state = {&progress, &effort, points, count};
  for (int step = 0; step <= run->steps; step++) {
    progress.steps = step;
    progress.step = step ? 0.1 : 0;
    progress.time = run->steady ? step : 0.1 * step;
    progress.residual = pow(0.5, step);
    effort = (Effort){.explicit_evaluations = 4L * step,
                      .linear_solves = 3L * step + step / 7,
                      .factorizations = (step + 49) / 50,
                      .explicit_seconds = 2e-6 * step,
                      .solve_seconds = 1e-6 * step,
                      .stepping_seconds = 3e-6 * step};
    load_wall(points, count, progress.time);
    assert_ok(recorder_step(recorder, &state, &error));
  }
  const RunOutcome outcome = {.status = run->status, .message = run->message};
  assert_ok(recorder_write_checkpoint(recorder, &state, &error));
  assert_ok(recorder_write_summary(recorder, &state, &outcome, &error));
}

void analytic_run_write(const AnalyticRun *run, const Folder *folder) {
  Mesh *mesh = make_mesh(run);
  const Gas gas = {1.4, 1, 0.72, .viscosity = 0.01};
  int face_boundary[(DIM + 1) * MOST_ELEMENTS];
  bool implicit[MOST_ELEMENTS];
  for (int e = 0; e < mesh->element_count; e++) {
    double centre[DIM];
    mesh_element_centre(mesh, e, centre);
    implicit[e] = run->name && tuple_norm(centre) < 0.54;
  }
  WallPoint points[2 * WALL_FACES * ON_SIDE(SIDE_POINTS)];
  const int point_count = find_wall_points(mesh, run->cavity ? 2 : 0.6, face_boundary, points);

  const Boundary boundaries[] = {
      {.name = run->name ? run->name : "none", .type = run->name ? ADIABATIC_WALL : FARFIELD},
      {.name = "outer", .type = FARFIELD}};
  const Problem problem = {gas,
                           .has_freestream = run->name != NULL,
                           .freestream = {1, 1, [FLOW_PRESSURE] = 20},
                           .length = 1,
                           .boundary_count = 2,
                           .boundaries = boundaries,
                           .face_boundary = face_boundary};
  const Projected projected = {
      run->flow, {mesh, gas, ORDER, implicit, .read = read_projected, .context = &projected}};
  const SolverSettings settings = {
      .space.order = ORDER, .tableau = &(Tableau){.name = "ars343"}, .steady = run->steady};
  const RecorderSetup setup = {.folder = folder->path,
                               .solution = &projected.solution,
                               .problem = &problem,
                               .settings = &settings,
                               .plan = &(Plan){.explicit_step = 0.001, .quadrature = 9},
                               .case_name = run->name,
                               .case_text = run->name,
                               .threads = 1,
                               .started = clock_seconds(),
                               .probe_count = run->name && !run->cavity,
                               .probes = &(Probe){run->name, {2, 1}},
                               .integral_count = run->name != NULL,
                               .integrals = &(Integral){run->name, .evaluate = give_pressure}};
  StrakeError error;
  Recorder *recorder;
  assert_ok(recorder_open(&setup, &recorder, &error));
  if (run->steps) record(run, recorder, points, point_count);
  recorder_close(recorder);
  mesh_destroy(mesh);
}
