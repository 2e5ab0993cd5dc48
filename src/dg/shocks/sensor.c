#include "dg/shocks/sensor.h"

#include "dg/norms.h"
#include "dg/shocks/viscosity_tensor.h"
#include "physics/jump_switch.h"

/* The roughness over which viscosity sets in: at a shock or a contact, and in any flow. The first
 * keeps ripples below a per cent. */
static const double FRONT_FROM = 0.0005, FRONT_FULL = 0.005;
static const double ANY_FROM = 0.02, ANY_FULL = 0.1;

/* Below this roughness no shock is looked for. */
static const double SHOCK_ROUGHNESS = 0.01;

/* A viscosity is a speed, times a width, times 4 / (k (k + 1)). These are the speed's shares: of
 * the fall in velocity, of the speed of sound in a shock, and for each of k + 1 nodes, of a
 * contact's speed. */
static const double OF_FALL = 0.1, OF_SOUND_SPEED = 0.22, OF_DRIFT = 1.0 / 32;

/* A shock of a smaller fall than this, over the speed of sound, gets less in proportion. */
static const double WEAK_SHOCK = 0.1;

/* The flow crosses a shock at about the speed of sound, and a smooth compression more slowly. */
static const double SLOWEST_CROSSING = 0.4, SONIC_CROSSING = 0.8;

/* The same shares for the space's `thickening`: of the fall, and of the fastest signal. */
static const double THICK_OF_FALL = 1.5, THICK_OF_SIGNAL = 0.15;

/* Squares that keep ratios smooth: of a relative change, and of a speed over that of sound. */
static const double LEAST_CHANGE = 1e-7, LEAST_SPEED = 1e-4;

/* The highest degree's share of the density and of the energy. */
static Lanes roughness_of(const Reference *reference, const Lanes *coefficients) {
  Lanes squares = lanes_of(0);
  for (int v = DENSITY; v <= ENERGY; v += ENERGY - DENSITY) {
    const Lanes *values = coefficients + v * reference->modes;
    Lanes mean = lanes_of(0);
    for (int m = 0; m < reference->modes; m++) mean += reference->mean[m] * values[m];
    squares += square_of_finest_part(reference, values) / (mean * mean);
  }
  return lanes_sqrt(squares);
}

/* How an element lies across the changes of one kind. */
typedef struct {
  Lanes metric, width;
  Lanes share; /* of all change, as a ratio of root mean squares */
} Front;

static Front front_of(const ElementSurvey *found, ChangeKind kind) {
  Lanes mean_metric = lanes_of(0);
  EACH(a, 0, DIM) mean_metric += found->metric.row[a].along[a] * (1.0 / DIM);
  const Lanes own = found->slope_in_element[kind] + LEAST_CHANGE;
  const Lanes other = found->slope_in_element[1 - kind] + LEAST_CHANGE;
  const Lanes metric = (found->slope_in_space[kind] + LEAST_CHANGE * mean_metric) / own;
  return (Front){metric, 2 * lanes_inverse_sqrt(metric), lanes_sqrt(own / (own + other))};
}

/* Vortices and wall layers get viscosity only when very rough (after Ducros and others 1999).
 * `rate` is the mean square of what marks the front. */
static Lanes opening(Lanes roughness, Lanes rate, const ElementSurvey *found, Front front) {
  const Lanes still = LEAST_CHANGE * found->sound * front.metric;
  const Lanes irrotational = rate / (rate + found->vorticity + still);
  return irrotational * smooth_switch(roughness, FRONT_FROM, FRONT_FULL) +
         (1 - irrotational) * smooth_switch(roughness, ANY_FROM, ANY_FULL);
}

