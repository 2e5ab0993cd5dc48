/* type = total-inflow. */
#include "case/builders/conditions.h"
#include "case/builders/groups.h"
#include "case/builders/pace.h"
#include "mesh/geometry.h"

#include <math.h>

/* Between a direction and the inward normal: about 87 degrees. */
static const double LEAST_COSINE = 0.05;

StrakeStatus total_inflow_read(Builder *builder, const Section *section, LayeredField *layered) {
  const Problem *problem = &builder->setup->problem;
  const double gamma = problem->gas.gamma, *stream = problem->freestream;
  layered->keys[FLOW_PRESSURE] = "total_pressure";
  layered->keys[TOTAL_TEMPERATURE] = "total_temperature";
  layered->fixed[FLOW_DENSITY] = 1;
  for (int d = 0; d < DIM; d++) {
    layered->keys[FLOW_VELOCITY + d] = "direction";
    layered->fixed[FLOW_VELOCITY + d] = 0;
    layered->read_already[FLOW_VELOCITY + d] = true;
  }
  if (problem->has_freestream) {
    const double heating = 1 + 0.5 * (gamma - 1) * pow(flow_mach(&problem->gas, stream), 2);
    layered->fixed[FLOW_PRESSURE] *= pow(heating, gamma / (gamma - 1));
    layered->fixed[TOTAL_TEMPERATURE] =
        heating * stream[FLOW_PRESSURE] / (problem->gas.gas_constant * stream[FLOW_DENSITY]);
  }
  CHECK(problem->has_freestream || layered->callback.evaluate ||
            section_entry(section, "total_pressure"),
        builder, section, NULL, "the key total_pressure is missing");
  return read_vector_field(builder, section, "direction", layered->parts + FLOW_VELOCITY);
}

static const Section *section_of(const Builder *builder, const Boundary *boundary) {
  return section_find_named(builder->description, "boundary", boundary->name);
}

static StrakeStatus check_direction(Builder *builder, const Boundary *inflow, int face) {
  const Mesh *mesh = builder->setup->mesh;
  const Section *section = section_of(builder, inflow);
  double along[SIDE_DIM], position[DIM], normal[DIM], given[BOUNDARY_VALUES];
  face_centre(shape_of_face(mesh, face), along);
  mesh_side_map(mesh, mesh->faces[face].element[0], mesh->faces[face].side[0], along, position,
                normal);
  inflow->values.evaluate(inflow->values.context, position, 0, given);
  const double *direction = given + FLOW_VELOCITY, length = tuple_norm(direction);
  if (length == 0 && !section_entry(section, "direction")) return STRAKE_OK;
  for (int d = 0; d < DIM; d++) normal[d] = 0 - normal[d];
  const double inward = tuple_dot(direction, normal);
  CHECK(
      inward > LEAST_COSINE * length, builder, section, "direction",
      "at %s the direction %s %s, so no gas can enter along it; turn it towards the inward normal, "
      "%s, or remove it",
      position_text(position).text, position_text(direction).text,
      length == 0  ? "is zero"
      : inward < 0 ? "points out of the mesh"
                   : "runs along the boundary",
      position_text(normal).text);
  return STRAKE_OK;
}

/* A boundary's pressure at time zero: the least of all outlets, or the most of one inflow. */
typedef struct {
  const Boundary *boundary;
  double pressure;
} Extreme;

static Extreme extreme_pressure(const Setup *setup, const Boundary *inflow) {
  Extreme found = {0};
  for (int face = 0; face < setup->mesh->face_count; face++) {
    if (setup->problem.face_boundary[face] < 0) continue;
    const Boundary *boundary = &setup->problem.boundaries[setup->problem.face_boundary[face]];
    const bool receives = boundary_is_outlet(boundary->type) || boundary->type == FARFIELD;
    if (inflow ? boundary != inflow : !receives) continue;
    double given[BOUNDARY_VALUES];
    field_on_face(setup->mesh, &boundary->values, face, 0, given);
    const double pressure = given[FLOW_PRESSURE];
    if (!found.boundary || (inflow ? pressure > found.pressure : pressure < found.pressure))
      found = (Extreme){boundary, pressure};
  }
  return found;
}

/* Whether only this inflow's pressure could ever drive the flow. */
static bool drives_alone(const Problem *problem, const Boundary *inflow) {
  for (const Boundary *other = problem->boundaries;
       other < problem->boundaries + problem->boundary_count; other++) {
    const bool passive = boundary_is_outlet(other->type) || boundary_is_wall(other->type);
    if (other->values.unsteady || (other != inflow && !passive)) return false;
  }
  return !problem_has_sources(problem);
}

static StrakeStatus check_pressure(Builder *builder, const Boundary *inflow) {
  Setup *setup = builder->setup;
  const Extreme total = extreme_pressure(setup, inflow), outlet = extreme_pressure(setup, NULL);
  if (!outlet.boundary || total.pressure >= outlet.pressure) return STRAKE_OK;
  CHECK(!drives_alone(&setup->problem, inflow), builder, section_of(builder, inflow),
        "total_pressure",
        "%g is below the pressure of %g at the outlet '%.200s', so the gas would flow backwards; "
        "raise it, or lower that. Both are absolute pressures",
        total.pressure, outlet.pressure, outlet.boundary->name);
  notes_add(&setup->notes,
            "The inflow '%.200s' starts with a total pressure of %g, below the %g at '%.200s'. Gas "
            "will leave through it unless something else drives the flow.",
            inflow->name, total.pressure, outlet.pressure, outlet.boundary->name);
  return STRAKE_OK;
}

StrakeStatus total_inflows_check(Builder *builder) {
  const Problem *problem = &builder->setup->problem;
  for (int b = 0; builder_has_whole(builder) && b < problem->boundary_count; b++) {
    if (problem->boundaries[b].type != TOTAL_INFLOW) continue;
    for (int face = 0; face < builder->setup->mesh->face_count; face++) {
      if (problem->face_boundary[face] == b)
        TRY(check_direction(builder, &problem->boundaries[b], face));
    }
    TRY(check_pressure(builder, &problem->boundaries[b]));
  }
  return STRAKE_OK;
}
