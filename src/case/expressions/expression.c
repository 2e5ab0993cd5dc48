/* A recursive-descent compiler; MAX_NESTING bounds the recursion. */
/* NOLINTBEGIN(misc-no-recursion) */
#include "case/expressions/stack_machine.h"
#include "case/syntax/ascii.h"
#include "case/syntax/case_limits.h"
#include "case/syntax/literals.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  Scope *scope;
  const char *start, *at;
  Instruction *code;
  int length, capacity, height;
  unsigned uses, hidden;
  StrakeError *error;
} Parser;

#define EXPECT(parser, condition, ...)                                                             \
  REQUIRE(condition, (parser)->error, STRAKE_BAD_INPUT, __VA_ARGS__)

static const char *const VARIABLE_NAMES[EXPRESSION_VARIABLES] = {
    "x", "y",           "z",    "t",         "rho", "u",  "v", "w",
    "p", "temperature", "mach", "vorticity", "nx",  "ny", "nz"};

const char *variable_name(unsigned set) {
  return VARIABLE_NAMES[__builtin_ctz(set)];
}

static StrakeStatus parse_choice(Parser *parser);
static StrakeStatus parse_binary(Parser *parser, Binding binding);
static StrakeStatus parse_signed(Parser *parser);

/* Replaces the last instruction and its inputs by their value, if they are all numbers. */
static void fold(Parser *parser) {
  const Instruction last = parser->code[parser->length - 1];
  const int inputs = instruction_inputs(last), first = parser->length - 1 - inputs;
  if (inputs == 0 || instruction_outputs(last) != 1) return;
  for (int i = 0; i < inputs; i++)
    if (parser->code[first + i].action != PUSH_NUMBER) return;
  const Expression tail = {.code = parser->code + first, .length = inputs + 1};
  parser->code[first].number = expression_evaluate(&tail, NULL);
  parser->length = first + 1;
}

static StrakeStatus emit(Parser *parser, Instruction instruction) {
  EXPECT(parser, ++parser->scope->operations <= MAX_OPERATIONS,
         "the case's expressions pass the limit of %d operations", MAX_OPERATIONS);
  parser->height += instruction_outputs(instruction) - instruction_inputs(instruction);
  EXPECT(parser, parser->height <= MACHINE_STACK, "the expression is nested too deeply");
  if (parser->length == parser->capacity) {
    parser->capacity = 2 * parser->capacity + 16;
    Instruction *larger = realloc(parser->code, (size_t)parser->capacity * sizeof *larger);
    REQUIRE(larger, parser->error, STRAKE_FAILURE, "out of memory for an expression");
    parser->code = larger;
  }
  parser->code[parser->length++] = instruction;
  if (instruction.action == PUSH_VARIABLE) parser->uses |= 1U << instruction.variable;
  fold(parser);
  return STRAKE_OK;
}

static char peek(Parser *parser) {
  parser->at += blank_length(parser->at);
  return *parser->at;
}

static bool accept(Parser *parser, char symbol) {
  if (peek(parser) != symbol) return false;
  parser->at++;
  return true;
}

static StrakeStatus unexpected(Parser *parser, const char *wanted) {
  const char found = peek(parser), *at = parser->at;
  EXPECT(parser, found, "expected %s, but the value ends; a \\ at the end of a line continues it",
         wanted);
  EXPECT(parser, found != ',' || at == parser->start || !is_digit(at[-1]) || !is_digit(at[1]),
         "'%c%.12s' looks like a decimal comma; write decimals with a point, and no thousands "
         "separator",
         at[-1], at);
  const char *hint = "";
  if (is_letter(found) || found == '(') hint = "; a product needs *, and numbers take no unit";
  if (found == '=') hint = "; compare with ==";
  if (found & 0x80) hint = "; expressions take ASCII characters only";
  return FAIL(parser->error, STRAKE_BAD_INPUT, "expected %s at '%.24s'%s", wanted, at, hint);
}

static StrakeStatus parse_nested(Parser *parser, StrakeStatus (*parse)(Parser *)) {
  EXPECT(parser, parser->scope->nesting < MAX_NESTING,
         "the expression is nested more than %d deep, counting the constants that it uses",
         MAX_NESTING);
  parser->scope->nesting++;
  const StrakeStatus status = parse(parser);
  parser->scope->nesting--;
  return status;
}

