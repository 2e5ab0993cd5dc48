/* GMRES with additive Schwarz and block ILU, or MUMPS, or whatever the user's options choose. */
#include "linear/back_end.h"

#ifdef STRAKE_MPI

#include "linear/petsc_session.h"
#include "linear/petsc_system.h"

#include <float.h>
#include <petscksp.h>

/* A Newton correction from a kept Jacobian needs few digits; a steady run's needs more. */
static const struct {
  double tolerance;
  int restart;
} KRYLOV[] = {[SINGLE_PRECISION] = {1e-4, 40}, [DOUBLE_PRECISION] = {1e-7, 200}};
enum { MOST_ITERATIONS = 2000 };

typedef struct {
  PetscSession session;
  PetscSystem system; /* stays empty when no rank has a node */
  KSP krylov;
  bool direct, options_checked;
  bool has_failed; /* PETSc's factorisations remember that, so the next starts afresh */
} PetscSolver;

static PetscErrorCode renew_krylov(PetscSolver *solver) {
  PetscCall(KSPDestroy(&solver->krylov));
  PC preconditioner;
  PetscCall(KSPCreate(ranks_communicator(solver->session.ranks), &solver->krylov));
  PetscCall(KSPSetOperators(solver->krylov, solver->system.matrix, solver->system.matrix));
  PetscCall(KSPSetTolerances(solver->krylov, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT,
                             MOST_ITERATIONS));
  PetscCall(KSPSetType(solver->krylov, solver->direct ? KSPPREONLY : KSPGMRES));
  PetscCall(KSPGetPC(solver->krylov, &preconditioner));
  PetscCall(PCSetType(preconditioner, solver->direct ? PCLU : PCASM));
  if (solver->direct) PetscCall(PCFactorSetMatSolverType(preconditioner, MATSOLVERMUMPS));
  /* From the right, the tolerance is on the true residual, however poor the preconditioner. */
  if (!solver->direct && !petsc_session_has_option(&solver->session, "-ksp_type"))
    PetscCall(KSPSetPCSide(solver->krylov, PC_RIGHT));
  return KSPSetFromOptions(solver->krylov);
}

static PetscErrorCode set_up(PetscSolver *solver, const BlockMatrix *matrix,
                             const LinearSettings *settings) {
  double nodes = matrix->nodes;
  ranks_sum(settings->ranks, &nodes, 1);
  if (nodes == 0) return 0;
  PetscCall(petsc_system_create(matrix, settings, &solver->system));
  return renew_krylov(solver);
}

static StrakeStatus create(void *state, const BlockMatrix *matrix, const LinearSettings *settings,
                           StrakeError *error) {
  PetscSolver *solver = state;
  solver->direct = settings->method == LINEAR_DIRECT;
  TRY(petsc_session_open(&solver->session, settings->ranks, settings->options, error));
  petsc_session_enter(&solver->session);
  return petsc_session_leave(&solver->session, set_up(solver, matrix, settings), error);
}

static void release(void *state) {
  PetscSolver *solver = state;
  if (solver->system.part && PetscInitializeCalled) {
    petsc_session_enter(&solver->session);
    KSPDestroy(&solver->krylov);
    petsc_system_release(&solver->system);
    petsc_session_leave(&solver->session, 0, NULL);
  }
  petsc_session_close(&solver->session);
}

static PetscErrorCode set_accuracy(PetscSolver *solver, Precision precision) {
  if (!petsc_session_has_option(&solver->session, "-ksp_rtol"))
    PetscCall(KSPSetTolerances(solver->krylov, KRYLOV[precision].tolerance, PETSC_DEFAULT,
                               PETSC_DEFAULT, PETSC_DEFAULT));
  if (!petsc_session_has_option(&solver->session, "-ksp_gmres_restart"))
    PetscCall(KSPGMRESSetRestart(solver->krylov, KRYLOV[precision].restart));
  return 0;
}

/* The largest residual of a system whose right-hand side is of size 1 and has no pattern. */
static PetscErrorCode solve_trial(PetscSolver *solver, double *residual) {
  const PetscSystem *system = &solver->system;
  PetscCall(VecSetRandom(system->right, NULL));
  PetscCall(VecShift(system->right, -0.5));
  PetscCall(KSPSolve(solver->krylov, system->right, system->solution));
  PetscCall(VecScale(system->solution, -1));
  PetscCall(MatMultAdd(system->matrix, system->solution, system->right, system->right));
  PetscCall(VecNorm(system->right, NORM_INFINITY, residual));
  ranks_max(system->ranks, residual, 1);
  return 0;
}

typedef struct {
  bool regular, out_of_room;
} Factoring;

