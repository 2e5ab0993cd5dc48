/* Strake: high-order compressible flow, implicit in thin cells and explicit elsewhere.
 *
 * Every call that can fail returns a StrakeStatus and fills `error`, which may be NULL. The library
 * never prints, exits or handles signals. Use each handle from one thread at a time.
 *
 * A case's mesh gives it a dimension D, 2 or 3. A position or a force has D values, and a flow has
 * D + 2: density, velocity and pressure. All are in the case's own units. Callbacks, and calls that
 * pass such arrays, refuse a 3D case unless the options have max_dimension = 3.
 *
 * Under MPI every rank makes the same calls and gets the same results and errors. */
#ifndef STRAKE_STRAKE_H
#define STRAKE_STRAKE_H

#include "strake/status.h"

#include <stdbool.h>
#include <stddef.h>

#ifdef __GNUC__
#define STRAKE_API __attribute__((visibility("default")))
#else
#define STRAKE_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- The process ---- */

STRAKE_API const char *strake_version(void);

/* Always 2: the D of every array that a program gets unless it sets max_dimension. */
STRAKE_API int strake_dimension(void);

/* Start and end MPI, unless the host program did. They do nothing in a build without MPI, and a
 * program for one process need not call them. `rank` and `rank_count` may be NULL. */
STRAKE_API StrakeStatus strake_start(int *rank, int *rank_count, StrakeError *error);
STRAKE_API void strake_finish(void);

/* ---- Cases: what to solve ---- */

typedef struct StrakeCase StrakeCase;

/* An empty case, or one from a case file. */
STRAKE_API StrakeStatus strake_case_create(StrakeCase **description, StrakeError *error);
STRAKE_API StrakeStatus strake_case_read(const char *path, StrakeCase **description,
                                         StrakeError *error);
STRAKE_API void strake_case_destroy(StrakeCase *description);

/* From the bytes of a case file. `path` names them in messages, and other paths are relative to it;
 * with NULL, to the working directory. */
STRAKE_API StrakeStatus strake_case_parse(const char *text, size_t size, const char *path,
                                          StrakeCase **description, StrakeError *error);

/* Takes "SECTION.KEY=VALUE", as `--set` does; an empty value removes the key. Names are checked
 * here, and values when the case is used. */
STRAKE_API StrakeStatus strake_case_set(StrakeCase *description, const char *assignment,
                                        StrakeError *error);

/* The text of "SECTION.KEY", valid until the case changes; NULL if the case does not give it. */
STRAKE_API StrakeStatus strake_case_get(const StrakeCase *description, const char *name,
                                        const char **value, StrakeError *error);

/* The "SECTION.KEY" of each key that the case gives, a line for each. Release it with free(). */
STRAKE_API StrakeStatus strake_case_keys(const StrakeCase *description, char **names,
                                         StrakeError *error);

/* D, from the case's present keys and its mesh file. A file that cannot be read gives 2. */
STRAKE_API StrakeStatus strake_case_dimension(const StrakeCase *description, int *dimension,
                                              StrakeError *error);

/* A function of position and time, called from one thread at a time. Its context must outlive
 * every simulation of the case. In the calls below, a NULL field removes an earlier one, and a
 * field that is not `unsteady` may be evaluated once and kept. */
typedef void (*StrakeField)(void *context, const double *position, double time, double *values);

/* Writes a flow, in place of [initial]. */
STRAKE_API StrakeStatus strake_case_set_initial(StrakeCase *description, StrakeField field,
                                                void *context, StrakeError *error);

/* For the section [boundary NAME], which gives the type. The values are a flow and then a wall's
 * temperature or heat flux. A total-inflow has its direction (zero for the inward normal) as the
 * velocity, then its total pressure and temperature. On entry the values hold the section's own, so
 * write only those that differ. */
STRAKE_API StrakeStatus strake_case_set_boundary(StrakeCase *description, const char *name,
                                                 StrakeField field, void *context, bool unsteady,
                                                 StrakeError *error);

