/* The sections and keys that a case may have. */
#ifndef STRAKE_CASE_SYNTAX_KEYS_H
#define STRAKE_CASE_SYNTAX_KEYS_H

#include "base/error.h"

#include <stdbool.h>

enum { MAX_SECTION_KEYS = 20 };

/* The keys that give a flow, in the order of its values. */
#define VELOCITY_KEYS "u", "v", "w"
#define FLOW_KEYS "rho", VELOCITY_KEYS, "p"
#define RATE_KEYS "mass", "momentum_x", "momentum_y", "momentum_z", "energy"

/* The keys of [mesh] that serve a file and every generator. */
#define ANY_MESH_KEYS "scale", "periodic", "extrude", "extrude_cells"

typedef struct {
  const char *name;
  bool named;   /* written as [kind NAME] */
  bool any_key; /* the user chooses the keys */
  const char *keys[MAX_SECTION_KEYS + 1];
} SectionKind;

/* These ignore letter case, and fail with a suggestion. */
StrakeStatus keys_find_section(const char *name, const SectionKind **kind, StrakeError *error);
StrakeStatus keys_check(const SectionKind *kind, const char *key, StrakeError *error);

/* The value is a name, a path or options, and so may itself hold # or ;. */
bool keys_takes_text(const SectionKind *kind, const char *key);

/* Only a 3D case may have the key, in whichever section knows it. */
bool keys_needs_3d(const char *key);

/* An override of `key` removes `other`. */
bool keys_replaces(const SectionKind *kind, const char *key, const char *other);

/* `words` ends with NULL. */
bool keys_among(const char *key, const char *const *words);
#define KEYS(...) ((const char *const[]){__VA_ARGS__, NULL})

#endif
