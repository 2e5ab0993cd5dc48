#include "krylov/side_view.h"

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
