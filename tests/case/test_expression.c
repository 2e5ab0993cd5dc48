#include "case/expressions/expression.h"
#include "support/check.h"

#include <stdio.h>

/* At x = 0.5, y = -2 and t = 3. */
static StrakeStatus evaluate(const char *text, double *value, StrakeError *error) {
  Arena arena = {0};
  Definition definitions[] = {{.name = "Area", .text = "side^2"},
                              {.name = "side", .text = "1 + 2"},
                              {.name = "r", .text = "x - y"},
                              {.name = "loop", .text = "1 + loop"},
                              {.name = "order", .text = "7"}};
  Scope scope = {.arena = &arena, .count = 5, .definitions = definitions};
  Expression expression;
  const StrakeStatus status = expression_compile(&scope, text, &expression, error);
  if (status == STRAKE_OK)
    *value =
        expression_evaluate(&expression, (double[EXPRESSION_VARIABLES]){0.5, -2, [OF_TIME] = 3});
  arena_release(&arena);
  return status;
}

static double value_of(const char *text) {
  StrakeError error;
  double value = NAN;
  assert_ok(evaluate(text, &value, &error));
  return value;
}

TEST(operators_follow_mathematics) {
  static const struct {
    const char *text;
    double value;
  } rows[] = {{"1 + 2*3", 7},
              {"1 - 2 - 3", -4},
              {"8/4/2", 1},
              {"1/2", 0.5},
              {"-2^2", -4},
              {"-y**2", -4},
              {"2^3^2", 512},
              {"2**-1", 0.5},
              {"2^-1*4", 2},
              {"2*-3", -6},
              {"(-2)^3", -8},
              {"+-+1", -1},
              {"1d-3", 1e-3},
              {"1.5D+2", 150},
              {".5", 0.5},
              {"5.", 5},
              {"5.E1", 50},
              {"010", 10},
              {"0.1", 0.1},
              {"PI", M_PI},
              {"X + Y*T", -5.5},
              {"area*2", 18},
              {"2*r", 5},
              {"order", 7},
              {"0.25 < x < 0.75", 1},
              {"0.6 < x < 0.75", 0},
              {"0 < x < 0.4", 0},
              {"3 > 2 > 1 >= 1", 1},
              {"x == 0.5 && y != 0", 1},
              {"1 or 0 and 0", 1},
              {"0 || x <= 0", 0},
              {"not x > 1", 1},
              {"!0 + 1", 2},
              {"x > 0 ? 1 : y > 0 ? 2 : 3", 1},
              {"x < 0 ? 1 : y > 0 ? 2 : 3", 3},
              {"if(y > 0, sqrt(y), 4)", 4},
              {"y > 0 and sqrt(y) > 1", 0},
              {"min(3, x, 2)", 0.5},
              {"max(0,5)", 5},
              {"mod(-1, 3)", 2},
              {"sign(y)", -1},
              {"floor(-x) + ceil(x)", 0},
              {"hypot(3, 4)", 5},
              {"abs(y)", 2},
              {"pow(y, 3)", -8}};
  for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
    assert_that(value_of(rows[i].text) == rows[i].value, "%s is %.17g", rows[i].text,
                value_of(rows[i].text));
}

TEST(functions_keep_their_identities) {
  static const char *const zeros[] = {
      "sin(pi/6) - x",      "cos(pi/3) - x",     "tan(pi/4) - 1",         "asin(x) - pi/6",
      "acos(x) - pi/3",     "atan(1) - pi/4",    "atan2(1, -1) - 3*pi/4", "log(exp(t)) - 3",
      "ln(exp(y)) + 2",     "log10(1000) - 3",   "log2(8) - 3",           "sinh(ln(2)) - 3/4",
      "cosh(ln(2)) - 5/4",  "tanh(ln(2)) - 3/5", "asinh(3/4) - ln(2)",    "acosh(5/4) - ln(2)",
      "atanh(3/5) - ln(2)", "cbrt(-8) - y",      "erf(x) + erfc(x) - 1",  "round(2.5) - 3",
      "rint(2.5) - 2"};
  for (size_t i = 0; i < sizeof zeros / sizeof *zeros; i++)
    assert_that(fabs(value_of(zeros[i])) < 1e-15, "%s is not zero", zeros[i]);
}

TEST(an_invalid_operation_is_never_hidden) {
  assert_true(isnan(value_of("sqrt(y) > 0")));
  assert_true(isnan(value_of("max(sqrt(y), 1)")));
  assert_true(isnan(value_of("min(1, sqrt(y))")));
  assert_true(isnan(value_of("sqrt(y) ? 1 : 2")));
}

