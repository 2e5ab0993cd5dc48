/* Each way of writing a case gives the clean case's result, or an error with its line. */
#include "cases.h"

#include "case/syntax/case_limits.h"

static const char CLEAN[] = TORUS "reynolds = 1000\n[space]\nflux = lax-friedrichs\n";

static void assert_like_clean(const char *text, size_t size) {
  StrakeError error;
  Setup *setup;
  assert_ok(try_build(text, size, NULL, &setup, &error));
  assert_int_equal(setup->mesh->element_count, 12);
  assert_int_equal(open_faces(setup), 0);
  assert_near(setup->mach, 0.5, 0);
  assert_near(setup->problem.gas.viscosity, 1e-3, 0);
  assert_near(setup->settings.end, 1, 0);
  assert_int_equal(setup->settings.space.flux, FLUX_LAX_FRIEDRICHS);
  setup_destroy(setup);
}

#define ASSERT_LIKE_CLEAN(literal) assert_like_clean(literal, sizeof(literal) - 1)

TEST(wide_encodings_with_and_without_a_mark) {
  for (size_t width = 2; width <= 4; width += 2)
    for (int big = 0; big < 2; big++)
      for (size_t marked = 0; marked < 2; marked++) {
        unsigned char bytes[4 * sizeof CLEAN] = {0};
        const size_t units = strlen(CLEAN) + marked;
        for (size_t i = 0; i < units; i++) {
          const unsigned code = i < marked ? 0xFEFF : (unsigned char)CLEAN[i - marked];
          for (size_t b = 0; b < 2; b++)
            bytes[i * width + (big ? width - 1 - b : b)] = (unsigned char)(code >> 8 * b);
        }
        assert_like_clean((const char *)bytes, units * width);
      }
}

TEST(line_ends_keep_line_numbers) {
  static const char *const ends[] = {"\r\n", "\r", " \t\n", "\n\n"};
  for (int e = 0; e < 4; e++) {
    char text[3 * sizeof CLEAN + 16], *at = text;
    for (const char *c = CLEAN; *c; c++) at = *c == '\n' ? stpcpy(at, ends[e]) : (*at = *c, at + 1);
    assert_like_clean(text, (size_t)(at - text));
    stpcpy(at, "order = 0");
    assert_refused(text, e == 3 ? 23 : 12, "from 1 to 8");
  }
}

TEST(marks_comments_case_and_indentation) {
  ASSERT_LIKE_CLEAN("\xEF\xBB\xBF" TORUS "reynolds = 1000\n[space]\nflux = lax-friedrichs");
  ASSERT_LIKE_CLEAN("# Str\xF6mung, 20\xB0 = [warm]\n" TORUS
                    "reynolds = 1000 ; \xB5\n[space] # how\nflux = lax_friedrichs#it's so\n\x1A");
  ASSERT_LIKE_CLEAN("  [ MESH ]\n\tGenerator=BOX\n    CELLS\t= 4,3;\n      Periodic = Y, X\n"
                    " ; end = 5\n[Time]\n  END: 1\n[FreeStream]\nMach\xC2\xA0= \"1/2\"\n"
                    "    REYNOLDS = 10**3\n[SPACE]\nFLUX = 'Lax-Friedrichs'\n");
  ASSERT_LIKE_CLEAN(TORUS "reynolds = 1/ \\ # more follows\n# skipped\n  1d\xE2\x88\x92"
                          "3\n[space]\nflux = lax-friedrichs\n");
}

TEST(names_become_utf8) {
  Setup *setup =
      build(TORUS "[probe d\xFCse]\nat = 0, 0\n[probe \"a ] #\xC3\xBC.b\"]\nat = 1, 1\n");
  assert_string_equal(setup->output.probes[0].name, "d\xC3\xBCse");
  assert_string_equal(setup->output.probes[1].name, "a ] #\xC3\xBC.b");
  Setup *again = build(setup->text);
  assert_string_equal(again->text, setup->text);
  assert_string_equal(again->output.probes[1].name, setup->output.probes[1].name);
  setup_destroy(again);
  setup_destroy(setup);
}

TEST(a_long_expression_is_read_whole) {
  static char text[30000] = TORUS "[initial]\nrho = 1";
  char *at = text + strlen(text);
  for (int i = 0; i < 4000; i++) at = stpcpy(at, " + x");
  Setup *setup = build(text);
  assert_near(value_at(setup->problem.initial, FLOW_DENSITY, 0.25, 0, 0), 1001, 0);
  setup_destroy(setup);
}

TEST(decimal_commas_are_refused) {
  assert_refused(BOX END "[freestream]\nmach = 0,2\n", 7, "decimal comma");
  assert_refused(TORUS "[initial]\nrho = 1,5\n", 10, "decimal comma");
  assert_refused(TORUS "[constants]\na = 2*b\nb = 1,5\n", 11, "decimal comma");
  assert_refused(TORUS "[probe a]\nat = 0,5, 0,5\n", 10, "decimal comma");
  assert_refused(TORUS "[probe a]\nat = 0,5,0,5\n", 10, "decimal comma");
  assert_refused(STREAM END "[mesh]\ngenerator = box\nx = 0, 1,5\n", 7, "decimal comma");
  assert_refused(TORUS "[mesh]\nx = 0,5; 1,5\n", 10, "decimal comma");
  assert_refused(TORUS "[mesh]\nx = 0,1,5\n", 10, "decimals with a point");
}

