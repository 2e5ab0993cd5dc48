#include "linear/linear_solver.h"

#include "linear/back_end.h"

#include <stdlib.h>
#include <string.h>

struct LinearSolver {
  const LinearBackEnd *back_end;
  bool factored;
  max_align_t state[];
};

static StrakeStatus choose_back_end(const LinearSettings *settings, const LinearBackEnd **back_end,
                                    StrakeError *error) {
  const char *options = settings->options ? settings->options : "";
  const bool has_options = options[strspn(options, " \t\n")] != '\0';
  const bool alone = ranks_count(settings->ranks) == 1;
  REQUIRE(!(alone && has_options && settings->method == LINEAR_DIRECT), error, STRAKE_BAD_INPUT,
          "[linear] options are for PETSc, which solver = direct does not use on one rank; set "
          "solver = petsc or remove them");
  *back_end = &DIRECT_BACK_END;
  if (alone && !has_options && settings->method != LINEAR_PETSC) return STRAKE_OK;
#ifdef STRAKE_MPI
  *back_end = &PETSC_BACK_END;
  return STRAKE_OK;
#else
  return FAIL(error, STRAKE_BAD_INPUT,
              "[linear] solver = petsc and [linear] options need a build with PETSc; run `make "
              "MPI=1` and use build-mpi/strake, or remove them");
#endif
}

StrakeStatus linear_solver_create(const BlockMatrix *matrix, const LinearSettings *settings,
                                  LinearSolver **solver, StrakeError *error) {
  *solver = NULL;
  const LinearBackEnd *back_end;
  TRY(choose_back_end(settings, &back_end, error));
  LinearSolver *made = calloc(1, sizeof *made + back_end->state_bytes);
  StrakeStatus status = made ? STRAKE_OK : FAIL(error, STRAKE_FAILURE, "out of memory");
  status = ranks_agree(settings->ranks, status, error);
  if (!made) return status;
  made->back_end = back_end;
  if (status == STRAKE_OK) status = back_end->create(made->state, matrix, settings, error);
  if (status == STRAKE_OK)
    *solver = made;
  else
    linear_solver_destroy(made);
  return status;
}

void linear_solver_destroy(LinearSolver *solver) {
  if (solver) solver->back_end->release(solver->state);
  free(solver);
}

StrakeStatus linear_solver_factor(LinearSolver *solver, Precision precision, StrakeError *error) {
  const StrakeStatus status = solver->back_end->factor(solver->state, precision, error);
  solver->factored = status == STRAKE_OK;
  return status;
}

StrakeStatus linear_solver_solve(LinearSolver *solver, double *vector, long *iterations,
                                 StrakeError *error) {
  REQUIRE(solver->factored, error, STRAKE_FAILURE,
          "the implicit system has no factors to solve with");
  return solver->back_end->solve(solver->state, vector, iterations, error);
}
