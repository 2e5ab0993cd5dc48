#include "time/stage_weights.h"

#include <math.h>

static bool ends_on_last_stage(const Tableau *tableau) {
  for (int j = 0; j < tableau->stages; j++) {
    if (fabs(tableau->explicit_b[j] - tableau->explicit_a[tableau->stages - 1][j]) > 1e-15) {
      return false;
    }
  }
  return true;
}

int explicit_evaluations_per_step(const Tableau *tableau) {
  return tableau->stages - ends_on_last_stage(tableau);
}

/* Rewrites the first `known` terms of a row in the D, and then solves the row for the next k.
 * k[j] = sum over m of inverse[j][m] D[m]. */
static void eliminate(const double *row, int known, int stage, double (*inverse)[MAX_STAGES + 1],
                      double *part) {
  for (int m = 0; m < stage; m++) {
    for (int j = 0; j < known; j++) part[m] += row[j] * inverse[j][m];
    if (row[known] != 0) inverse[known][m] = -part[m] / row[known];
  }
  if (row[known] != 0) inverse[known][stage] = 1 / row[known];
}

StageWeights stage_weights(const Tableau *tableau) {
  StageWeights weights = {.diagonal = tableau->implicit_a[1][1],
                          .ends_on_last_stage = ends_on_last_stage(tableau)};
  double explicit_inverse[MAX_STAGES][MAX_STAGES + 1] = {0};
  double implicit_inverse[MAX_STAGES][MAX_STAGES + 1] = {{1}};
  for (int i = 1; i <= tableau->stages; i++) {
    const double *row = i < tableau->stages ? tableau->explicit_a[i] : tableau->explicit_b;
    eliminate(row, i - 1, i, explicit_inverse, weights.explicit_part[i]);
    weights.explicit_rate[i] = row[i - 1];
    if (i == tableau->stages) break;
    eliminate(tableau->implicit_a[i], i, i, implicit_inverse, weights.implicit_part[i]);
    weights.uses_first_rate = weights.uses_first_rate || tableau->implicit_a[i][0] != 0;
  }
  return weights;
}