static PetscErrorCode precondition(PetscSolver *solver, Precision precision, Factoring *outcome) {
  PetscCall(petsc_system_assemble(&solver->system, &outcome->regular));
  if (!outcome->regular) return 0;
  PC preconditioner;
  PCFailedReason reason;
  if (solver->has_failed) PetscCall(renew_krylov(solver));
  PetscCall(set_accuracy(solver, precision));
  /* Without this, PETSc would put off the new factorisation, and its failure, until a solve. */
  PetscCall(KSPSetOperators(solver->krylov, solver->system.matrix, solver->system.matrix));
  PetscCall(KSPSetUp(solver->krylov));
  PetscCall(KSPSetUpOnBlocks(solver->krylov));
  PetscCall(KSPGetPC(solver->krylov, &preconditioner));
  PetscCall(PCGetFailedReasonRank(preconditioner, &reason));
  double failures[2] = {reason != PC_NOERROR, reason == PC_FACTOR_OUTMEMORY};
  ranks_sum(solver->session.ranks, failures, 2);
  *outcome = (Factoring){failures[0] == 0, failures[1] > 0};

  /* Some options are read only during a solve. */
  const bool check_options = solver->session.has_options && !solver->options_checked;
  if (!outcome->regular || !(solver->direct || check_options)) return 0;
  double residual;
  PetscCall(solve_trial(solver, &residual));
  if (solver->direct) outcome->regular = residual <= ACCEPTED_TRIAL_RESIDUAL;
  if (check_options) PetscCall(petsc_session_require_options_used(&solver->session));
  solver->options_checked = true;
  return 0;
}

static StrakeStatus factor(void *state, Precision precision, StrakeError *error) {
  PetscSolver *solver = state;
  if (!solver->system.matrix) return STRAKE_OK;
  Factoring outcome = {0};
  petsc_session_enter(&solver->session);
  const PetscErrorCode code = precondition(solver, precision, &outcome);
  TRY(petsc_session_leave(&solver->session, code, error));
  solver->has_failed = !outcome.regular;
  /* The room that MUMPS needs grows with its pivoting, so a smaller step may mend this too. */
  REQUIRE(!outcome.out_of_room, error, STRAKE_FLOW_FAILED,
          "the factorisation ran out of room; use a smaller step, more ranks, or [linear] options "
          "= -mat_mumps_icntl_14 100");
  REQUIRE(outcome.regular, error, STRAKE_FLOW_FAILED, SINGULAR_SYSTEM);
  return STRAKE_OK;
}

typedef struct {
  bool finite;
  KSPConvergedReason reason;
  PetscInt iterations;
} Solving;

/* The right-hand side is brought to size 1, clear of underflow and of absolute tolerances. */
static PetscErrorCode iterate(PetscSolver *solver, double *vector, Solving *outcome) {
  PetscSystem *system = &solver->system;
  double unit;
  PetscCall(petsc_system_put_right(system, vector));
  PetscCall(VecNorm(system->right, NORM_1, &unit));
  unit += DBL_MIN;
  outcome->finite = scaling_from_sizes(1, &unit);
  if (!outcome->finite) return 0;
  PetscCall(VecScale(system->right, unit));
  PetscCall(VecSet(system->solution, 0));
  PetscCall(KSPSolve(solver->krylov, system->right, system->solution));
  PetscCall(KSPGetConvergedReason(solver->krylov, &outcome->reason));
  PetscCall(KSPGetIterationNumber(solver->krylov, &outcome->iterations));
  PetscCall(VecScale(system->solution, 1 / unit));
  return petsc_system_get_solution(system, vector);
}

static StrakeStatus solve(void *state, double *vector, long *iterations, StrakeError *error) {
  PetscSolver *solver = state;
  if (!solver->system.matrix) return STRAKE_OK;
  Solving outcome = {0};
  petsc_session_enter(&solver->session);
  TRY(petsc_session_leave(&solver->session, iterate(solver, vector, &outcome), error));
  if (iterations && !solver->direct) *iterations += outcome.iterations;
  solver->has_failed |= outcome.reason < 0;
  REQUIRE(outcome.finite, error, STRAKE_FLOW_FAILED, RESIDUAL_NOT_FINITE);
  REQUIRE(outcome.reason > 0, error, STRAKE_FLOW_FAILED,
          "the linear solver did not converge in %ld iterations (%s); use a smaller step, "
          "[linear] solver = direct, or other [linear] options",
          (long)outcome.iterations, KSPConvergedReasons[outcome.reason]);
  return STRAKE_OK;
}

const LinearBackEnd PETSC_BACK_END = {sizeof(PetscSolver), create, factor, solve, release};

#endif
