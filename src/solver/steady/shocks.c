/* Leads a steady run's shocks from thick to thin. */
#include "dg/shocks/added_viscosity.h"
#include "solver/capturing.h"
#include "solver/steady/parts.h"

/* The thickening falls by this factor after a whole correction above this Courant number. */
static const double THINNING = 0.6, THINNING_COURANT = 5;

/* Below the first it ends. Below the second it falls also when the run makes no progress. */
static const double LEAST_THICKENING = 0.01, SLIGHT_THICKENING = 0.05;

/* Without progress, a run above this share of its first residual thickens its shocks again. */
static const double STILL_RESIDUAL = 1e-3, RENEWED_THICKENING = 0.2;
enum { MOST_THICKENINGS = 2 };

/* Iterations without progress: at a slight thickening, and with none. */
enum { THINNING_PATIENCE = 8, PATIENCE = 24 };

static void set_thickening(Solver *solver, double thickening) {
  solver->progress.thickening = thickening;
  capturing_apply(solver);
  solver->steady->best = (Milestone){0};
}

/* A thin shock moves less than a node's spacing in an iteration. So shocks find their place while
 * they are thick, and grow thinner after each iteration that was nearly Newton's. */
static void thin_shocks(Solver *solver, Advance advance, long waited) {
  const double thickening = solver->progress.thickening;
  const bool settled = advance.share == 1 && solver->progress.step > THINNING_COURANT;
  solver->converged = false;
  if (settled || (thickening < SLIGHT_THICKENING && waited > THINNING_PATIENCE))
    set_thickening(solver, thickening < LEAST_THICKENING ? 0 : THINNING * thickening);
}

/* The sensor can flutter in a few cells for ever. Once all else is still, its viscosity is held. */
void steady_guide_shocks(Solver *solver, Advance advance) {
  const SolverProgress *progress = &solver->progress;
  Steady *steady = solver->steady;
  if (solver->space->capturing != CAPTURING_LIVE) return;
  added_viscosity_hold(solver->space, stepper_state(&solver->stepper));
  const long waited = steady->best.residual > 0 ? progress->steps - steady->best.steps : 0;
  if (progress->thickening > 0) {
    thin_shocks(solver, advance, waited);
    return;
  }
  if (solver->converged || waited <= PATIENCE) return;
  if (progress->residual < STILL_RESIDUAL * progress->first_residual) {
    capturing_freeze(solver);
    steady->best = (Milestone){0};
  } else if (steady->thickenings < MOST_THICKENINGS) {
    set_thickening(solver, RENEWED_THICKENING);
    steady->thickenings++;
  }
}
