/* The [boundary NAME] sections, and the faces that they cover. */
#ifndef STRAKE_CASE_BUILDERS_CONDITIONS_H
#define STRAKE_CASE_BUILDERS_CONDITIONS_H

#include "case/builders/layered_field.h"

enum { PERIODIC = BOUNDARY_TYPES }; /* a type in a case, but no boundary to the solver */

typedef struct {
  const Section *section;
  int type;            /* a BoundaryType or PERIODIC */
  const char *partner; /* may be NULL */
  Field callback;
} Condition;

typedef struct {
  int count;
  Condition *items;
} Conditions;

/* Reads each section's type, and checks that its name means some boundary faces. */
StrakeStatus conditions_read(Builder *builder, Conditions *conditions);

/* Gives each face the index of its condition: -1 inside the mesh, or where there is none.
 * Refuses two different conditions on one face; of two that are alike, the first stands. */
StrakeStatus conditions_assign(Builder *builder, const Conditions *conditions, int *face_condition);

/* Joins all periodic faces, which renumbers the faces. */
StrakeStatus conditions_join(Builder *builder, const Conditions *conditions);

/* Sets the keys, defaults and direction of a total inflow's values. */
StrakeStatus total_inflow_read(Builder *builder, const Section *section, LayeredField *layered);

/* Refuses, on the whole mesh, total inflows that cannot take gas in; or notes them. */
StrakeStatus total_inflows_check(Builder *builder);

/* Notes a pressure that the boundary will not use. */
void advise_on_inflow(Setup *setup, const Condition *condition, const Boundary *boundary);

#endif
