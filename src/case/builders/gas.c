/* [gas] and [freestream], which together fix the units. */
#include "case/builders/builder.h"

#include <math.h>

/* Air, in SI units. */
static const double AIR_GAS_CONSTANT = 287.058;
static const double AIR_SUTHERLAND_TEMPERATURE = 110.4;
static const double AIR_VISCOSITY = 1.716e-5, AIR_VISCOSITY_TEMPERATURE = 273.15;
static const double SEA_LEVEL_TEMPERATURE = 288.15;

static double freestream_temperature(const Problem *problem) {
  const double *flow = problem->freestream;
  return flow[FLOW_PRESSURE] / (flow[FLOW_DENSITY] * problem->gas.gas_constant);
}

/* The viscosity at a temperature over that at the reference temperature. */
static double viscosity_ratio(const Gas *gas, double temperature) {
  if (!gas->sutherland) return 1;
  const double reference = gas->reference_temperature, offset = gas->sutherland_temperature;
  return pow(temperature / reference, 1.5) * (reference + offset) / (temperature + offset);
}

static StrakeStatus read_freestream(Builder *builder, const Section *stream,
                                    const Section *gas_keys) {
  Setup *setup = builder->setup;
  Problem *problem = &setup->problem;
  Gas *gas = &problem->gas;
  double pressure = 0, temperature = 0, density = 1, speed = 1;
  CHECK(section_entry(stream, "mach"), builder, stream, NULL, "the key mach is missing");
  TRY(read_number(builder, stream, "mach", POSITIVE, &setup->mach));
  TRY(read_number(builder, stream, "reynolds", POSITIVE, &setup->reynolds));
  TRY(read_number(builder, stream, "angle", ANY_NUMBER, &setup->angle));
  TRY(read_number(builder, stream, "sideslip", ANY_NUMBER, &setup->sideslip));
  CHECK(fabs(setup->sideslip) <= 90, builder, stream, "sideslip",
        "must be from -90 to 90 degrees, but is %g", setup->sideslip);
  TRY(read_number(builder, stream, "area", POSITIVE, &problem->area));
  TRY(read_number(builder, stream, "length", POSITIVE, &problem->length));
  TRY(read_number(builder, stream, "pressure", POSITIVE, &pressure));
  TRY(read_number(builder, stream, "temperature", POSITIVE, &temperature));
  CHECK((pressure > 0) == (temperature > 0), builder, stream,
        pressure > 0 ? "pressure" : "temperature",
        "SI units need both pressure and temperature; give both, or neither for a "
        "non-dimensional case");
  setup->si_units = pressure > 0;
  if (setup->si_units) {
    if (!section_entry(gas_keys, "gas_constant")) gas->gas_constant = AIR_GAS_CONSTANT;
    density = pressure / (gas->gas_constant * temperature);
    speed = setup->mach * sqrt(gas->gamma * gas->gas_constant * temperature);
  } else {
    CHECK(!section_entry(gas_keys, "gas_constant"), builder, gas_keys, "gas_constant",
          "a non-dimensional free stream fixes this at 1/(gamma mach^2); remove it, or give "
          "[freestream] pressure and temperature for SI units");
    pressure = gas->gas_constant = 1 / (gas->gamma * setup->mach * setup->mach);
  }
  CHECK(isnormal(density) && isnormal(speed * speed) && isnormal(pressure), builder, stream, NULL,
        "these values give density %g, speed %g and pressure %g, which are out of range", density,
        speed, pressure);
  problem->has_freestream = true;
  problem->freestream[FLOW_DENSITY] = density;
  const double angle = setup->angle / 180 * M_PI, sideslip = setup->sideslip / 180 * M_PI;
  const double direction[] = {cos(angle) * cos(sideslip), sin(angle) * cos(sideslip),
                              sin(sideslip)};
  for (int d = 0; d < DIM; d++) problem->freestream[FLOW_VELOCITY + d] = speed * direction[d];
  problem->freestream[FLOW_PRESSURE] = pressure;
  return STRAKE_OK;
}

