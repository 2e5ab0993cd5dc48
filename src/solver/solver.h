/* A flow on a mesh, and the means to advance it. Knows no files.
 * On several ranks, calls are collective and failures are agreed, unless marked local. */
#ifndef STRAKE_SOLVER_SOLVER_H
#define STRAKE_SOLVER_SOLVER_H

#include "dg/sizes.h"
#include "dg/wall_point.h"
#include "mesh/mesh.h"
#include "physics/problem.h"
#include "solver/settings.h"
#include "split/plan.h"
#include "time/effort.h"

typedef struct Solver Solver;

/* The split and step that solver_create would take, without building the solver. */
StrakeStatus solver_plan(const Mesh *mesh, const Problem *problem, const SolverSettings *settings,
                         Plan *plan, StrakeError *error);

/* Starts from problem->initial at time zero. The inputs must outlive the solver. On several
 * ranks the mesh is each one's share, and the settings have a forecast. */
StrakeStatus solver_create(const Mesh *mesh, const Problem *problem, const SolverSettings *settings,
                           const Ranks *ranks, int threads, Solver **result, StrakeError *error);
void solver_destroy(Solver *solver);

/* With the coefficients, all that a restart needs to go on as the unbroken run would. */
typedef struct {
  double time; /* in a steady run, the iteration count */
  long steps;
  double step;       /* the last one taken */
  double target;     /* the step that stability allows; 0: work it, and the next, out afresh */
  double allowed;    /* the step that accuracy allows, if that is shorter; else 0 */
  double throttle;   /* the share of the stable step in use; in a steady run, the Courant number */
  double ceiling;    /* the most that the throttle may grow back to; 0: not set */
  long review_at;    /* the step count at which the target is next looked at */
  long primal_until; /* the step count up to which HDG-IP stands in for HDG-MX */
  long
      explicit_until; /* the same for explicit cells, in place of all that Newton's method solves */
  long changed_at;    /* the step count at which `allowed` last changed */
  double variation[SIZE_KINDS], spatial_error; /* of the flow, against which errors are measured */
  double last_error;  /* relative to that, and over the step to the power of the order */
  double damping;     /* the share of that estimate which damping last left */
  double planned_for; /* the accurate step for which the split was planned again; or 0 */
  double weighed_for; /* the last for which that was considered; or 0 */
  double strayed_to;  /* the accurate step when last looked at, if that was far from it; or 0 */
  double first_residual, residual; /* steady runs */
  double initial_totals[VARIABLES];
  bool met_shock, capturing;
  double thickening; /* of dg/space.h */
} SolverProgress;

/* Local. */
const SolverProgress *solver_progress(const Solver *solver);
const Effort *solver_effort(const Solver *solver);
const Plan *solver_get_plan(const Solver *solver);
const bool *solver_implicit_flags(const Solver *solver); /* for every element of the mesh */
bool solver_converged(const Solver *solver);             /* a steady run has met its tolerance */

/* What has set `met_shock` or `capturing` since the last call, as a clause or NULL, and when. */
typedef struct {
  const char *cause;
  double time;
  bool frozen; /* the news is that a steady run keeps its added viscosity from now on */
} ShockNews;
ShockNews solver_shock_news(Solver *solver);

/* The mean of the kinematic viscosity that shock capturing adds in an owned element. */
double solver_added_viscosity(const Solver *solver, int element);

/* Takes one step, never past `stop`, and lands on it exactly. An automatic step divides the way
 * there evenly. A recovery may return to an earlier state, so the step count can fall: drop what
 * was recorded from that count on. After a failure the solver holds its last good state.
 * A steady run takes one iteration and ignores `stop`. */
StrakeStatus solver_step(Solver *solver, double stop, StrakeError *error);

/* Bisects for the largest stable step from the present state, which it leaves as it was. */
StrakeStatus solver_stable_step(Solver *solver, double *step, StrakeError *error);

/* One owned element's conserved variables in the basis of element/basis.h, as
 * [variable][mode] with shape_modes() modes. Local. */
void solver_read_element(const Solver *solver, int element, double *coefficients);
void solver_write_element(Solver *solver, int element, const double *coefficients);

/* Replaces the state by the projection of `conserved`, a field of VARIABLES values. Local. */
void solver_project(Solver *solver, const Field *conserved);

/* Ends a change of state by the two calls above: checks the state and goes on from `progress`. */
StrakeStatus solver_resume(Solver *solver, const SolverProgress *progress, const Effort *effort,
                           StrakeError *error);

/* What the solver remembers of earlier steps, as a record for each element; most are empty. The
 * owner reads a record. To bring them back, resume with the same split, write the record of every
 * element that is held, ghosts too, and recall. All but the last are local. */
int solver_memory_size(const Solver *solver, int element);
void solver_read_memory(const Solver *solver, int element, double *values);
void solver_write_memory(Solver *solver, int element, const double *values);
StrakeStatus solver_recall(Solver *solver, StrakeError *error);

/* What nonreflecting outlets remember, as a record for each owned element; most are empty. Each
 * returns its length, and `values` may be NULL to ask for that alone. Write them between the flow
 * and solver_resume, or else the outlets start afresh from the flow. Local. */
int solver_read_outlets(const Solver *solver, int element, double *values);
int solver_write_outlets(Solver *solver, int element, const double *values);

/* The integrals of the conserved variables. */
void solver_totals(const Solver *solver, double totals[VARIABLES]);

/* The L2 norm of each conserved variable's difference from problem->exact. */
void solver_errors(const Solver *solver, double errors[VARIABLES]);

/* The loads at this rank's wall points, in a fixed order; valid until the next call. */
const WallPoint *solver_wall_points(Solver *solver, int *count);

#endif
