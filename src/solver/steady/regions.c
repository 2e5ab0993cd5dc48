#include "solver/steady/regions.h"

#include "base/tuples.h"
#include "linear/dense.h"
#include "mesh/geometry.h"
#include "mesh/neighbour.h"
#include "solver/steady/motions.h"

#include <math.h>
#include <string.h>

/* A net supply below this share of the gross one is taken for an error of quadrature. */
static const double BALANCED = 1e-5;

static const Invariant MASS = {.name = "mass", .weight = {[DENSITY] = 1}};

/* The first boundary of a type, or NULL. */
static const Boundary *boundary_of_type(const Survey *survey, BoundaryType type) {
  for (int p = 0; p < survey->rim_count; p++) {
    if (survey->rim[p].boundary->type == type) return survey->rim[p].boundary;
  }
  return NULL;
}

/* Whether some boundary passes as much gas as the flow brings to it. */
static bool has_outlet(const Survey *survey) {
  for (int p = 0; p < survey->rim_count; p++) {
    const BoundaryType type = survey->rim[p].boundary->type;
    if (!boundary_is_wall(type) && type != INFLOW) return true;
  }
  return false;
}

static void keep_along_wall(const RimPoint *point, double vector[DIM]) {
  const double across = tuple_dot(vector, point->normal);
  for (int d = 0; d < DIM; d++) vector[d] -= across * point->normal[d];
  if (tuple_norm(vector) <= STRAIGHT * fabs(across)) memset(vector, 0, DIM * sizeof *vector);
}

/* Insulated walls that move as one body keep the energy in that body's frame. Gives the fastest
 * wall if they move otherwise, and so shear the gas for ever. */
static const Boundary *find_energy(const Survey *survey, const Invariant *motions, int count,
                                   Invariant *energy) {
  const Boundary *fastest = NULL;
  double most = 0, wall_wall = 0, wall_body[DIM] = {0}, body_body[DIM * DIM] = {0};
  for (const RimPoint *point = survey->rim; point < survey->rim + survey->rim_count; point++) {
    if (!boundary_gives_heat_flux(point->boundary->type)) continue;
    double wall[DIM], body[DIM][VARIABLES];
    memcpy(wall, point->given + FLOW_VELOCITY, sizeof wall);
    keep_along_wall(point, wall);
    for (int i = 0; i < count; i++) {
      invariant_weights(&motions[i], point->position, body[i]);
      keep_along_wall(point, body[i] + MOMENTUM);
      wall_body[i] += point->area * tuple_dot(wall, body[i] + MOMENTUM);
    }
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j++)
        body_body[i * count + j] += point->area * tuple_dot(body[i] + MOMENTUM, body[j] + MOMENTUM);
    }
    wall_wall += point->area * tuple_dot(wall, wall);
    if (tuple_norm(wall) > most) fastest = point->boundary;
    most = fmax(most, tuple_norm(wall));
  }
  double work[DIM * DIM], unexplained = wall_wall;
  int pivots[DIM];
  const bool fitted = count > 0 && dense_invert(count, body_body, work, pivots);
  *energy = (Invariant){.name = "energy", .weight = {[ENERGY] = 1}};
  for (int i = 0; fitted && i < count; i++) {
    double speed = 0;
    for (int j = 0; j < count; j++) speed += body_body[j * count + i] * wall_body[j];
    unexplained -= speed * wall_body[i];
    for (int d = 0; d < DIM; d++)
      energy->weight[MOMENTUM + d] -= speed * motions[i].weight[MOMENTUM + d];
    for (int d = 0; d < 3; d++) energy->spin[d] -= speed * motions[i].spin[d];
    memcpy(energy->centre, motions[i].centre, sizeof energy->centre);
  }
  return unexplained > ROUND * ROUND * wall_wall ? fastest : NULL;
}

static bool is_balanced(Supply supply) {
  return fabs(supply.net) <= BALANCED * supply.gross;
}

static StrakeStatus check_inflows(const Survey *survey, StrakeError *obstacle) {
  Supply supply = survey_source(survey, &MASS);
  for (const RimPoint *point = survey->rim; point < survey->rim + survey->rim_count; point++) {
    if (point->boundary->type != INFLOW) continue;
    const double rate = -point->area * point->given[FLOW_DENSITY] *
                        tuple_dot(point->given + FLOW_VELOCITY, point->normal);
    supply.net += rate;
    supply.gross +=
        point->area * point->given[FLOW_DENSITY] * tuple_norm(point->given + FLOW_VELOCITY);
  }
  /* An inflow is imposed weakly, and so yields a little. */
  REQUIRE(fabs(supply.net) <= 100 * BALANCED * supply.gross, obstacle, STRAKE_FLOW_FAILED,
          "the inflow '%.200s' leads to no outlet, so the mass changes at a rate of %.3g for ever; "
          "make a boundary an outflow or a far field",
          boundary_of_type(survey, INFLOW)->name, supply.net);
  return STRAKE_OK;
}

