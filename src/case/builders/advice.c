/* Notes on set-ups that run, but give poor numbers. docs/results.md has the rules. */
#include "case/builders/conditions.h"
#include "case/builders/groups.h"
#include "case/builders/pace.h"
#include "mesh/corners.h"

#include <math.h>
#include <stdio.h>

static void advise_on_order(Setup *setup) {
  enum { LOW_ORDERS = 3 };
  static const double LOW_MACH[LOW_ORDERS + 1] = {[1] = 0.15, [2] = 0.02, [3] = 2e-4};
  const int order = setup->settings.space.order;
  if (order > LOW_ORDERS) return;
  const double mach = setup->mach > 0 ? setup->mach : pace_given_mach(setup);
  if (!(mach > NO_MACH && mach < LOW_MACH[order])) return;
  int enough = LOW_ORDERS;
  if (mach < LOW_MACH[enough]) enough++;
  notes_add(&setup->notes,
            "Order %d is too low for Mach %.3g: the flux's damping grows as 1 / Mach, which adds "
            "false drag and smears the flow. Set [space] order to %d or more, or check the result "
            "on a finer mesh.",
            order, mach, enough);
}

/* By the flow's whole speed, so a slanted supersonic stream is given the benefit of the doubt. */
static bool stays_subsonic(const Setup *setup, const Condition *condition, const Field *values) {
  enum { TIMES = 64 };
  if (condition->callback.unsteady) return false; /* the host may not know its future yet */
  for (int t = 0; t <= (values->unsteady ? TIMES : 0); t++)
    for (Members in = groups_members(setup->mesh, DIM - 1, condition->section->name);
         members_next(&in);) {
      if (!face_is_open(setup->mesh, in.member)) continue;
      double given[BOUNDARY_VALUES];
      field_on_face(setup->mesh, values, in.member, setup->settings.end * t / TIMES, given);
      if (flow_mach(&setup->problem.gas, given) > 1) return false;
    }
  return true;
}

void advise_on_inflow(Setup *setup, const Condition *condition, const Boundary *boundary) {
  if (boundary->type != INFLOW || !section_entry(condition->section, "p")) return;
  if (!stays_subsonic(setup, condition, &boundary->values)) return;
  notes_add(&setup->notes,
            "The inflow '%.200s' is subsonic, so its p is ignored: it holds density and velocity, "
            "and the pressure there follows from the flow. Remove p, and set the pressure at an "
            "outflow or farfield.",
            boundary->name);
}

Note setup_lift_note(const Setup *setup) {
  int body = 0;
  while (!setup->smooth_body[body]) body++;
  Note note;
  snprintf(note.text, sizeof note.text,
           "The lift on '%.200s' is not unique: in inviscid flow a smooth body has no sharp edge "
           "to fix its circulation, so the mesh, the order and the start decide it. Give the body "
           "a sharp trailing edge, or the gas viscosity.",
           setup->problem.boundaries[body].name);
  return note;
}

static StrakeStatus advise_on_walls(Builder *builder, bool *smooth_body) {
  Setup *setup = builder->setup;
  const Problem *problem = &setup->problem;
  int *wall;
  BoundaryShape *shapes;
  ALLOCATE(&builder->scratch, wall, setup->mesh->face_count, builder->error);
  ALLOCATE(&builder->scratch, shapes, problem->boundary_count, builder->error);
  for (int face = 0; face < setup->mesh->face_count; face++) {
    const int b = problem->face_boundary[face];
    wall[face] = b >= 0 && boundary_is_wall(problem->boundaries[b].type) ? b : -1;
  }
  TRY(mesh_find_corners(setup->mesh, wall, shapes, builder->error));
  for (int b = 0; b < problem->boundary_count; b++) {
    const BoundaryShape *shape = &shapes[b];
    smooth_body[b] = shape->on_smooth_body && problem->gas.viscosity == 0 && setup->mach > 0;
    if (shape->facet_angle == 0) continue;
    notes_add(&setup->notes,
              "The curved wall '%.200s' is meshed %s, with corners of up to %.2g "
              "degrees, as at %s. They add false drag and spikes of pressure. Use curved "
              "elements: in Gmsh, arcs or splines with Mesh.ElementOrder = 2 or more%s.",
              problem->boundaries[b].name, DIM == 2 ? "as a polygon" : "with flat facets",
              shape->facet_angle * 180 / M_PI, position_text(shape->facet_at).text,
              setup->mesh_path ? "" : "; for a generator, a higher [mesh] geometric_order");
  }
  return STRAKE_OK;
}

StrakeStatus build_advice(Builder *builder) {
  Setup *setup = builder->setup;
  const int boundaries = setup->problem.boundary_count;
  bool *smooth_body;
  ALLOCATE(builder->kept, smooth_body, boundaries, builder->error);
  if (builder_has_whole(builder)) {
    advise_on_order(setup);
    TRY(advise_on_walls(builder, smooth_body));
  }
  TRY(builder_fact(builder, smooth_body, boundaries * sizeof *smooth_body));
  for (int b = 0; b < boundaries; b++)
    if (smooth_body[b]) setup->smooth_body = smooth_body;
  if (setup->smooth_body && (setup->angle != 0 || setup->sideslip != 0))
    notes_add(&setup->notes, "%s", setup_lift_note(setup).text);
  return STRAKE_OK;
}
