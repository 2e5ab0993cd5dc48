/* A field put together from a section's expressions, what they default to, and a callback. */
#ifndef STRAKE_CASE_BUILDERS_LAYERED_FIELD_H
#define STRAKE_CASE_BUILDERS_LAYERED_FIELD_H

#include "case/builders/builder.h"

/* Later members overwrite earlier ones or, in a sum, add to them. */
typedef struct {
  int count;
  bool sum;
  const char *keys[BOUNDARY_VALUES]; /* by value */
  Sign signs[BOUNDARY_VALUES];
  double fixed[BOUNDARY_VALUES]; /* NaN: something later must give this value */
  Field base;                    /* the first FLOW_VALUES values; may be absent */
  Expression parts[BOUNDARY_VALUES];
  bool read_already[BOUNDARY_VALUES]; /* the caller has set or left out those parts */
  Field callback;
} LayeredField;

/* Gives the field's values the keys of a list, but for those that this dimension lacks. */
void layered_field_name(LayeredField *layered, const char *const *keys);

/* Holds a flow, and with BOUNDARY_VALUES the wall temperature. Its defaults are the free
 * stream where the case has one; otherwise velocity is zero and the others are missing. */
LayeredField layered_field_of_flow(const Problem *problem, int count);

/* Reads the section's expressions into `layered` and gives its field, which holds a kept copy.
 * The section may be NULL. Refuses a value that nothing gives. */
StrakeStatus layered_field_read(Builder *builder, const Section *section, LayeredField *layered,
                                Field *field);

#define DEPENDS_ON_TIME                                                                            \
  "this depends on t, so the flow has no steady state; remove t, or set steady = false"

/* Refuses, in a steady run, a field whose expressions, base or array callback depend on time. */
StrakeStatus layered_field_check_steady(Builder *builder, const Section *section,
                                        const Field *field);

/* These check the values at time zero: in every element, and on some boundary faces. */
StrakeStatus layered_field_check_elements(Builder *builder, const Section *section,
                                          const Field *field);
StrakeStatus layered_field_check_faces(Builder *builder, const Section *section, const Field *field,
                                       const int *faces, int count);

#endif
