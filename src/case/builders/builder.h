/* Turns a Case into a Setup: the shared state, typed access to values, and the stages. */
#ifndef STRAKE_CASE_BUILDERS_BUILDER_H
#define STRAKE_CASE_BUILDERS_BUILDER_H

#include "base/tuples.h"
#include "case/case.h"
#include "case/syntax/description.h"

typedef struct {
  const Case *description;
  Setup *setup;
  Arena *kept;   /* the set-up's arena */
  Arena scratch; /* released when the set-up is built */
  Scope scope;
  FootprintMaker make_footprint; /* may be NULL */
  struct Fact *last_fact;
  const char *told; /* on a share: the facts that are yet to be taken; else NULL */
  StrakeError *error;
} Builder;

/* A new set-up, filled by `stages`; NULL after a failure. `start` has the inputs, and any `share`
 * is given over. */
StrakeStatus builder_run(StrakeStatus (*stages)(Builder *), Builder start, Mesh *share,
                         Setup **setup, StrakeError *error);

/* A share comes from a case that has passed every check on the whole mesh. */
static inline bool builder_has_whole(const Builder *builder) {
  return !builder->told;
}

/* For a value that only the whole mesh can tell: it is kept there, and on a share it is replaced by
 * the one kept. Both must ask in the same order. */
StrakeStatus builder_fact(Builder *builder, void *value, size_t bytes);
#define FACT(builder, value) TRY(builder_fact(builder, &(value), sizeof(value)))

/* Gives every rank the facts of rank 0's set-up. Collective and agreed. */
StrakeStatus facts_tell(Arena *arena, const Ranks *ranks, const Setup *whole, const char **told,
                        StrakeError *error);

/* The stages, in order. Those before the mesh need none, so most mistakes are found at once. */
StrakeStatus build_constants(Builder *builder);
StrakeStatus build_gas(Builder *builder);
StrakeStatus build_method(Builder *builder);
StrakeStatus build_output(Builder *builder);
StrakeStatus build_mesh(Builder *builder);
void settle_area(Setup *setup);
StrakeStatus build_flow(Builder *builder);
StrakeStatus build_case_sources(Builder *builder, Field built_in); /* a part of that */
StrakeStatus build_boundaries(Builder *builder);
StrakeStatus build_split(Builder *builder);
StrakeStatus build_points(Builder *builder);
StrakeStatus build_integrals(Builder *builder);
StrakeStatus build_advice(Builder *builder);
StrakeStatus check_exact_is_periodic(Builder *builder);

static inline const Section *builder_section(const Builder *builder, const char *kind) {
  return section_find(builder->description->sections, kind);
}

/* Puts the place before the error's message: the key's line, or the section's when the key is NULL
 * or absent, or just the file when the section is NULL. */
void builder_place(const Builder *builder, const Section *section, const char *key);

#define REFUSE(builder, section, key, ...)                                                         \
  (error_write((builder)->error, STRAKE_BAD_INPUT, __VA_ARGS__),                                   \
   builder_place(builder, section, key), STRAKE_BAD_INPUT)

#define CHECK(condition, builder, section, key, ...)                                               \
  do {                                                                                             \
    if (!(condition)) return REFUSE(builder, section, key, __VA_ARGS__);                           \
  } while (0)

/* Passes a failure up with its place. */
#define TRY_AT(call, builder, section, key)                                                        \
  do {                                                                                             \
    const StrakeStatus placed_ = (call);                                                           \
    if (placed_ != STRAKE_OK) return builder_place(builder, section, key), placed_;                \
  } while (0)

typedef enum { ANY_NUMBER, NOT_NEGATIVE, POSITIVE } Sign;

/* Each of these leaves its output alone when the key is absent or `section` is NULL. */
StrakeStatus read_number(Builder *builder, const Section *section, const char *key, Sign sign,
                         double *value);
StrakeStatus read_integer(Builder *builder, const Section *section, const char *key, int least,
                          int most, int *value);
StrakeStatus read_flag(Builder *builder, const Section *section, const char *key, bool *value);
/* The index in `words`, which ends with NULL. A space or _ may stand for a hyphen. */
StrakeStatus read_keyword(Builder *builder, const Section *section, const char *key,
                          const char *const *words, int *index);
/* The items and numbers of a list are in scratch memory. */
StrakeStatus read_items(Builder *builder, const Section *section, const char *key, int *count,
                        char ***items);
StrakeStatus read_list(Builder *builder, const Section *section, const char *key, int *count,
                       double **values);
StrakeStatus read_tuple(Builder *builder, const Section *section, const char *key, int count,
                        double *values);
StrakeStatus read_for_each_axis(Builder *builder, const Section *section, const char *key,
                                double values[DIM]);
/* Of position, time and the variables in `others`. The code is kept with the set-up. */
StrakeStatus read_expression(Builder *builder, const Section *section, const char *key,
                             unsigned others, Expression *expression);

/* A list of such, of position and time, with one for each axis. */
StrakeStatus read_vector_field(Builder *builder, const Section *section, const char *key,
                               Expression parts[DIM]);

/* The value of one that uses no other variables. */
static inline double expression_at(const Expression *expression, const double position[DIM],
                                   double time) {
  double variables[EXPRESSION_VARIABLES];
  for (int d = 0; d < DIM; d++) variables[OF_X + d] = position[d];
  variables[OF_TIME] = time;
  return expression_evaluate(expression, variables);
}

static inline bool key_suits_dimension(const char *key) {
  return DIM == 3 || !keys_needs_3d(key);
}

/* The end of a message about something that a 2D case cannot have. */
#define NEEDS_3D                                                                                   \
  "is for 3D cases, and this mesh is 2D; remove it, or make the mesh 3D with [mesh] extrude"

/* Refuses a key that is not in `keys`, as one that `user` does not use. */
StrakeStatus allow_only(Builder *builder, const Section *section, const char *const *keys,
                        const char *user);

/* Refuses the two keys together. */
StrakeStatus allow_either(Builder *builder, const Section *section, const char *one,
                          const char *other);

/* A copy that is kept with the set-up; NULL stays NULL. */
StrakeStatus builder_keep_text(Builder *builder, const char *text, const char **copy);

#endif
