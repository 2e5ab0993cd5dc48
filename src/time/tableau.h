/* Additive Runge-Kutta pairs, as data. */
#ifndef STRAKE_TIME_TABLEAU_H
#define STRAKE_TIME_TABLEAU_H

enum { MAX_STAGES = 6 };

/* Stage 0 is the old state in both parts. Every later implicit stage has the same diagonal entry,
 * the implicit weights equal the last row, and no explicit subdiagonal entry is zero. */
typedef struct {
  const char *name;
  int order, stages;
  double c[MAX_STAGES];
  double explicit_a[MAX_STAGES][MAX_STAGES], explicit_b[MAX_STAGES];
  double implicit_a[MAX_STAGES][MAX_STAGES], implicit_b[MAX_STAGES];
} Tableau;

/* NULL past the last; the first is the default. */
const Tableau *tableau_at(int index);
const Tableau *tableau_find(const char *name);

#endif
