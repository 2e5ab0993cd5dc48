/* A run with no solver: a flow given by a formula, stepped through a recorder. */
#ifndef STRAKE_TESTS_FAKE_RUN_H
#define STRAKE_TESTS_FAKE_RUN_H

#include "mesh/sources.h"
#include "output/files/files.h"
#include "output/histories/table.h"
#include "output/projection.h"
#include "output/recorder.h"

#include <cJSON.h>

/* The pressure and the shear along z times the normal, on a wall. */
typedef void LoadFormula(const double position[DIM], double time, double *pressure, double *shear);

enum { FAKE_WALL, FAKE_OTHER, FAKE_BOUNDARIES, FAKE_FACE_POINTS = 5 };

/* Holds pointers into itself. */
typedef struct {
  Arena arena;
  Mesh *mesh;
  FlowFormula *flow;
  LoadFormula *load;
  Boundary boundaries[FAKE_BOUNDARIES];
  Problem problem;
  SolverSettings settings;
  Plan plan;
  Solution solution;
  SolverProgress progress;
  Effort effort;
  WallPoint *points;
  RunState state;
  RecorderSetup setup;
  Recorder *recorder;
} FakeRun;

/* Curved cells: a ring or shell with radii 0.5 and 2, and a warped unit square or cube. The shell
 * has hexahedra, and the others every shape unless they are told. The cube has two cells along z.
 */
Mesh *fake_ring(int around, int geometric_order);
Mesh *fake_square(int cells, int geometric_order);
Mesh *fake_box(CellShapes shapes, int cells, int geometric_order);

/* Gives every element this order and moves its nodes, and makes all boundaries the wall. */
Mesh *fake_bend(Mesh *mesh, int order, void (*move)(int order, double position[DIM]));

/* Takes the mesh, whose group "wall" or "bottom" becomes FAKE_WALL. The free stream has density 1,
 * speed 1 along x and pressure 10. Every third element is implicit. */
void fake_start(FakeRun *run, Mesh *mesh, int order, const char *folder);
void fake_share(FakeRun *run, const Ranks *ranks, int ranks_used);
void fake_end(FakeRun *run);

/* Density and momentum are linear in space, and energy is too where the velocity is uniform:
 * density 2 + x/4 - y/8 + z/16, velocity (1 + sin(2 pi t), 1/2, 1/4), pressure 10 + x + 2y - z. */
FlowFormula fake_pulsing_flow;

/* Over the mesh: "mass" of the density, and "clock" of the time. */
enum { FAKE_INTEGRALS = 2 };
extern const Integral fake_integrals[FAKE_INTEGRALS];

/* Uneven steps of about 0.02. */
double fake_time(long steps);
void fake_move_to(FakeRun *run, long steps);

/* Records from the present step count to `steps`, with fields every 20 and checkpoints every 30. */
StrakeStatus fake_advance(FakeRun *run, long steps, StrakeError *error);
StrakeStatus fake_finish(FakeRun *run, StrakeError *error);

/* Opens the recorder to go on from a checkpoint, and moves to that. */
StrakeStatus fake_restart(FakeRun *run, const char *path, StrakeError *error);

Path scratch_folder(void);
void scratch_remove(const Path *folder);
char *file_text(Arena *arena, const char *folder, const char *name, size_t *size);
void put_file(const char *folder, const char *name, const void *data, size_t size);
bool file_exists(const char *folder, const char *name);
void assert_same_file(const char *folder, const char *other_folder, const char *name);
cJSON *read_summary(const char *folder);

/* At a path like "forces/wall/cd"; NULL and NaN where there is nothing. */
const cJSON *json_item(const cJSON *root, const char *path);
double json_number(const cJSON *root, const char *path);

#endif