/* Writes D + 2 rates per volume (mass, momentum, energy), zero on entry and added to [source]. */
STRAKE_API StrakeStatus strake_case_set_source(StrakeCase *description, StrakeField field,
                                               void *context, bool unsteady, StrakeError *error);

/* A field at many points in one call, from the thread that called the library. Each array has a row
 * for each point, with what a StrakeField has. Returning false fails the library's call with
 * STRAKE_FAILURE, and no field runs again in that call. */
typedef bool (*StrakeArrayField)(void *context, size_t count, const double *positions, double time,
                                 double *values);

/* The three above, for such fields. Either kind replaces the other. A steady case refuses one that
 * is `unsteady`. */
STRAKE_API StrakeStatus strake_case_set_initial_array(StrakeCase *description,
                                                      StrakeArrayField field, void *context,
                                                      StrakeError *error);
STRAKE_API StrakeStatus strake_case_set_boundary_array(StrakeCase *description, const char *name,
                                                       StrakeArrayField field, void *context,
                                                       bool unsteady, StrakeError *error);
STRAKE_API StrakeStatus strake_case_set_source_array(StrakeCase *description,
                                                     StrakeArrayField field, void *context,
                                                     bool unsteady, StrakeError *error);

/* ---- Options and progress ---- */

/* Later versions may add kinds; pass over those that you do not know. */
typedef enum {
  STRAKE_EVENT_START, /* strake_run is about to step; `text` is its first summary.json */
  STRAKE_EVENT_STEP,  /* a step is done; `text` is NULL */
  STRAKE_EVENT_NOTE,  /* `text` is a sentence for the user */
} StrakeEventKind;

/* Valid during the callback. Later versions may add members at the end. */
typedef struct {
  StrakeEventKind kind;
  const char *text;
  double time; /* in a steady run, the iteration count */
  long steps;
  double step;
  double residual; /* in a steady run, relative to the first; otherwise 0 */
  double fraction; /* of the way from the start of the flow to the end of this call, 0 to 1 */
} StrakeEvent;

/* Called on every rank. Returning false from a step event, on any rank, stops the stepping. In a
 * step event of strake_advance it may look at the simulation or save it, but not change it. */
typedef bool (*StrakeObserver)(void *context, const StrakeEvent *event);

/* Start from STRAKE_OPTIONS_INIT; `size` lets later versions add members. NULL means defaults. */
typedef struct {
  size_t size;
  int threads; /* for each rank; 0: as OpenMP allows, but 1 on several ranks unless OMP_NUM_THREADS
                */
  StrakeObserver observer;
  void *context;
  int max_dimension; /* 3: the program sizes its arrays by each case's D; 0 means 2 */
  /* 0: the observer hears of every step. Otherwise steps are left out, though not the last nor for
   * over 0.25 s, so that it takes about this share of the time at most. */
  double observer_share;
} StrakeOptions;

#define STRAKE_OPTIONS_INIT                                                                        \
  { sizeof(StrakeOptions), 0, NULL, NULL, 0, 0 }

/* ---- Simulations: a flow in memory ---- */

typedef struct StrakeSimulation StrakeSimulation;

/* The initial flow, at time zero. The case may be changed or destroyed afterwards. */
STRAKE_API StrakeStatus strake_create(const StrakeCase *description, const StrakeOptions *options,
                                      StrakeSimulation **simulation, StrakeError *error);
STRAKE_API void strake_destroy(StrakeSimulation *simulation);

/* D; 0 for a NULL simulation. */
STRAKE_API int strake_simulation_dimension(const StrakeSimulation *simulation);

/* Steps until `time`, landing on it exactly, or until the observer stops it. A steady case iterates
 * to its tolerance and ignores `time`. After a failure the last good state remains. */
STRAKE_API StrakeStatus strake_advance(StrakeSimulation *simulation, double time,
                                       StrakeError *error);

/* Changes the options' observer_share. */
STRAKE_API StrakeStatus strake_set_observer_share(StrakeSimulation *simulation, double share,
                                                  StrakeError *error);

