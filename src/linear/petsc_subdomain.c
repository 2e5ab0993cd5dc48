#include "linear/petsc_subdomain.h"

#ifdef STRAKE_MPI

/* The iterative solver is for systems whose complete factors may not fit. */
static const double MOST_COMPLETE_BYTES = 1e9;

void subdomain_release(Subdomain *subdomain) {
  block_lu_release(&subdomain->lu);
  arena_release(&subdomain->arena);
  subdomain->matrix = (BlockMatrix){0};
}

void subdomain_strengthen(Subdomain *subdomain) {
  subdomain_release(subdomain);
  subdomain->strengthened = true;
}

static StrakeStatus analyse(Subdomain *subdomain, int nodes, int block, const PetscInt *row_start,
                            const PetscInt *column) {
  Arena *arena = &subdomain->arena;
  BlockMatrix *matrix = &subdomain->matrix;
  const size_t size = (size_t)nodes * block;
  *matrix = (BlockMatrix){.nodes = nodes, .block = block};
  ALLOCATE(arena, matrix->row_start, nodes + 1, NULL);
  ALLOCATE(arena, matrix->column, row_start[nodes], NULL);
  ALLOCATE(arena, subdomain->ones.row, size, NULL);
  for (int i = 0; i <= nodes; i++) matrix->row_start[i] = (int)row_start[i];
  for (int k = 0; k < row_start[nodes]; k++) matrix->column[k] = (int)column[k];
  for (size_t i = 0; i < size; i++) subdomain->ones.row[i] = 1;
  subdomain->ones.column = subdomain->ones.row;
  if (subdomain->strengthened) {
    TRY(block_lu_create(arena, matrix, subdomain->threads, &subdomain->lu, NULL));
    const double bytes = (double)subdomain->lu.layout.blocks * block * block * sizeof(float);
    if (bytes <= MOST_COMPLETE_BYTES) return STRAKE_OK;
  }
  return block_lu_create_incomplete(arena, matrix, subdomain->threads, &subdomain->lu, NULL);
}

static PetscErrorCode read_pattern(Subdomain *subdomain, Mat matrix) {
  PetscInt nodes, block;
  const PetscInt *row_start, *column;
  PetscBool done;
  PetscCall(MatGetBlockSize(matrix, &block));
  PetscCall(MatGetRowIJ(matrix, 0, PETSC_FALSE, PETSC_TRUE, &nodes, &row_start, &column, &done));
  PetscCheck(done, PETSC_COMM_SELF, PETSC_ERR_SUP, "the subdomain's matrix has no pattern");
  const StrakeStatus status = analyse(subdomain, (int)nodes, (int)block, row_start, column);
  if (status != STRAKE_OK) subdomain_release(subdomain);
  PetscCall(
      MatRestoreRowIJ(matrix, 0, PETSC_FALSE, PETSC_TRUE, &nodes, &row_start, &column, &done));
  return status == STRAKE_OK ? 0 : PETSC_ERR_MEM;
}

static PetscErrorCode apply(PC shell, Vec right, Vec solution) {
  const Subdomain *subdomain;
  double *values;
  PetscCall(PCShellGetContext(shell, &subdomain));
  PetscCall(VecCopy(right, solution));
  PetscCall(VecGetArray(solution, &values));
  block_lu_solve(&subdomain->lu, values);
  return VecRestoreArray(solution, &values);
}

PetscErrorCode subdomain_factor(Subdomain *subdomain, PC schwarz, bool *regular) {
  KSP *inner;
  PC shell;
  Mat matrix;
  PetscCall(PCASMGetSubKSP(schwarz, NULL, NULL, &inner));
  PetscCall(KSPGetPC(*inner, &shell));
  PetscCall(PCSetType(shell, PCSHELL));
  PetscCall(PCShellSetContext(shell, subdomain));
  PetscCall(PCShellSetApply(shell, apply));
  PetscCall(PCShellSetName(shell, subdomain->strengthened ? "block LU" : "block ILU(0)"));

  PetscCall(PCGetOperators(shell, NULL, &matrix));
  if (!subdomain->matrix.row_start) PetscCall(read_pattern(subdomain, matrix));
  PetscCall(MatSeqBAIJGetArray(matrix, &subdomain->matrix.values));
  const StrakeStatus status =
      block_lu_factor(&subdomain->lu, &subdomain->matrix, &subdomain->ones, SINGLE_PRECISION, NULL);
  PetscCall(MatSeqBAIJRestoreArray(matrix, &subdomain->matrix.values));
  *regular = status == STRAKE_OK;
  return status == STRAKE_FAILURE ? PETSC_ERR_MEM : 0;
}

#endif
