#include "case/expressions/stack_machine.h"

#include "case/syntax/ascii.h"

#include <math.h>
#include <string.h>

static double truth(bool holds, double a, double b) {
  return isnan(a) || isnan(b) ? NAN : (double)holds;
}

#define BINARY(name, value)                                                                        \
  static double name(double a, double b) {                                                         \
    return value;                                                                                  \
  }
BINARY(add, a + b)
BINARY(subtract, a - b)
BINARY(multiply, (a * b))
BINARY(divide, a / b)
BINARY(power, b == 2 ? a * a : pow(a, b))
BINARY(modulo, a - b * floor(a / b))
BINARY(less, truth(a < b, a, b))
BINARY(at_most, truth(a <= b, a, b))
BINARY(greater, truth(a > b, a, b))
BINARY(at_least, truth(a >= b, a, b))
BINARY(equal, truth(a == b, a, b))
BINARY(unequal, truth(a != b, a, b))
BINARY(either, a != 0 && !isnan(a) ? 1 : truth(b != 0, a, b))
BINARY(minimum, a < b || isnan(a) ? a : b)
BINARY(maximum, a > b || isnan(a) ? a : b)

double machine_and(double a, double b) {
  return a == 0 ? 0 : truth(b != 0, a, b);
}

double machine_not(double a) {
  return equal(a, 0);
}

double machine_negate(double a) {
  return -a;
}

static double sign(double a) {
  return greater(a, 0) - less(a, 0);
}

const BinaryOperator *operator_at(const char *text) {
  /* A symbol stands before any other that it starts with. */
  static const BinaryOperator operators[] = {
      {"||", BINDS_OR, either},
      {"or", BINDS_OR, either},
      {"&&", BINDS_AND, machine_and},
      {"and", BINDS_AND, machine_and},
      {"<=", BINDS_COMPARISON, at_most},
      {"<", BINDS_COMPARISON, less},
      {">=", BINDS_COMPARISON, at_least},
      {">", BINDS_COMPARISON, greater},
      {"==", BINDS_COMPARISON, equal},
      {"!=", BINDS_COMPARISON, unequal},
      {"+", BINDS_SUM, add},
      {"-", BINDS_SUM, subtract},
      {"**", BINDS_POWER, power},
      {"^", BINDS_POWER, power},
      {"*", BINDS_PRODUCT, multiply},
      {"/", BINDS_PRODUCT, divide},
  };
  const size_t word = name_length(text);
  for (size_t i = 0; i < sizeof operators / sizeof *operators; i++)
    if (word_starts(text, operators[i].symbol) && (!word || word == strlen(operators[i].symbol)))
      return &operators[i];
  return NULL;
}

#define OF_ONE(name, function)                                                                     \
  { name, {APPLY_UNARY, .unary = (function)}, false }
#define OF_TWO(name, function)                                                                     \
  { name, {APPLY_BINARY, .binary = (function)}, false }
#define OF_MANY(name, function)                                                                    \
  { name, {APPLY_BINARY, .binary = (function)}, true }

const Function *function_at(int index) {
  static const Function functions[] = {
      OF_ONE("abs", fabs),     OF_ONE("sign", sign),
      OF_ONE("sqrt", sqrt),    OF_ONE("cbrt", cbrt),
      OF_ONE("exp", exp),      OF_ONE("log", log),
      OF_ONE("ln", log),       OF_ONE("log10", log10),
      OF_ONE("log2", log2),    OF_ONE("sin", sin),
      OF_ONE("cos", cos),      OF_ONE("tan", tan),
      OF_ONE("asin", asin),    OF_ONE("acos", acos),
      OF_ONE("atan", atan),    OF_ONE("sinh", sinh),
      OF_ONE("cosh", cosh),    OF_ONE("tanh", tanh),
      OF_ONE("asinh", asinh),  OF_ONE("acosh", acosh),
      OF_ONE("atanh", atanh),  OF_ONE("erf", erf),
      OF_ONE("erfc", erfc),    OF_ONE("floor", floor),
      OF_ONE("ceil", ceil),    OF_ONE("round", round),
      OF_ONE("rint", rint),    OF_TWO("atan2", atan2),
      OF_TWO("hypot", hypot),  OF_TWO("pow", power),
      OF_TWO("mod", modulo),   OF_MANY("min", minimum),
      OF_MANY("max", maximum), {"if", {.action = APPLY_CHOICE}, false},
  };
  return (size_t)index < sizeof functions / sizeof *functions ? &functions[index] : NULL;
}

