#include "dg/side_view.h"

#include <math.h>
#include <string.h>

static int list_row(const Reference *reference, int side, int row, ViewEntry *entries) {
  const int nodes = reference->face[side]->nodes;
  double seen[2][MAX_MODES];
  int count = 0;
  reference_side_basis(reference, side, row % nodes, seen[0], seen[1]);
  for (int m = 0; m < reference->modes; m++) {
    if (seen[row / nodes][m] != 0) entries[count++] = (ViewEntry){m, seen[row / nodes][m]};
  }
  return count;
}

StrakeStatus side_view_create(Arena *arena, const Reference *reference, int side, int blocks,
                              SideView *view, StrakeError *error) {
  *view = (SideView){.rows = blocks * reference->face[side]->nodes, .modes = reference->modes};
  ALLOCATE(arena, view->start, view->rows + 1, error);
  for (int row = 0; row < view->rows; row++) {
    ViewEntry unused[MAX_MODES];
    view->start[row + 1] = view->start[row] + list_row(reference, side, row, unused);
  }
  ALLOCATE(arena, view->entries, view->start[view->rows], error);
  for (int row = 0; row < view->rows; row++)
    list_row(reference, side, row, view->entries + view->start[row]);
  return STRAKE_OK;
}

static double dot_of(const double *a, const double *b, int count) {
  double sum = 0;
  for (int i = 0; i < count; i++) sum += a[i] * b[i];
  return sum;
}

/* Makes row `count` a unit one that is normal to those before; false if nothing of it is left. */
static bool extend_basis(double *basis, int count, int modes) {
  static const double DEPENDENT = 1e-9;
  double *row = basis + (size_t)count * modes;
  const double given = sqrt(dot_of(row, row, modes));
  for (int i = 0; i < 2 * count; i++) { /* twice, against round-off */
    const double *other = basis + (size_t)(i % count) * modes;
    const double part = dot_of(row, other, modes);
    for (int m = 0; m < modes && part != 0; m++) row[m] -= part * other[m];
  }
  const double left = sqrt(dot_of(row, row, modes));
  for (int m = 0; m < modes; m++) row[m] /= left;
  return left > DEPENDENT * given;
}

static StrakeStatus orthonormalise(Arena *arena, Arena *scratch, SideView *view,
                                   StrakeError *error) {
  const int modes = view->modes;
  double *basis;
  int rows = 0, entries = 0;
  ALLOCATE(scratch, basis, (size_t)view->rows * modes, error);
  for (int row = 0; row < view->rows; row++) {
    memset(basis + rows * modes, 0, modes * sizeof *basis);
    for (int e = view->start[row]; e < view->start[row + 1]; e++)
      basis[rows * modes + view->entries[e].mode] = view->entries[e].weight;
    rows += extend_basis(basis, rows, modes);
  }
  for (int i = 0; i < rows * modes; i++) entries += basis[i] != 0;
  ALLOCATE(arena, view->entries, entries, error);
  view->rows = rows;
  for (int i = 0, listed = 0; i < rows * modes; i++) {
    if (basis[i] != 0) view->entries[listed++] = (ViewEntry){i % modes, basis[i]};
    view->start[i / modes + 1] = listed;
  }
  return STRAKE_OK;
}

StrakeStatus side_view_orthonormalise(Arena *arena, SideView *view, StrakeError *error) {
  Arena scratch = {0};
  const StrakeStatus status = orthonormalise(arena, &scratch, view, error);
  arena_release(&scratch);
  return status;
}

void side_view_read_lane(const SideView *view, const Lanes *from, int lane, int fields,
                         double *seen) {
  const int modes = view->modes;
  for (int first = 0; first < fields; first += VARIABLES, from += VARIABLES * modes) {
    for (int row = 0; row < view->rows; row++) {
      double sum[VARIABLES] = {0};
      for (int e = view->start[row]; e < view->start[row + 1]; e++) {
        const ViewEntry entry = view->entries[e];
        EACH(v, 0, VARIABLES) sum[v] += entry.weight * from[v * modes + entry.mode][lane];
      }
      EACH(v, 0, VARIABLES) *seen++ = sum[v];
    }
  }
}

void side_view_write_lane(const SideView *view, const double *seen, int lane, int fields,
                          Lanes *to) {
  const int modes = view->modes;
  for (int first = 0; first < fields; first += VARIABLES, to += VARIABLES * modes) {
    double sum[modes][VARIABLES];
    memset(sum, 0, sizeof sum);
    for (int row = 0; row < view->rows; row++, seen += VARIABLES) {
      for (int e = view->start[row]; e < view->start[row + 1]; e++) {
        const ViewEntry entry = view->entries[e];
        EACH(v, 0, VARIABLES) sum[entry.mode][v] += entry.weight * seen[v];
      }
    }
    for (int m = 0; m < modes; m++) {
      EACH(v, 0, VARIABLES) to[v * modes + m][lane] = sum[m][v];
    }
  }
}

void side_view_apply(const SideView *view, const double *coefficients, double *seen) {
  for (int v = 0; v < VARIABLES; v++, coefficients += view->modes) {
    for (int row = 0; row < view->rows; row++) {
      double sum = 0;
      for (int e = view->start[row]; e < view->start[row + 1]; e++)
        sum += view->entries[e].weight * coefficients[view->entries[e].mode];
      *seen++ = sum;
    }
  }
}

void side_view_subtract(const SideView *view, const double *columns, double *matrix) {
  const int size = VARIABLES * view->modes;
  for (int v = 0; v < VARIABLES; v++) {
    for (int row = 0; row < view->rows; row++, columns += size) {
      for (int e = view->start[row]; e < view->start[row + 1]; e++) {
        const ViewEntry entry = view->entries[e];
        double *target = matrix + (size_t)(v * view->modes + entry.mode) * size;
#pragma omp simd
        for (int i = 0; i < size; i++) target[i] -= entry.weight * columns[i];
      }
    }
  }
}