TEST(mistakes_are_named) {
  static const char *const rows[][2] = {{"0,2", "decimal comma"},
                                        {"(0,2)", "decimal comma"},
                                        {"sin(0,5)", "decimal comma"},
                                        {"max(0,5, x)", "decimal comma"},
                                        {"1,000.5", "thousands"},
                                        {"1 000", "at '000'"},
                                        {"1.000.5", "at '.5'"},
                                        {"2x", "needs *"},
                                        {"300 K", "no unit"},
                                        {"0x10", "x10"},
                                        {"1e", "at 'e'"},
                                        {"1e999", "too large"},
                                        {"x = 1", "=="},
                                        {"(1", "')'"},
                                        {"1)", "at ')'"},
                                        {"1 +", "value ends"},
                                        {"1 ? 2", "':'"},
                                        {"sine(x)", "did you mean 'sin'"},
                                        {"aera", "did you mean 'Area'"},
                                        {"nan", "unknown name"},
                                        {"atan2(1)", "2 arguments"},
                                        {"loop", "in terms of itself"},
                                        {"2\xC3\x97x", "ASCII"},
                                        {"5%", "at '%'"}};
  for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
    StrakeError error;
    double value;
    assert_fails(evaluate(rows[i][0], &value, &error), STRAKE_BAD_INPUT, rows[i][1]);
  }
}

TEST(length_is_free_and_nesting_is_limited) {
  static char text[40002];
  for (size_t i = 0; i + 1 < sizeof text; i++) text[i] = i % 2 ? '+' : 'x';
  assert_near(value_of(text), 0.5 * 20001, 0);
  for (const char *opener = "(-!"; *opener; opener++) {
    StrakeError error;
    double value;
    memset(text, *opener, sizeof text - 1);
    assert_fails(evaluate(text, &value, &error), STRAKE_BAD_INPUT, "nested");
  }
}

TEST(printed_numbers_read_back_exactly) {
  uint64_t seed = 1;
  for (int i = 0; i < 500; i++) {
    const double mantissa = random_signed(&seed);
    const double value = ldexp(mantissa, (int)(900 * random_signed(&seed)));
    char text[40];
    snprintf(text, sizeof text, "%.17g", value);
    assert_near(value_of(text), value, 0);
  }
}

TEST(many_points_at_once_give_the_values_of_one_at_a_time) {
  enum { POINTS = 77 };
  static const char *const texts[] = {"0.5*rho*(u^2 + v^2 + w^2)",
                                      "2",
                                      "z",
                                      "p/temperature - mach^3 + 2^x + x^(y*0 + 2)",
                                      "-0.5 < x < y <= 0.9 ? sin(t) : max(nx, ny, nz)",
                                      "if(not u > 0, sqrt(v), vorticity)"};
  double columns[EXPRESSION_VARIABLES][POINTS], values[POINTS + 1];
  const double *variables[EXPRESSION_VARIABLES];
  uint64_t seed = 2;
  for (int v = 0; v < EXPRESSION_VARIABLES; v++) {
    variables[v] = columns[v];
    for (int i = 0; i < POINTS; i++) columns[v][i] = random_signed(&seed);
  }
  for (size_t t = 0; t < sizeof texts / sizeof *texts; t++) {
    Arena arena = {0};
    StrakeError error;
    Expression expression;
    assert_ok(expression_compile(&(Scope){.arena = &arena}, texts[t], &expression, &error));
    values[POINTS] = 7;
    expression_evaluate_many(&expression, variables, POINTS, values);
    assert_near(values[POINTS], 7, 0);
    for (int i = 0; i < POINTS; i++) {
      double point[EXPRESSION_VARIABLES];
      for (int v = 0; v < EXPRESSION_VARIABLES; v++) point[v] = columns[v][i];
      const double alone = expression_evaluate(&expression, point);
      assert_that(values[i] == alone || (isnan(values[i]) && isnan(alone)), "%s differs", texts[t]);
    }
    arena_release(&arena);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(operators_follow_mathematics),
      cmocka_unit_test(functions_keep_their_identities),
      cmocka_unit_test(an_invalid_operation_is_never_hidden),
      cmocka_unit_test(many_points_at_once_give_the_values_of_one_at_a_time),
      cmocka_unit_test(mistakes_are_named),
      cmocka_unit_test(length_is_free_and_nesting_is_limited),
      cmocka_unit_test(printed_numbers_read_back_exactly),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