static StrakeStatus parse_arguments(Parser *parser, const Function *function) {
  const int wanted = instruction_inputs(function->instruction);
  if (function->variadic) TRY(list_check_commas(parser->at, parser->error));
  int count = 0;
  do {
    TRY(parse_nested(parser, parse_choice));
    if (++count > 1 && function->variadic) TRY(emit(parser, function->instruction));
  } while (accept(parser, ','));
  if (!accept(parser, ')')) return unexpected(parser, "')'");
  EXPECT(parser, function->variadic ? count >= wanted : count == wanted,
         "%s takes %d argument%s, not %d%s", function->name, wanted, wanted > 1 ? "s" : "", count,
         count > wanted ? "; write decimals with a point, not a decimal comma" : "");
  return function->variadic ? STRAKE_OK : emit(parser, function->instruction);
}

static StrakeStatus parse_call(Parser *parser, const char *name) {
  Choices choices = {.word = name};
  for (int i = 0; function_at(i); i++)
    if (word_equal(name, function_at(i)->name)) return parse_arguments(parser, function_at(i));
  for (int i = 0; function_at(i); i++) choices_add(&choices, function_at(i)->name);
  return FAIL(parser->error, STRAKE_BAD_INPUT, "unknown function '%s'%s", name,
              choices_advice(&choices));
}

/* Negative for a name that is no variable's. */
static int find_variable(const char *name) {
  int variable = EXPRESSION_VARIABLES - 1;
  while (variable >= 0 && !word_equal(name, VARIABLE_NAMES[variable])) variable--;
  return variable;
}

static StrakeStatus push_name(Parser *parser, const char *name) {
  if (word_equal(name, "pi")) return emit(parser, (Instruction){PUSH_NUMBER, .number = M_PI});
  const int variable = find_variable(name);
  Scope *scope = parser->scope;
  for (int i = 0; i < scope->count; i++) {
    Definition *definition = &scope->definitions[i];
    if (!word_equal(name, definition->name)) continue;
    TRY(expression_define(scope, definition, parser->error));
    parser->hidden |= definition->expression.hidden | (variable >= 0 ? 1U << variable : 0);
    for (int j = 0; j < definition->expression.length; j++)
      TRY(emit(parser, definition->expression.code[j]));
    return STRAKE_OK;
  }
  if (variable >= 0) return emit(parser, (Instruction){PUSH_VARIABLE, .variable = variable});
  Choices choices = {.word = name};
  choices_add(&choices, "pi");
  for (int i = 0; i < scope->count; i++) choices_add(&choices, scope->definitions[i].name);
  for (int i = 0; i < EXPRESSION_VARIABLES; i++)
    if (scope->suggested & 1U << i) choices_add(&choices, VARIABLE_NAMES[i]);
  return FAIL(parser->error, STRAKE_BAD_INPUT, "unknown name '%s', which is not in [constants]%s",
              name, choices_guess(&choices));
}

static StrakeStatus parse_operand(Parser *parser) {
  if (accept(parser, '(')) {
    TRY(parse_nested(parser, parse_choice));
    return accept(parser, ')') ? STRAKE_OK : unexpected(parser, "')'");
  }
  if (is_digit(*parser->at) || *parser->at == '.') {
    Instruction push = {.action = PUSH_NUMBER};
    TRY(literal_read_number(&parser->at, &push.number, parser->error));
    return emit(parser, push);
  }
  const size_t length = name_length(parser->at);
  if (length == 0) return unexpected(parser, "a number, a name or '('");
  EXPECT(parser, length <= MAX_CASE_NAME, "a name is longer than %d characters", MAX_CASE_NAME);
  char name[MAX_CASE_NAME + 1] = "";
  memcpy(name, parser->at, length);
  parser->at += length;
  return accept(parser, '(') ? parse_call(parser, name) : push_name(parser, name);
}

static const BinaryOperator *accept_operator(Parser *parser, Binding binding) {
  peek(parser);
  const BinaryOperator *found = operator_at(parser->at);
  if (!found || found->binding != binding) return NULL;
  parser->at += strlen(found->symbol);
  return found;
}

/* A power binds tighter than a sign on its left, and takes a signed exponent. */
static StrakeStatus parse_signed(Parser *parser) {
  if (accept(parser, '+')) return parse_nested(parser, parse_signed);
  if (*parser->at == '-' || *parser->at == '!') {
    double (*apply)(double) = *parser->at++ == '-' ? machine_negate : machine_not;
    TRY(parse_nested(parser, parse_signed));
    return emit(parser, (Instruction){APPLY_UNARY, .unary = apply});
  }
  TRY(parse_operand(parser));
  const BinaryOperator *power = accept_operator(parser, BINDS_POWER);
  if (!power) return STRAKE_OK;
  TRY(parse_nested(parser, parse_signed));
  return emit(parser, (Instruction){APPLY_BINARY, .binary = power->apply});
}