static StrakeStatus read_viscosity_law(Builder *builder, const Section *section) {
  const Setup *setup = builder->setup;
  Gas *gas = &builder->setup->problem.gas;
  int law = 0;
  TRY(read_keyword(builder, section, "viscosity_law", KEYS("constant", "sutherland"), &law));
  gas->sutherland = law == 1;
  for (const char *const *key = KEYS("reference_temperature", "sutherland_temperature"); *key;
       key++)
    CHECK(gas->sutherland || !section_entry(section, *key), builder, section, *key,
          "only Sutherland's law uses this; add viscosity_law = sutherland, or remove it");

  gas->reference_temperature = setup->si_units ? freestream_temperature(&setup->problem) : 1;
  TRY(read_number(builder, section, "reference_temperature", POSITIVE,
                  &gas->reference_temperature));
  gas->sutherland_temperature = AIR_SUTHERLAND_TEMPERATURE;
  if (!setup->si_units) gas->sutherland_temperature /= SEA_LEVEL_TEMPERATURE;
  if (!setup->problem.has_freestream) gas->sutherland_temperature *= gas->reference_temperature;
  return read_number(builder, section, "sutherland_temperature", NOT_NEGATIVE,
                     &gas->sutherland_temperature);
}

static StrakeStatus read_viscosity(Builder *builder, const Section *section) {
  Setup *setup = builder->setup;
  const Problem *problem = &setup->problem;
  Gas *gas = &setup->problem.gas;
  const bool given = section_entry(section, "viscosity");
  CHECK(!given || setup->reynolds == 0, builder, section, "viscosity",
        "[freestream] reynolds sets the viscosity too; give one of them, not both");
  TRY(read_number(builder, section, "viscosity", NOT_NEGATIVE, &gas->viscosity));
  if (gas->sutherland && !given && setup->reynolds == 0) {
    CHECK(setup->si_units, builder, section, "viscosity_law",
          "Sutherland's law needs [gas] viscosity or [freestream] reynolds");
    gas->viscosity = AIR_VISCOSITY / viscosity_ratio(gas, AIR_VISCOSITY_TEMPERATURE);
  }
  if (!problem->has_freestream) return STRAKE_OK;

  const double *flow = problem->freestream;
  double speed = 0;
  for (int d = 0; d < DIM; d++) speed = hypot(speed, flow[FLOW_VELOCITY + d]);
  const double product = flow[FLOW_DENSITY] * speed * problem->length /
                         viscosity_ratio(gas, freestream_temperature(problem));
  if (setup->reynolds > 0) {
    gas->viscosity = product / setup->reynolds;
  } else if (gas->viscosity > 0) {
    setup->reynolds = product / gas->viscosity;
  }
  CHECK(isfinite(gas->viscosity) && isfinite(setup->reynolds), builder,
        builder_section(builder, "freestream"), "reynolds",
        "viscosity %g and Reynolds number %g are out of range", gas->viscosity, setup->reynolds);
  return STRAKE_OK;
}

StrakeStatus build_gas(Builder *builder) {
  Problem *problem = &builder->setup->problem;
  Gas *gas = &problem->gas;
  const Section *section = builder_section(builder, "gas");
  const Section *stream = builder_section(builder, "freestream");
  *gas = (Gas){.gamma = 1.4, .gas_constant = 1, .prandtl = 0.72};
  problem->length = 1;
  TRY(read_number(builder, section, "gamma", ANY_NUMBER, &gas->gamma));
  CHECK(gas->gamma > 1, builder, section, "gamma", "must be greater than 1, but is %g", gas->gamma);
  TRY(read_number(builder, section, "prandtl", POSITIVE, &gas->prandtl));
  TRY(read_number(builder, section, "gas_constant", POSITIVE, &gas->gas_constant));
  if (stream) TRY(read_freestream(builder, stream, section));
  TRY(read_viscosity_law(builder, section));
  return read_viscosity(builder, section);
}

void settle_area(Setup *setup) {
  Problem *problem = &setup->problem;
  if (problem->area > 0) return;
  problem->area = problem->length;
  if (DIM == 3) problem->area *= setup->span > 0 ? setup->span : problem->length;
}