TEST(broken_syntax_is_refused) {
  assert_refused(TORUS "MACH = 0.5\n", 9, "first given on line 8");
  assert_refused(TORUS "[time]\nend = 2\n", 10, "repeated");
  assert_refused(TORUS "angle =  # none\n", 9, "no value");
  assert_refused(TORUS "angle = 1\n  + 2\n", 10, "expected KEY = VALUE");
  assert_refused(TORUS "angle = 1 \\", 9, "ends after");
  assert_refused(TORUS "angle = \"1\n", 9, "closing");
  assert_refused(TORUS "angle = 1\x02\n", 9, "not plain text");
  assert_refused(TORUS "[gas\n", 9, "closing ]");
  assert_refused(TORUS "[gas] gamma = 2\n", 9, "its own line");
  assert_refused(TORUS "[boundary]\n", 9, "needs a name");
  assert_refused(TORUS "[gas air]\n", 9, "takes no name");
  assert_refused("end = 1\n", 1, "before any");
  assert_refused("$MeshFormat\n2.2 0 8\n", 1, "is a mesh");
  assert_refused("", 0, "no [mesh]");
}

TEST(unknown_words_get_a_suggestion) {
  assert_refused(TORUS "[intial]\n", 9, "did you mean 'initial'");
  assert_refused(TORUS "reynold = 1\n", 9, "did you mean 'reynolds'");
  assert_refused(TORUS "gamma = 1.3\n", 9, "for [gas]");
  assert_refused(TORUS "[initial]\ndensity = 1\n", 10, "did you mean 'rho'");
  assert_refused(TORUS "[space]\nflux = reo\n", 10, "did you mean 'roe'");
  assert_refused(TORUS "[constants]\nT = 300\n", 10, "ignore letter case");
}

TEST(a_shortened_quotation_ends_on_a_whole_character) {
#define FOUR "\xC3\xBC\xC3\xBC\xC3\xBC\xC3\xBC"
  assert_refused(TORUS "angle = $" FOUR FOUR FOUR FOUR "\n", 9, "\xC3\xBC'");
}

TEST(limits_hold) {
  static char text[MAX_CASE_BYTES + 2];
  memset(text, '#', MAX_CASE_LINE + 1);
  assert_refused(text, 1, "longer than");
  memset(text, '\n', MAX_CASE_BYTES + 1);
  assert_refused(text, 0, "at most 8 MiB");
  char *at = stpcpy(text, TORUS "[constants]\na0 = x\n");
  for (int i = 1; i < 60; i++) at += snprintf(at, 40, "a%d = a%d*a%d\n", i, i - 1, i - 1);
  assert_refused_with(text, NULL, "[constants] a", "operations");
  assert_refused_with(TORUS, SETS("mesh.cells=1e6, 1e6"), "[mesh] cells", "limit");
}

TEST(overrides_replace_and_remove) {
  Setup *setup =
      build_with(TORUS "angle = 5\n[split]\nwhere = x < 0.5\nmemory = 1.5 GB\n",
                 SETS("Time.End = 2", "split.implicit=all",
                      "freestream.angle=", "probe a.b.at=0.5, 0.25", "linear.options=-a 1 #2"));
  assert_near(setup->settings.end, 2, 0);
  assert_near(setup->settings.memory_limit, 1.5e9, 0);
  assert_near(setup->angle, 0, 0);
  assert_int_equal(implicit_elements(setup), 12);
  assert_string_equal(setup->output.probes[0].name, "a.b");
  Setup *again = build(setup->text);
  assert_string_equal(again->settings.linear_options, "-a 1 #2");
  assert_int_equal(implicit_elements(again), 12);
  setup_destroy(again);
  setup_destroy(setup);

  setup_destroy(build_with("[mesh]\nfile = none.msh\nperiodic = x, y\n" END STREAM SLIP("wall"),
                           SETS("mesh.generator=box", "boundary WALL.type=")));
  assert_refused_with(TORUS, SETS("mesh.file=none.msh"), "(as set): [mesh] file", "none.msh");
  assert_refused_with(TORUS, SETS("time.end"), "time.end", "SECTION.KEY=VALUE");
  assert_refused_with(TORUS, SETS("end=1"), "end", "SECTION.KEY=VALUE");
  assert_refused_with(TORUS, SETS("time.ned=1"), "time.ned", "did you mean 'end'");
  assert_refused_with(TORUS, SETS("time.end=1\n[gas]"), "time.end", "line break");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(wide_encodings_with_and_without_a_mark),
      cmocka_unit_test(line_ends_keep_line_numbers),
      cmocka_unit_test(marks_comments_case_and_indentation),
      cmocka_unit_test(names_become_utf8),
      cmocka_unit_test(a_long_expression_is_read_whole),
      cmocka_unit_test(decimal_commas_are_refused),
      cmocka_unit_test(broken_syntax_is_refused),
      cmocka_unit_test(unknown_words_get_a_suggestion),
      cmocka_unit_test(a_shortened_quotation_ends_on_a_whole_character),
      cmocka_unit_test(limits_hold),
      cmocka_unit_test(overrides_replace_and_remove),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