/* NaN for a NULL simulation. */
STRAKE_API double strake_time(const StrakeSimulation *simulation);

/* The case's [time] end; NaN for a steady or NULL simulation. */
STRAKE_API double strake_end_time(const StrakeSimulation *simulation);

/* The flow at a position. One outside the mesh is bad input. */
STRAKE_API StrakeStatus strake_sample(StrakeSimulation *simulation, const double *position,
                                      double *flow, StrakeError *error);

/* The same for `count` rows of positions and flows, on the simulation's threads. If `inside` is not
 * NULL it gets a flag for each, and a position outside the mesh gives a row of NaN and no error. */
STRAKE_API StrakeStatus strake_sample_many(StrakeSimulation *simulation, size_t count,
                                           const double *positions, double *flows, bool *inside,
                                           StrakeError *error);

/* The whole flow, at each element's quadrature points of twice the order's degree. The arrays get
 * `count` rows: a position, a flow, the point's share of the volume, and its element, counted from
 * 0. Any output may be NULL, so ask for `count` first. Under MPI a rank gets its own elements. */
STRAKE_API StrakeStatus strake_solution(StrakeSimulation *simulation, size_t *count,
                                        double *positions, double *flows, double *weights,
                                        int *elements, StrakeError *error);

/* The force of the fluid on a wall (per unit depth in 2D), along the mesh's axes, with pressure
 * counted from the free stream's if there is one. `coefficients` gets D values, as in the result
 * files: drag, lift and in 3D side force. Either output may be NULL. */
STRAKE_API StrakeStatus strake_forces(StrakeSimulation *simulation, const char *wall, double *force,
                                      double *coefficients, StrakeError *error);

/* Replaces a checkpoint file atomically. */
STRAKE_API StrakeStatus strake_save(StrakeSimulation *simulation, const char *path,
                                    StrakeError *error);

/* Takes the flow and time from a checkpoint file or a result folder, of any order or mesh;
 * an extruded case also takes a 2D one. A failure leaves the simulation as it was, or says that it
 * could not. */
STRAKE_API StrakeStatus strake_load(StrakeSimulation *simulation, const char *path,
                                    StrakeError *error);

/* Bisects for the largest stable step from the present flow, which stays as it is. */
STRAKE_API StrakeStatus strake_stable_step(StrakeSimulation *simulation, double *step,
                                           StrakeError *error);

/* ---- The program's commands. Release each text with free(). ---- */

/* Runs a case to its end and fills a result folder, going on from `restart` unless that is NULL.
 * Earlier results there are an error, unless the run continues them or may `overwrite` them. A run
 * that the observer stops is `interrupted`, which is no error. `summary` may be NULL; otherwise it
 * gets the text of summary.json if there is one, even when the flow failed, or else NULL. */
STRAKE_API StrakeStatus strake_run(const StrakeCase *description, const StrakeOptions *options,
                                   const char *folder, const char *restart, bool overwrite,
                                   char **summary, StrakeError *error);

/* Checks a case and gives its split, step, memory and predicted speed-up, as JSON. */
STRAKE_API StrakeStatus strake_plan(const StrakeCase *description, char **json, StrakeError *error);

/* The same, for a 3D case with callbacks, which need the options' max_dimension. */
STRAKE_API StrakeStatus strake_plan_with(const StrakeCase *description,
                                         const StrakeOptions *options, char **json,
                                         StrakeError *error);

/* Checks a Gmsh file and describes it, as JSON or for a person. */
STRAKE_API StrakeStatus strake_describe_mesh(const char *path, bool json, char **text,
                                             StrakeError *error);

/* A commented case file for a Gmsh file. */
STRAKE_API StrakeStatus strake_starter_case(const char *mesh_path, char **text, StrakeError *error);

/* Writes report.html in a result folder, whose run may still be going. */
STRAKE_API StrakeStatus strake_report(const char *folder, StrakeError *error);

#ifdef __cplusplus
}
#endif

#endif
