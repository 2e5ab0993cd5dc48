#ifndef STRAKE_TIME_EFFORT_H
#define STRAKE_TIME_EFFORT_H

/* Work done so far, rejected steps included. */
typedef struct {
  long explicit_evaluations, implicit_stages, linear_solves, linear_iterations, factorizations;
  long rejected_steps;
  double explicit_seconds;  /* the explicit operator with its stage update */
  double residual_seconds;  /* the implicit residual, predictor and update */
  double assembly_seconds;  /* element Jacobians and condensation */
  double factoring_seconds; /* the global factorisation or preconditioner */
  double solve_seconds;     /* global and element solves */
  double stepping_seconds;  /* all of the above, and step control */
} Effort;

#endif
