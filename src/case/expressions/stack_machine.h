/* The stack machine behind expressions, and its operators and functions. */
#ifndef STRAKE_CASE_EXPRESSIONS_STACK_MACHINE_H
#define STRAKE_CASE_EXPRESSIONS_STACK_MACHINE_H

#include "case/expressions/expression.h"

enum { MACHINE_STACK = 256 };

typedef enum {
  PUSH_NUMBER,
  PUSH_VARIABLE,
  APPLY_UNARY,
  APPLY_BINARY,
  APPLY_CHAINED, /* a, b become binary(a, b), b: one link of 0 < x < 1 */
  APPLY_CHOICE,
} Action;

typedef struct Instruction {
  Action action;
  union {
    double number;
    int variable;
    double (*unary)(double);
    double (*binary)(double, double);
  };
} Instruction;

int instruction_inputs(Instruction instruction);
int instruction_outputs(Instruction instruction);

/* Loosest first. */
typedef enum {
  BINDS_OR,
  BINDS_AND,
  BINDS_COMPARISON,
  BINDS_SUM,
  BINDS_PRODUCT,
  BINDS_POWER
} Binding;

typedef struct {
  const char *symbol;
  Binding binding;
  double (*apply)(double, double);
} BinaryOperator;

/* The binary operator that `text` starts with, or NULL. */
const BinaryOperator *operator_at(const char *text);

typedef struct {
  const char *name;
  Instruction instruction;
  bool variadic; /* takes two or more arguments */
} Function;

const Function *function_at(int index); /* NULL past the last */

double machine_negate(double a);
double machine_not(double a);
double machine_and(double a, double b);

#endif
