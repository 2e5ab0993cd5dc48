/* Builds set-ups from text. */
#ifndef STRAKE_TESTS_CASE_CASES_H
#define STRAKE_TESTS_CASE_CASES_H

#include "case/case.h"
#include "support/check.h"

#include <stdio.h>

/* Three lines, then two for each of the others. A section may be opened again. */
#define BOX "[mesh]\ngenerator = box\ncells = 4, 3\n"
#define END "[time]\nend = 1\n"
#define STREAM "[freestream]\nmach = 0.5\n"
/* A complete case of eight lines. */
#define TORUS BOX "periodic = x, y\n" END STREAM
/* Eight lines that leave only the boundaries top and bottom to be given. */
#define CHANNEL BOX "periodic = x\n" END STREAM
#define SLIP(name) "[boundary " name "]\ntype = slip-wall\n"

#define SETS(...) ((const char *const[]){__VA_ARGS__, NULL})

static inline StrakeStatus try_build(const char *text, size_t size, const char *const *overrides,
                                     Setup **setup, StrakeError *error) {
  Case *description;
  *setup = NULL;
  TRY(case_read_text(text, size, "a.ini", &description, error));
  StrakeStatus status = STRAKE_OK;
  for (; overrides && *overrides && status == STRAKE_OK; overrides++)
    status = case_override(description, *overrides, error);
  if (status == STRAKE_OK) status = setup_create(description, setup, error);
  case_destroy(description);
  return status;
}

static inline Setup *build_with(const char *text, const char *const *overrides) {
  StrakeError error;
  Setup *setup;
  assert_ok(try_build(text, strlen(text), overrides, &setup, &error));
  return setup;
}

static inline Setup *build(const char *text) {
  return build_with(text, NULL);
}

/* The message must hold both the place and the cause. */
static inline void assert_refused_with(const char *text, const char *const *overrides,
                                       const char *place, const char *cause) {
  StrakeError error = {0};
  Setup *setup;
  const StrakeStatus status = try_build(text, strlen(text), overrides, &setup, &error);
  assert_that(status == STRAKE_BAD_INPUT && !setup, "not refused for \"%s\"", cause);
  assert_that(strstr(error.message, place) && strstr(error.message, cause),
              "\"%s\" lacks \"%s\" or \"%s\"", error.message, place, cause);
}

static inline void assert_refused(const char *text, int line, const char *cause) {
  char place[32] = "a.ini: ";
  if (line > 0) snprintf(place, sizeof place, "a.ini:%d: ", line);
  assert_refused_with(text, NULL, place, cause);
}

static inline double value_at(Field field, int index, double x, double y, double time) {
  double values[BOUNDARY_VALUES] = {0};
  assert_that(field.evaluate, "the field is absent");
  field.evaluate(field.context, (double[DIM]){x, y}, time, values);
  return values[index];
}

static inline double value_in_space(Field field, int index, const double position[DIM]) {
  double values[BOUNDARY_VALUES] = {0};
  assert_that(field.evaluate, "the field is absent");
  field.evaluate(field.context, position, 0, values);
  return values[index];
}

static inline int open_faces(const Setup *setup) {
  int count = 0;
  for (int face = 0; face < setup->mesh->face_count; face++) {
    const bool open = setup->mesh->faces[face].element[1] < 0;
    assert_int_equal(open, setup->problem.face_boundary[face] >= 0);
    assert_true(setup->problem.face_boundary[face] < setup->problem.boundary_count);
    count += open;
  }
  return count;
}

static inline int implicit_elements(const Setup *setup) {
  int count = 0;
  assert_that(setup->settings.implicit, "the split is automatic");
  for (int e = 0; e < setup->mesh->element_count; e++) count += setup->settings.implicit[e];
  return count;
}

#endif