int instruction_inputs(Instruction instruction) {
  static const int inputs[] = {
      [APPLY_UNARY] = 1, [APPLY_BINARY] = 2, [APPLY_CHAINED] = 2, [APPLY_CHOICE] = 3};
  return inputs[instruction.action];
}

int instruction_outputs(Instruction instruction) {
  return instruction.action == APPLY_CHAINED ? 2 : 1;
}

static double choose(double condition, double yes, double no) {
  if (isnan(condition)) return NAN;
  return condition != 0 ? yes : no;
}

/* The compiler has checked that the code keeps inside the stack and reads only what it pushed. */
/* NOLINTBEGIN(clang-analyzer-core.*) */
double expression_evaluate(const Expression *expression,
                           const double variables[EXPRESSION_VARIABLES]) {
  double stack[MACHINE_STACK + 1];
  double *top = stack;
  *top = NAN;
  for (int i = 0; i < expression->length; i++) {
    const Instruction *step = &expression->code[i];
    switch (step->action) {
    case PUSH_NUMBER:
      *++top = step->number;
      break;
    case PUSH_VARIABLE:
      *++top = variables[step->variable];
      break;
    case APPLY_UNARY:
      *top = step->unary(*top);
      break;
    case APPLY_BINARY:
      top--;
      *top = step->binary(top[0], top[1]);
      break;
    case APPLY_CHAINED:
      top[-1] = step->binary(top[-1], top[0]);
      break;
    case APPLY_CHOICE:
      top -= 2;
      *top = choose(top[0], top[1], top[2]);
      break;
    }
  }
  return *top;
}

enum { ROW = 32 }; /* points that go through the code together */

#define FOR_ROW(value)                                                                             \
  for (int i = 0; i < ROW; i++) a[i] = (value)

/* Plain arithmetic is spelt out, so that it is vectorised. */
static void apply_to_rows(const Instruction *step, double *restrict a, const double *restrict b) {
  if (step->binary == add) {
    FOR_ROW(a[i] + b[i]);
  } else if (step->binary == subtract) {
    FOR_ROW(a[i] - b[i]);
  } else if (step->binary == multiply) {
    FOR_ROW(a[i] * b[i]);
  } else if (step->binary == divide) {
    FOR_ROW(a[i] / b[i]);
  } else if (step->binary == power && step[-1].action == PUSH_NUMBER && step[-1].number == 2) {
    FOR_ROW(a[i] * a[i]);
  } else {
    FOR_ROW(step->binary(a[i], b[i]));
  }
}

static void evaluate_row(const Expression *expression, const double *const *variables, int first,
                         int count, double *values) {
  double stack[MACHINE_STACK + 1][ROW];
  double(*top)[ROW] = stack;
  for (const Instruction *step = expression->code; step < expression->code + expression->length;
       step++) {
    top += instruction_outputs(*step) - instruction_inputs(*step);
    double *a = *top;
    switch (step->action) {
    case PUSH_NUMBER:
      FOR_ROW(step->number);
      break;
    case PUSH_VARIABLE:
      if (count == ROW) {
        memcpy(a, variables[step->variable] + first, sizeof *top);
      } else {
        FOR_ROW(variables[step->variable][first + (i < count ? i : 0)]);
      }
      break;
    case APPLY_UNARY:
      FOR_ROW(step->unary(a[i]));
      break;
    case APPLY_BINARY:
      apply_to_rows(step, a, top[1]);
      break;
    case APPLY_CHAINED:
      apply_to_rows(step, top[-1], a);
      break;
    case APPLY_CHOICE:
      FOR_ROW(choose(a[i], top[1][i], top[2][i]));
      break;
    }
  }
  memcpy(values + first, *top, (size_t)count * sizeof *values);
}

void expression_evaluate_many(const Expression *expression,
                              const double *const variables[EXPRESSION_VARIABLES], int count,
                              double *values) {
  for (int first = 0; first < count; first += ROW)
    evaluate_row(expression, variables, first, count - first < ROW ? count - first : ROW, values);
}
/* NOLINTEND(clang-analyzer-core.*) */