static StrakeStatus check_source(const Survey *survey, const Invariant *invariant,
                                 StrakeError *obstacle) {
  const Supply supply = survey_source(survey, invariant);
  const char *mend = "add a no-slip wall";
  if (invariant->weight[DENSITY] != 0) mend = "open a boundary";
  if (invariant->weight[ENERGY] != 0) mend = "make a wall isothermal";
  REQUIRE(is_balanced(supply), obstacle, STRAKE_FLOW_FAILED,
          "the source changes the %s of a closed region at a net rate of %.3g, which no boundary "
          "can balance; make the source sum to zero, or %s",
          invariant->name, supply.net, mend);
  return STRAKE_OK;
}

/* Energy is kept where there is no isothermal wall, so the heat that walls give must sum to zero
 * with the source's. */
static StrakeStatus check_heating(const Survey *survey, const Invariant *energy,
                                  StrakeError *obstacle) {
  const Boundary *heated = boundary_of_type(survey, HEAT_FLUX_WALL);
  if (!heated) return check_source(survey, energy, obstacle);
  Supply supply = survey_source(survey, energy);
  for (const RimPoint *point = survey->rim; point < survey->rim + survey->rim_count; point++) {
    if (point->boundary->type != HEAT_FLUX_WALL) continue;
    supply.net += point->area * point->given[WALL_HEAT_FLUX];
    supply.gross += point->area * fabs(point->given[WALL_HEAT_FLUX]);
  }
  REQUIRE(is_balanced(supply), obstacle, STRAKE_FLOW_FAILED,
          "walls such as '%.200s' heat a closed region at a net rate of %.3g for ever; make the "
          "heat sum to zero, or make a wall isothermal",
          heated->name, supply.net);
  return STRAKE_OK;
}

/* Whether something other than a wall's shear may change the energy. */
static bool has_source(const Survey *survey) {
  Invariant all = {0};
  for (int v = 0; v < VARIABLES; v++) all.weight[v] = 1;
  return survey_source(survey, &all).gross > 0 || survey->problem->flow_source.evaluate ||
         boundary_of_type(survey, HEAT_FLUX_WALL);
}

/* Whether a source that depends on the flow may change it. */
static bool is_acted_on(const Survey *survey, const Invariant *invariant) {
  for (int v = 0; v < VARIABLES; v++) {
    const bool turns = v >= MOMENTUM && v < ENERGY && invariant_spins(invariant);
    if (survey->problem->flow_source.acts_on[v] && (invariant->weight[v] != 0 || turns))
      return true;
  }
  return false;
}

/* Whether gas can fall for ever, through periodic sides. */
static bool has_no_bottom(const Survey *survey) {
  const double *gravity = survey->problem->gravity;
  for (int i = 0; i < survey->periodic_count; i++) {
    const MeshFace *face = survey->periodic[i];
    double middle[SIDE_DIM], position[2][DIM], normal[DIM];
    face_centre(shape_side_shape(survey->mesh->elements[face->element[0]].shape, face->side[0]),
                middle);
    for (int half = 0; half < 2; half++)
      mesh_side_map(survey->mesh, face->element[half], face->side[half], middle, position[half],
                    normal);
    for (int d = 0; d < DIM; d++) position[0][d] -= position[1][d];
    if (fabs(tuple_dot(gravity, position[0])) >
        STRAIGHT * tuple_norm(gravity) * tuple_norm(position[0]))
      return true;
  }
  return false;
}

/* Gravity has a moment about any axis but its own. */
static bool is_turned_by_gravity(const Survey *survey, const Invariant *motion) {
  double gravity[3] = {0}, crossed = 0;
  memcpy(gravity, survey->problem->gravity, DIM * sizeof *gravity);
  for (int d = 0; d < 3; d++) {
    crossed = hypot(crossed, motion->spin[d] * gravity[(d + 1) % 3] -
                                 motion->spin[(d + 1) % 3] * gravity[d]);
  }
  return crossed > STRAIGHT * tuple_norm(gravity);
}

