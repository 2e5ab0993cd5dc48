/* The checked set-up that is built from a case. */
#ifndef STRAKE_CASE_CASE_H
#define STRAKE_CASE_CASE_H

#include "base/notes.h"
#include "base/ranks.h"
#include "case/expressions/expression.h"
#include "case/syntax/case.h"
#include "mesh/footprint.h"
#include "mesh/mesh.h"
#include "physics/problem.h"
#include "solver/settings.h"

typedef struct {
  const char *name;
  double position[DIM]; /* inside the mesh */
} CaseProbe;

typedef struct {
  const char *name;
  Expression of;
  const int *faces; /* NULL: over the mesh */
  int face_count;
} CaseIntegral;

typedef struct {
  double fields_every, checkpoint_every; /* in simulated time; 0: only the final state */
  bool averaging;                        /* average_from is given */
  double average_from;
  int history_every; /* in steps */
  double moment_centre[DIM];
  unsigned omitted_fields; /* a bit for each of FIELD_NAMES */
  double rest_mach;        /* a gas that is nowhere faster counts as at rest */
  int probe_count;
  const CaseProbe *probes;
  int integral_count;
  const CaseIntegral *integrals;
} OutputSettings;

/* Everything that a run needs. It shares nothing with its Case but the callbacks' contexts. */
typedef struct {
  Arena arena;
  Mesh *mesh;      /* periodic faces joined */
  Problem problem; /* a boundary for each section that is left with faces, in the case's order */
  SolverSettings settings;
  OutputSettings output;
  bool si_units;
  double mach, reynolds;  /* of the free stream; 0 without one, and reynolds 0 for Euler */
  double angle, sideslip; /* of the free stream, in degrees */
  double span;            /* of an extruded mesh; otherwise 0 */
  const char *path;       /* of the case file; NULL when it has none */
  const char *mesh_path;  /* as opened; NULL for a generated mesh */
  const char *text;       /* the effective case as INI in UTF-8, overrides applied */
  Notes notes;            /* on choices that give poor numbers; a simulation adds its own */
  /* By boundary: it lies on a smooth body in an inviscid stream. NULL when none does. */
  const bool *smooth_body;
  struct Fact *facts; /* what the whole mesh told its builder */
} Setup;

/* Of the set-up that the case needs; either dimension's build gives the same answer. A mesh file
 * that cannot be read counts as 2D, and setup_create tells why. */
StrakeStatus case_dimension(const Case *description, int *dimension, StrakeError *error);

/* Leaves `*setup` NULL when it fails. */
StrakeStatus setup_create(const Case *description, Setup **setup, StrakeError *error);
void setup_destroy(Setup *setup); /* NULL is fine */

/* The 3D build cannot make the 2D mesh under [mesh] extrude, so it is handed the 2D build's
 * case_footprint, which is in that build alone. */
typedef StrakeStatus (*FootprintMaker)(const Case *description, Arena *arena, Footprint *footprint,
                                       StrakeError *error);
StrakeStatus case_footprint(const Case *description, Arena *arena, Footprint *footprint,
                            StrakeError *error);
StrakeStatus setup_create_with(const Case *description, FootprintMaker make_footprint,
                               Setup **setup, StrakeError *error);

/* The same set-up on each rank's share of the mesh. Rank 0 gives the whole one and each element's
 * rank; every rank gives the same case. Collective and agreed. */
StrakeStatus setup_deal(const Case *description, const Ranks *ranks, const Setup *whole,
                        const int *owner, Setup **setup, StrakeError *error);

/* For a set-up with a smooth body, once its lift matters. */
Note setup_lift_note(const Setup *setup);

/* What `strake init` prints: a commented case for the mesh. The caller frees `*text`. */
StrakeStatus case_starter_text(const char *mesh_path, char **text, StrakeError *error);

#endif
