/* Arithmetic on numbers, constants and variables, compiled to the steps of a stack machine. */
#ifndef STRAKE_CASE_EXPRESSIONS_EXPRESSION_H
#define STRAKE_CASE_EXPRESSIONS_EXPRESSION_H

#include "base/arena.h"

#include <stdbool.h>

/* A constant may take the name of any but x, y and t, and then hides it. */
typedef enum {
  OF_X,
  OF_Y,
  OF_Z,
  OF_TIME,
  OF_DENSITY,
  OF_U,
  OF_V,
  OF_W,
  OF_PRESSURE,
  OF_TEMPERATURE,
  OF_MACH,
  OF_VORTICITY,
  OF_NX,
  OF_NY,
  OF_NZ,
  EXPRESSION_VARIABLES
} Variable;

/* Sets of variables, with a bit for each. */
enum {
  USES_POSITION = 7 << OF_X,
  USES_TIME = 1 << OF_TIME,
  USES_FLOW = (1 << OF_VORTICITY) - (1 << OF_DENSITY),
  USES_VORTICITY = 1 << OF_VORTICITY,
  USES_NORMAL = 7 << OF_NX,
};

/* Of the first in a set that is not empty. */
const char *variable_name(unsigned set);

typedef struct {
  const struct Instruction *code; /* NULL: absent */
  int length;
  unsigned uses;
  unsigned hidden; /* the variables whose names it uses for constants */
} Expression;

/* A name from [constants]. It may use other names, in any order, and variables. */
typedef struct {
  const char *name, *text;
  Expression expression;
  bool compiling;
} Definition;

/* Starts with only its first three members set. */
typedef struct {
  Arena *arena; /* holds compiled code */
  int count;
  Definition *definitions;
  const Definition *failed; /* the one whose own text an error is about, if any */
  unsigned suggested;       /* the variables that a misspelt name may be taken for */
  int nesting, operations;
} Scope;

/* Errors give the cause; the caller adds the place. */
StrakeStatus expression_compile(Scope *scope, const char *text, Expression *expression,
                                StrakeError *error);
StrakeStatus expression_define(Scope *scope, Definition *definition, StrakeError *error);
/* For a text that must be one finite number. */
StrakeStatus expression_number(Scope *scope, const char *text, double *value, StrakeError *error);

/* Allocates nothing and is safe from many threads. An invalid operation gives NaN, which
 * comparisons, min and max pass on. */
double expression_evaluate(const Expression *expression,
                           const double variables[EXPRESSION_VARIABLES]);

/* The same for `count` points, several times as fast. A variable in use has a value for each. */
void expression_evaluate_many(const Expression *expression,
                              const double *const variables[EXPRESSION_VARIABLES], int count,
                              double *values);

/* True for pi, x, y, t and the operators that are words. */
bool expression_reserves(const char *name);

#endif