static StrakeStatus judge_insulated(const Survey *survey, Invariants *kept, StrakeError *obstacle) {
  Invariant motions[DIM], energy;
  const int free_motions = find_free_motions(survey, motions);
  const Boundary *heater = find_energy(survey, motions, free_motions, &energy);
  const bool falls = has_no_bottom(survey);
  /* A source may take the heat away. */
  REQUIRE(!heater || has_source(survey), obstacle, STRAKE_FLOW_FAILED,
          "the moving wall '%.200s' heats an insulated region for ever; make a wall isothermal",
          heater->name);
  REQUIRE(!falls || has_source(survey), obstacle, STRAKE_FLOW_FAILED,
          "gravity drives the gas through periodic sides, and so feeds an insulated region for "
          "ever; make a wall isothermal");
  memcpy(energy.gravity, survey->problem->gravity, sizeof energy.gravity);
  if (!heater && !falls && !is_acted_on(survey, &energy) &&
      !is_turned_by_gravity(survey, &energy)) {
    kept->of[kept->count++] = energy;
    TRY(check_heating(survey, &energy, obstacle));
  }
  const bool slippery =
      !boundary_of_type(survey, ADIABATIC_WALL) && !boundary_of_type(survey, HEAT_FLUX_WALL);
  for (const Invariant *motion = motions; slippery && !falls && motion < motions + free_motions;
       motion++) {
    if (is_acted_on(survey, motion) || is_turned_by_gravity(survey, motion)) continue;
    kept->of[kept->count++] = *motion;
    TRY(check_source(survey, motion, obstacle));
  }
  return STRAKE_OK;
}

static StrakeStatus judge_region(const Survey *survey, Invariants *kept, StrakeError *obstacle) {
  if (has_outlet(survey) || survey_finds_sponge(survey) || is_acted_on(survey, &MASS))
    return STRAKE_OK;
  if (boundary_of_type(survey, INFLOW)) return check_inflows(survey, obstacle);
  kept->of[kept->count++] = MASS;
  TRY(check_source(survey, &MASS, obstacle));
  return boundary_of_type(survey, ISOTHERMAL_WALL) ? STRAKE_OK
                                                   : judge_insulated(survey, kept, obstacle);
}

/* Lists the elements region by region in `order`. */
static void label_elements(const Mesh *mesh, Regions *regions, int *order) {
  int listed = 0;
  for (int e = 0; e < mesh->element_count; e++) regions->of_element[e] = -1;
  for (int seed = 0; seed < mesh->element_count; seed++) {
    if (regions->of_element[seed] >= 0) continue;
    regions->of_element[seed] = regions->count;
    order[listed++] = seed;
    for (int next = listed - 1; next < listed; next++) {
      for (int side = 0; side < element_sides(mesh, order[next]); side++) {
        const int neighbour = neighbour_across(mesh, order[next], side);
        if (neighbour < 0 || regions->of_element[neighbour] >= 0) continue;
        regions->of_element[neighbour] = regions->count;
        order[listed++] = neighbour;
      }
    }
    regions->count++;
  }
}

static StrakeStatus find(Arena *arena, Arena *scratch, const Mesh *mesh, const Problem *problem,
                         Regions *regions, StrakeError *error) {
  int *order;
  ALLOCATE(scratch, order, mesh->element_count, error);
  ALLOCATE(arena, regions->of_element, mesh->element_count, error);
  label_elements(mesh, regions, order);
  ALLOCATE(arena, regions->invariants, regions->count, error);
  for (int r = 0, first = 0; r < regions->count; r++) {
    int end = first;
    while (end < mesh->element_count && regions->of_element[order[end]] == r) end++;
    Survey survey = {
        .mesh = mesh, .problem = problem, .elements = order + first, .element_count = end - first};
    TRY(survey_rim(scratch, &survey, error));
    if (judge_region(&survey, &regions->invariants[r], &regions->obstacle) != STRAKE_OK &&
        regions->count > 1) {
      double centre[DIM];
      mesh_element_centre(mesh, order[first], centre);
      error_prefix(&regions->obstacle, "in the part of the mesh that holds %s",
                   position_text(centre).text);
    }
    first = end;
  }
  return STRAKE_OK;
}

StrakeStatus regions_find(Arena *arena, const Mesh *mesh, const Problem *problem, Regions *regions,
                          StrakeError *error) {
  Arena scratch = {0};
  *regions = (Regions){0};
  const StrakeStatus status = find(arena, &scratch, mesh, problem, regions, error);
  arena_release(&scratch);
  return status;
}
