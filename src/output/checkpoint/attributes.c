/* A checkpoint's single values, as one table that serves both writing and reading. */
#include "output/checkpoint/contents.h"

#include <math.h>
#include <string.h>

typedef enum { REAL, ANY_REAL, COUNT, ORDER, FLAG } Storage;

#define MEMBER(name, member, storage)                                                              \
  { name, offsetof(CheckpointHead, member), sizeof(((CheckpointHead *)0)->member), storage }
#define GAS(member, storage) MEMBER(#member, info.gas.member, storage)
#define PROGRESS(member, storage) MEMBER(#member, info.progress.member, storage)
#define EFFORT(member, storage) MEMBER(#member, info.effort.member, storage)

static const struct Attribute {
  const char *name;
  size_t offset, bytes;
  Storage storage;
} attributes[] = {
    MEMBER("run_id", run_id, COUNT),
    MEMBER("order", info.order, ORDER),
    MEMBER("steady", info.steady, FLAG),
    MEMBER("has_freestream", info.has_freestream, FLAG),
    MEMBER("freestream", info.freestream, REAL),
    MEMBER("length", info.length, REAL),
    MEMBER("wall_seconds", info.wall_seconds, REAL),
    MEMBER("has_average", average.begun, FLAG),
    MEMBER("average_requested", average.requested, REAL),
    MEMBER("average_from", average.from, REAL),
    MEMBER("average_to", average.to, REAL),
    GAS(gamma, REAL),
    GAS(gas_constant, REAL),
    GAS(prandtl, REAL),
    GAS(viscosity, REAL),
    GAS(sutherland, FLAG),
    GAS(reference_temperature, REAL),
    GAS(sutherland_temperature, REAL),
    PROGRESS(time, REAL),
    PROGRESS(steps, COUNT),
    PROGRESS(step, ANY_REAL),
    PROGRESS(target, ANY_REAL),
    PROGRESS(throttle, ANY_REAL),
    PROGRESS(ceiling, ANY_REAL),
    PROGRESS(review_at, COUNT),
    PROGRESS(first_residual, ANY_REAL),
    PROGRESS(residual, ANY_REAL),
    PROGRESS(initial_totals, REAL),
    EFFORT(explicit_evaluations, COUNT),
    EFFORT(implicit_stages, COUNT),
    EFFORT(linear_solves, COUNT),
    EFFORT(linear_iterations, COUNT),
    EFFORT(factorizations, COUNT),
    EFFORT(rejected_steps, COUNT),
    EFFORT(explicit_seconds, REAL),
    EFFORT(residual_seconds, REAL),
    EFFORT(assembly_seconds, REAL),
    EFFORT(factoring_seconds, REAL),
    EFFORT(solve_seconds, REAL),
    EFFORT(stepping_seconds, REAL),
    /* The last OPTIONAL_ATTRIBUTES may be absent, and are zero then. */
    PROGRESS(allowed, REAL),
    PROGRESS(changed_at, COUNT),
    PROGRESS(primal_until, COUNT),
    PROGRESS(variation, REAL),
    PROGRESS(spatial_error, REAL),
    PROGRESS(last_error, REAL),
    PROGRESS(damping, REAL),
    PROGRESS(planned_for, REAL),
    PROGRESS(weighed_for, REAL),
    PROGRESS(strayed_to, REAL),
    PROGRESS(met_shock, FLAG),
    PROGRESS(capturing, FLAG),
    PROGRESS(thickening, REAL),
    PROGRESS(explicit_until, COUNT),
};
enum { ATTRIBUTES = sizeof attributes / sizeof *attributes, OPTIONAL_ATTRIBUTES = 14 };

/* Counts stay exact as doubles, and far from overflow. */
static const int64_t largest_count = INT64_C(1) << 53;

static bool is_real(const struct Attribute *attribute) {
  return attribute->storage == REAL || attribute->storage == ANY_REAL;
}

static bool write_integer(HdfFile file, const char *name, int64_t value) {
  return hdf_write_attribute(file, name, HDF_INTEGER, 1, &value);
}

static bool write_attribute(HdfFile file, const struct Attribute *attribute, const void *value) {
  const char *name = attribute->name;
  if (is_real(attribute))
    return hdf_write_attribute(file, name, HDF_REAL, attribute->bytes / sizeof(double), value);
  if (attribute->storage == FLAG) return write_integer(file, name, *(const bool *)value);
  if (attribute->storage == ORDER) return write_integer(file, name, *(const int *)value);
  const long count = *(const long *)value;
  return write_integer(file, name, count < largest_count ? count : largest_count);
}

/* An array, since an attribute holds only 64 kB. A run with no note has none. */
static bool write_notes(HdfFile file, const char *notes) {
  const size_t bytes = notes ? strlen(notes) : 0;
  return bytes == 0 ||
         (hdf_reserve_more(file, bytes) && hdf_create_array(file, "notes", HDF_BYTE, bytes) &&
          hdf_write_range(file, "notes", HDF_BYTE, 0, bytes, notes));
}

bool checkpoint_write_attributes(HdfFile file, const CheckpointHead *head) {
  bool good =
      write_integer(file, "format", CHECKPOINT_FORMAT) && write_integer(file, "dimension", DIM);
  for (int a = 0; good && a < ATTRIBUTES; a++)
    good = write_attribute(file, &attributes[a], (const char *)head + attributes[a].offset);
  return good && write_notes(file, head->info.notes);
}

static bool read_attribute(HdfFile file, const struct Attribute *attribute, void *value) {
  if (is_real(attribute)) {
    const size_t count = attribute->bytes / sizeof(double);
    bool good = hdf_read_attribute(file, attribute->name, HDF_REAL, count, value);
    for (size_t i = 0; good && attribute->storage == REAL && i < count; i++)
      good = isfinite(((double *)value)[i]);
    return good;
  }
  int64_t number = 0;
  if (!hdf_read_attribute(file, attribute->name, HDF_INTEGER, 1, &number)) return false;
  if (number < 0 || number > largest_count) return false;
  if (attribute->storage == COUNT) *(long *)value = number;
  if (attribute->storage == FLAG) *(bool *)value = number != 0;
  if (attribute->storage != ORDER) return true;
  *(int *)value = (int)number;
  return number >= 1 && number <= MAX_ORDER;
}

StrakeStatus checkpoint_read_attributes(HdfFile file, CheckpointHead *head, StrakeError *error) {
  for (int a = 0; a < ATTRIBUTES; a++) {
    void *value = (char *)head + attributes[a].offset;
    if (read_attribute(file, &attributes[a], value)) continue;
    REQUIRE_SOUND(a >= ATTRIBUTES - OPTIONAL_ATTRIBUTES, error, attributes[a].name);
    memset(value, 0, attributes[a].bytes);
  }
  const SolverProgress *progress = &head->info.progress;
  REQUIRE_SOUND(head->run_id > 0, error, "run_id");
  REQUIRE_SOUND(head->info.gas.gamma > 1, error, "gamma");
  REQUIRE_SOUND(head->info.gas.gas_constant > 0, error, "gas_constant");
  REQUIRE_SOUND(progress->step >= 0, error, "step");
  REQUIRE_SOUND(progress->target >= 0, error, "target");
  REQUIRE_SOUND(progress->throttle >= 0, error, "throttle");
  REQUIRE_SOUND(progress->ceiling >= 0, error, "ceiling");
  REQUIRE_SOUND(head->average.from <= head->average.to, error, "average_to");
  return STRAKE_OK;
}