/* `a < b < c` means `a < b and b < c`, and `not` covers a whole comparison. */
static StrakeStatus parse_comparison(Parser *parser) {
  peek(parser);
  if (name_length(parser->at) == strlen("not") && word_starts(parser->at, "not")) {
    parser->at += strlen("not");
    TRY(parse_nested(parser, parse_comparison));
    return emit(parser, (Instruction){APPLY_UNARY, .unary = machine_not});
  }
  TRY(parse_binary(parser, BINDS_SUM));
  int links = 0;
  for (const BinaryOperator *test = accept_operator(parser, BINDS_COMPARISON); test; links++) {
    TRY(parse_binary(parser, BINDS_SUM));
    const BinaryOperator *next = accept_operator(parser, BINDS_COMPARISON);
    TRY(emit(parser, (Instruction){next ? APPLY_CHAINED : APPLY_BINARY, .binary = test->apply}));
    test = next;
  }
  for (; links > 1; links--) TRY(emit(parser, (Instruction){APPLY_BINARY, .binary = machine_and}));
  return STRAKE_OK;
}

static StrakeStatus parse_binary(Parser *parser, Binding binding) {
  if (binding == BINDS_COMPARISON) return parse_comparison(parser);
  if (binding == BINDS_POWER) return parse_signed(parser);
  TRY(parse_binary(parser, binding + 1));
  for (const BinaryOperator *found; (found = accept_operator(parser, binding));) {
    TRY(parse_binary(parser, binding + 1));
    TRY(emit(parser, (Instruction){APPLY_BINARY, .binary = found->apply}));
  }
  return STRAKE_OK;
}

static StrakeStatus parse_choice(Parser *parser) {
  TRY(parse_binary(parser, BINDS_OR));
  if (!accept(parser, '?')) return STRAKE_OK;
  TRY(parse_nested(parser, parse_choice));
  if (!accept(parser, ':')) return unexpected(parser, "':'");
  TRY(parse_nested(parser, parse_choice));
  return emit(parser, (Instruction){.action = APPLY_CHOICE});
}

static StrakeStatus parse_whole(Parser *parser, Expression *expression) {
  TRY(parse_nested(parser, parse_choice));
  if (peek(parser)) return unexpected(parser, "an operator or the end of the value");
  Instruction *code;
  ALLOCATE(parser->scope->arena, code, parser->length, parser->error);
  for (int i = 0; i < parser->length; i++) code[i] = parser->code[i];
  *expression = (Expression){code, parser->length, parser->uses, parser->hidden};
  return STRAKE_OK;
}

StrakeStatus expression_compile(Scope *scope, const char *text, Expression *expression,
                                StrakeError *error) {
  Parser parser = {.scope = scope, .start = text, .at = text, .error = error};
  const StrakeStatus status = parse_whole(&parser, expression);
  free(parser.code);
  return status;
}

static StrakeStatus evaluate_fixed(const Expression *expression, double *value,
                                   StrakeError *error) {
  *value = expression_evaluate(expression, NULL);
  REQUIRE(isfinite(*value), error, STRAKE_BAD_INPUT,
          "the value is not finite; look for a division by zero, or a root or logarithm of a "
          "negative number");
  return STRAKE_OK;
}

StrakeStatus expression_define(Scope *scope, Definition *definition, StrakeError *error) {
  Expression *expression = &definition->expression;
  if (expression->code) return STRAKE_OK;
  REQUIRE(!definition->compiling, error, STRAKE_BAD_INPUT, "'%s' is defined in terms of itself",
          definition->name);
  definition->compiling = true;
  StrakeStatus status = expression_compile(scope, definition->text, expression, error);
  definition->compiling = false;
  double value;
  if (status == STRAKE_OK && !expression->uses) status = evaluate_fixed(expression, &value, error);
  if (status != STRAKE_OK && !scope->failed) scope->failed = definition;
  return status;
}

StrakeStatus expression_number(Scope *scope, const char *text, double *value, StrakeError *error) {
  Expression expression;
  TRY(expression_compile(scope, text, &expression, error));
  REQUIRE(!(expression.uses & ~(USES_POSITION | USES_TIME)), error, STRAKE_BAD_INPUT,
          "unknown name '%s', which is not in [constants]",
          variable_name(expression.uses & ~(USES_POSITION | USES_TIME)));
  REQUIRE(!expression.uses, error, STRAKE_BAD_INPUT,
          "this must be a plain number, so it cannot depend on x, y, z or t");
  return evaluate_fixed(&expression, value, error);
}

bool expression_reserves(const char *name) {
  const int variable = find_variable(name);
  return variable == OF_X || variable == OF_Y || variable == OF_TIME || word_equal(name, "pi") ||
         operator_at(name) || word_equal(name, "not");
}
/* NOLINTEND(misc-no-recursion) */