static Lanes speed_for_shock(const ElementSurvey *found, Front front, Lanes fall) {
  const Lanes crossing = found->sound_slope / (found->pressure_slope + 1e-300);
  const Lanes sonic =
      smooth_switch(crossing, SLOWEST_CROSSING * SLOWEST_CROSSING, SONIC_CROSSING * SONIC_CROSSING);
  const Lanes strong =
      fall * lanes_inverse_sqrt(fall * fall / found->sound + WEAK_SHOCK * WEAK_SHOCK);
  return OF_FALL * fall + OF_SOUND_SPEED * sonic * front.share * strong;
}

static Lanes speed_for_contact(const ElementSurvey *found, Front front, int order) {
  const Lanes speed =
      lanes_sqrt(found->drift / (found->slope_in_element[OF_ENTROPY] + LEAST_CHANGE));
  return OF_DRIFT * (order + 1) * speed * front.width * front.share * front.share;
}

static Lanes speed_for_thickening(const ElementSurvey *found, Lanes width) {
  const Lanes still = LEAST_SPEED * found->sound;
  return THICK_OF_FALL * lanes_sqrt(found->compression * width * width + still) +
         THICK_OF_SIGNAL * (lanes_sqrt(found->sound) + lanes_sqrt(found->speed + still));
}

static void add_viscosity(const ElementSurvey *found, Front front, Lanes speed, int order,
                          Symmetric *tensor, AddedViscosity *added) {
  Lanes viscosity = speed * front.width * (4.0 / (order * (order + 1)));
  /* The gas's own takes the place of as much. */
  const Lanes squared = viscosity * viscosity;
  viscosity *= squared / (squared + 4 * found->viscosity * found->viscosity + 1e-300);
  viscosity_tensor_add(&found->metric, front.metric, viscosity, tensor);
  added->kinematic += viscosity;
}

AddedViscosity shock_sense(const Space *space, const Batch *batch, const Lanes *coefficients) {
  const Reference *reference = batch_reference(space, batch);
  const int order = space->in.method.order;
  const Lanes roughness = roughness_of(reference, coefficients);
  AddedViscosity added = {0};
  if (!lanes_positive(roughness - FRONT_FROM) && space->thickening == 0) return added;
  const ElementSurvey found = element_survey(space, batch, coefficients);
  const Front shock = front_of(&found, OF_SOUND), contact = front_of(&found, OF_ENTROPY);
  const Lanes fall = lanes_sqrt(found.compression) * shock.width;
  Symmetric tensor = {0};
  add_viscosity(&found, shock,
                opening(roughness, found.compression, &found, shock) *
                    speed_for_shock(&found, shock, fall),
                order, &tensor, &added);
  add_viscosity(&found, contact,
                opening(roughness, found.drift, &found, contact) *
                    speed_for_contact(&found, contact, order),
                order, &tensor, &added);
  if (space->thickening > 0) {
    Front widest = {.metric = viscosity_tensor_widest(&found.metric)};
    widest.width = 2 * lanes_inverse_sqrt(widest.metric);
    add_viscosity(&found, widest, space->thickening * speed_for_thickening(&found, widest.width),
                  order, &tensor, &added);
  }
  viscosity_tensor_finish(reference, &found.metric, &tensor, &added);
  return added;
}

ShockSigns shock_signs(const Space *space, const Batch *batch, const Lanes *coefficients) {
  const Lanes excess = roughness_of(batch_reference(space, batch), coefficients) - SHOCK_ROUGHNESS;
  if (!lanes_positive(excess)) return (ShockSigns){0};
  const ElementSurvey found = element_survey(space, batch, coefficients);
  const Lanes of_velocity =
      lanes_sqrt(found.compression / found.sound) * front_of(&found, OF_SOUND).width;
  const Lanes fall = lanes_min(of_velocity, 2 * lanes_sqrt(found.slope_in_element[OF_SOUND]));
  const LaneMask sonic =
      found.sound_slope > SLOWEST_CROSSING * SLOWEST_CROSSING * found.pressure_slope;
  const LaneMask shock = (excess > 0) & sonic & (found.compression > found.vorticity);
  return (ShockSigns){lanes_select(shock, fall, lanes_of(0)), found.most_mach};
}
