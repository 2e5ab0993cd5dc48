/* [output] and [probe NAME]. */
#include "case/builders/builder.h"

#include "case/field_names.h"
#include "case/syntax/ascii.h"
#include "mesh/geometry.h"
#include "mesh/locate.h"

#include <limits.h>
#include <math.h>

/* A point on a curved wall can miss the mesh's polynomial by a little; a share of the cell size. */
static const double PROBE_SLACK = 1e-3;

static StrakeStatus read_interval(Builder *builder, const Section *section, const char *key,
                                  double *interval) {
  const SolverSettings *settings = &builder->setup->settings;
  TRY(read_number(builder, section, key, NOT_NEGATIVE, interval));
  CHECK(settings->steady || *interval == 0 || *interval > 1e-14 * settings->end, builder, section,
        key, "%g is lost in the round-off of the end time; raise it", *interval);
  return STRAKE_OK;
}

static StrakeStatus read_fields(Builder *builder, const Section *section, unsigned *omitted) {
  static const char *const names[] = {FIELD_NAMES};
  int count = 0;
  char **items = NULL;
  TRY(read_items(builder, section, "fields", &count, &items));
  if (!items) return STRAKE_OK;
  *omitted = ~0U; /* so that a list of all of them is not the default */
  for (int i = 0; i < count; i++) {
    CHECK(DIM == 3 || !word_equal(items[i], names[FIELD_Q_CRITERION]), builder, section, "fields",
          "q_criterion " NEEDS_3D);
    Choices choices = {.word = items[i]};
    int field = 0;
    for (; field < FIELD_ARRAYS && !word_equal(items[i], names[field]); field++)
      choices_add(&choices, names[field]);
    CHECK(field < FIELD_ARRAYS, builder, section, "fields", "unknown array '%.60s'%s", items[i],
          choices_advice(&choices));
    *omitted &= ~(1U << field);
  }
  return STRAKE_OK;
}

StrakeStatus build_output(Builder *builder) {
  const Section *section = builder_section(builder, "output");
  OutputSettings *output = &builder->setup->output;
  output->history_every = 1;
  output->averaging = section_entry(section, "average_from");
  TRY(read_interval(builder, section, "fields_every", &output->fields_every));
  TRY(read_interval(builder, section, "checkpoint_every", &output->checkpoint_every));
  TRY(read_number(builder, section, "average_from", NOT_NEGATIVE, &output->average_from));
  TRY(read_fields(builder, section, &output->omitted_fields));
  return read_integer(builder, section, "history_every", 1, INT_MAX, &output->history_every);
}

static bool is_in_mesh(const Mesh *mesh, MeshPlace place) {
  if (place.inside || !isfinite(place.distance)) return place.inside;
  return place.distance <= PROBE_SLACK * pow(mesh_element_volume(mesh, place.element), 1.0 / DIM);
}

static StrakeStatus read_probe(Builder *builder, const Section *section, const MeshLocator *locator,
                               CaseProbe *probe) {
  CHECK(section_entry(section, "at"), builder, section, NULL,
        "the position is missing; add `at = X, Y%s`", DIM == 3 ? ", Z" : "");
  TRY(read_for_each_axis(builder, section, "at", probe->position));
  TRY(builder_keep_text(builder, section->name, &probe->name));
  if (!locator) return STRAKE_OK;
  const MeshPlace place = mesh_locate(locator, probe->position);
  CHECK(is_in_mesh(builder->setup->mesh, place), builder, section, "at",
        "%s lies outside the mesh, by %.3g; move it inside", position_text(probe->position).text,
        place.distance);
  return STRAKE_OK;
}

StrakeStatus build_points(Builder *builder) {
  OutputSettings *output = &builder->setup->output;
  TRY(read_for_each_axis(builder, builder_section(builder, "output"), "moment_centre",
                         output->moment_centre));
  const Section *first = builder_section(builder, "probe");
  if (!first) return STRAKE_OK;
  for (const Section *section = first; section; section = section_find(section->next, "probe"))
    output->probe_count++;
  CaseProbe *probes;
  MeshLocator *locator = NULL;
  ALLOCATE(builder->kept, probes, output->probe_count, builder->error);
  output->probes = probes;
  if (builder_has_whole(builder))
    TRY(mesh_locator_create(&builder->scratch, builder->setup->mesh, &locator, builder->error));
  for (const Section *section = first; section; section = section_find(section->next, "probe"))
    TRY(read_probe(builder, section, locator, probes++));
  return STRAKE_OK;
}
