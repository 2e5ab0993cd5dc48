#include "case/syntax/keys.h"

#include "case/expressions/expression.h"
#include "case/syntax/ascii.h"
#include "case/syntax/case.h"

#include <string.h>

static const SectionKind KINDS[] = {
    {"constants", .any_key = true, .keys = {"NAME"}},
    {"mesh", .keys = {"file", "scale", "periodic", "generator", "x", "y", "z", "cells", "shape",
                      "warp", "geometric_order", "radii", "layers", "wall_size", "outer_size",
                      "wake_angle", "extrude", "extrude_cells"}},
    {"gas", .keys = {"gamma", "prandtl", "gas_constant", "viscosity", "viscosity_law",
                     "reference_temperature", "sutherland_temperature"}},
    {"freestream", .keys = {"mach", "reynolds", "angle", "sideslip", "length", "area", "pressure",
                            "temperature"}},
    {"initial", .keys = {FLOW_KEYS}},
    {"exact", .keys = {FLOW_KEYS, "solution"}},
    {"source", .keys = {RATE_KEYS, "gravity"}},
    {"sponge", .keys = {"strength", FLOW_KEYS}},
    {"boundary", .named = true,
     .keys = {"type", FLOW_KEYS, "temperature", "heat_flux", "total_pressure", "total_temperature",
              "direction", "relaxation", "partner"}},
    {"space", .keys = {"order", "quadrature", "flux", "implicit", "interface", "dg_penalty",
                       "hdg_penalty", "shock_capturing"}},
    {"split", .keys = {"implicit", "group", "where", "memory"}},
    {"time", .keys = {"end", "step", "max_step", "accuracy", "tolerance", "scheme", "steady",
                      "steady_tolerance", "steady_iterations"}},
    {"newton", .keys = {"tolerance", "max_iterations", "jacobian"}},
    {"linear", .keys = {"solver", "options"}},
    {"output", .keys = {"fields_every", "checkpoint_every", "average_from", "history_every",
                        "moment_centre", "fields"}},
    {"probe", .named = true, .keys = {"at"}},
    {"integral", .named = true, .keys = {"of", "boundary"}},
};
enum { KIND_COUNT = sizeof KINDS / sizeof *KINDS };

bool case_key_at(int index, const char **section, const char **key) {
  for (int k = 0; k < KIND_COUNT; k++)
    for (const char *const *known = KINDS[k].keys; *known; known++) {
      if (index-- != 0) continue;
      *section = KINDS[k].name;
      *key = *known;
      return true;
    }
  return false;
}

bool keys_among(const char *key, const char *const *words) {
  for (; *words; words++)
    if (word_equal(key, *words)) return true;
  return false;
}

StrakeStatus keys_find_section(const char *name, const SectionKind **kind, StrakeError *error) {
  for (int k = 0; k < KIND_COUNT; k++) {
    *kind = &KINDS[k];
    if (word_equal(name, KINDS[k].name)) return STRAKE_OK;
  }
  Choices choices = {.word = name};
  for (int k = 0; k < KIND_COUNT; k++) choices_add(&choices, KINDS[k].name);
  return FAIL(error, STRAKE_BAD_INPUT, "unknown section [%.60s]%s", name, choices_advice(&choices));
}

static StrakeStatus check_constant_name(const char *name, StrakeError *error) {
  REQUIRE(name[0] && name_length(name) == strlen(name), error, STRAKE_BAD_INPUT,
          "'%.60s' cannot name a constant; use a letter, then letters, digits and _", name);
  REQUIRE(!expression_reserves(name), error, STRAKE_BAD_INPUT,
          "'%s' already has a meaning in expressions, which ignore letter case; choose another "
          "name, such as %s0",
          name, name);
  return STRAKE_OK;
}

/* What other codes call a key. */
static const char *usual_name(const char *key) {
  static const char *const aliases[][2] = {
      {"density", "rho"},   {"pressure", "p"},   {"t", "temperature"}, {"dt", "step"},
      {"mu", "viscosity"},  {"alpha", "angle"},  {"aoa", "angle"},     {"degree", "order"},
      {"beta", "sideslip"}, {"expression", "of"}};
  for (size_t i = 0; i < sizeof aliases / sizeof *aliases; i++)
    if (word_equal(key, aliases[i][0])) return aliases[i][1];
  return key;
}

StrakeStatus keys_check(const SectionKind *kind, const char *key, StrakeError *error) {
  if (kind->any_key) return check_constant_name(key, error);
  if (keys_among(key, kind->keys)) return STRAKE_OK;
  Choices choices = {.word = usual_name(key)};
  for (const char *const *known = kind->keys; *known; known++) choices_add(&choices, *known);
  for (int k = 0; k < KIND_COUNT && !choices.nearest; k++)
    REQUIRE(KINDS[k].any_key || !keys_among(key, KINDS[k].keys), error, STRAKE_BAD_INPUT,
            "unknown key '%s' in [%s]; did you mean it for [%s]? The choices here are: %s", key,
            kind->name, KINDS[k].name, choices.list);
  return FAIL(error, STRAKE_BAD_INPUT, "unknown key '%.60s' in [%s]%s", key, kind->name,
              choices_advice(&choices));
}

bool keys_takes_text(const SectionKind *kind, const char *key) {
  return !kind->any_key && keys_among(key, KEYS("file", "group", "partner", "options", "boundary"));
}

bool keys_needs_3d(const char *key) {
  return keys_among(key, KEYS("z", "w", "momentum_z", "sideslip", "area"));
}

bool keys_replaces(const SectionKind *kind, const char *key, const char *other) {
  if (word_equal(key, other)) return false;
  if (word_equal(kind->name, "split"))
    return !word_equal(key, "memory") && !word_equal(other, "memory");
  if (!word_equal(kind->name, "mesh")) return false;
  if (word_equal(key, "file")) return !keys_among(other, KEYS(ANY_MESH_KEYS));
  return word_equal(key, "generator") && word_equal(other, "file");
}
