#include "case/starter/guess.h"

#include "case/builders/groups.h"
#include "case/syntax/ascii.h"
#include "case/syntax/keys.h"
#include "mesh/geometry.h"

#include <math.h>

static bool mentions(const char *name, const char *const *parts) {
  for (; *parts; parts++)
    if (word_contains(name, *parts)) return true;
  return false;
}

bool guess_sounds_periodic(const char *name) {
  return mentions(name, KEYS("period", "cyclic"));
}

static const char *type_from_name(const char *name) {
  if (guess_sounds_periodic(name)) return "periodic"; /* found no partner; a run will say why */
  if (mentions(name, KEYS("noslip", "no-slip", "no_slip", "no slip", "nonslip")))
    return "adiabatic-wall";
  if (mentions(name, KEYS("nonreflect", "non-reflect", "non_reflect", "non reflect", "nrbc")))
    return "nonreflecting";
  if (mentions(name, KEYS("heatflux", "heat-flux", "heat_flux", "heat flux")))
    return "heat-flux-wall";
  if (mentions(name, KEYS("total", "reservoir", "plenum")) && !mentions(name, KEYS("wall", "out")))
    return "total-inflow";
  if (mentions(name, KEYS("slip", "sym", "inviscid", "euler", "reflect", "mirror")))
    return "slip-wall";
  if (mentions(name, KEYS("isotherm", "_iso"))) return "isothermal-wall";
  if (mentions(name, KEYS("wall"))) return "adiabatic-wall";
  if (mentions(name, KEYS("inlet", "inflow")) || word_equal(name, "in")) return "inflow";
  if (mentions(name, KEYS("outlet", "outflow", "exit")) || word_equal(name, "out"))
    return "outflow";
  if (mentions(name, KEYS("far", "free", "outer", "char", "infinity"))) return "farfield";
  if (mentions(name, KEYS("cyl", "foil", "wing", "blade", "body", "plate", "naca", "hole", "flap",
                          "slat", "fuselage", "nacelle")))
    return "adiabatic-wall";
  return NULL;
}

static Limits empty_limits(void) {
  Limits limits;
  for (int d = 0; d < DIM; d++) limits.low[d] = INFINITY, limits.high[d] = -INFINITY;
  return limits;
}

/* Widens the limits to hold the corners of a face. */
static void enclose(const Mesh *mesh, int face, Limits *limits) {
  for (int corner = 0; corner < face_modes(shape_of_face(mesh, face), 1); corner++) {
    double along[SIDE_DIM], position[DIM];
    for (int c = 0; c < SIDE_DIM; c++) along[c] = corner >> c & 1 ? 1 : -1;
    face_point(mesh, face, 0, along, position);
    for (int d = 0; d < DIM; d++) {
      limits->low[d] = fmin(limits->low[d], position[d]);
      limits->high[d] = fmax(limits->high[d], position[d]);
    }
  }
}

Limits guess_mesh_limits(const Mesh *mesh) {
  Limits limits = empty_limits();
  for (int face = 0; face < mesh->face_count; face++)
    if (face_is_open(mesh, face)) enclose(mesh, face, &limits);
  return limits;
}

static double extent(const Limits *limits, int axis) {
  return limits->high[axis] - limits->low[axis];
}

static bool lies_on_ends(const Mesh *mesh, const Limits *limits, const char *name, int axis) {
  const double margin = 1e-6 * extent(limits, axis);
  for (Members in = groups_members(mesh, DIM - 1, name); members_next(&in);) {
    Limits own = empty_limits();
    enclose(mesh, in.member, &own);
    if (own.high[axis] > limits->low[axis] + margin && own.low[axis] < limits->high[axis] - margin)
      return false;
  }
  return true;
}

int guess_span_axis(const Mesh *mesh, const Limits *limits, const char *name) {
  for (int axis = 0; DIM == 3 && axis < DIM; axis++) {
    const double others = fmin(extent(limits, (axis + 1) % DIM), extent(limits, (axis + 2) % DIM));
    if (extent(limits, axis) <= 0.5 * others && lies_on_ends(mesh, limits, name, axis)) return axis;
  }
  return -1;
}

static bool keeps_clear(const Limits *limits, const Limits *own, int axes) {
  for (int d = 0; d < DIM; d++) {
    const double margin = 0.01 * extent(limits, d);
    axes -= own->low[d] >= limits->low[d] + margin && own->high[d] <= limits->high[d] - margin;
  }
  return axes <= 0;
}

/* A body keeps clear of the mesh's limits along two axes; it may span the third. */
static bool is_body(const Mesh *mesh, const Limits *limits, const char *name) {
  Limits own = empty_limits();
  for (Members in = groups_members(mesh, DIM - 1, name); members_next(&in);)
    if (face_is_open(mesh, in.member)) enclose(mesh, in.member, &own);
  return keeps_clear(limits, &own, 2);
}

const char *guess_type(const Mesh *mesh, const Limits *limits, const char *name) {
  const char *type = type_from_name(name);
  if (type) return type;
  if (guess_span_axis(mesh, limits, name) >= 0) return "slip-wall";
  return is_body(mesh, limits, name) ? "adiabatic-wall" : "farfield";
}

double guess_body_length(const Mesh *mesh, const Limits *limits, const char *const *types,
                         int axis) {
  Limits bodies = empty_limits();
  for (int g = 0; g < mesh->group_count; g++) {
    const MeshGroup *group = &mesh->groups[g];
    Limits own = empty_limits();
    for (int m = 0; group->dimension == DIM - 1 && m < group->count; m++) {
      const char *type = types[group->members[m]];
      if (type && word_contains(type, "wall")) enclose(mesh, group->members[m], &own);
    }
    if (!(extent(&own, axis) >= 0) || !keeps_clear(limits, &own, 1)) continue;
    bodies.low[axis] = fmin(bodies.low[axis], own.low[axis]);
    bodies.high[axis] = fmax(bodies.high[axis], own.high[axis]);
  }
  const bool clear = bodies.low[axis] > limits->low[axis] && bodies.high[axis] < limits->high[axis];
  return clear ? fmax(0, extent(&bodies, axis)) : 0;
}
