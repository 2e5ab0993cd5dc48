#include "case/builders/conditions.h"

#include "case/builders/groups.h"
#include "case/syntax/ascii.h"

#include <string.h>

static const char *const TYPE_NAMES[] = {[FARFIELD] = "farfield",
                                         [ADIABATIC_WALL] = "adiabatic-wall",
                                         [ISOTHERMAL_WALL] = "isothermal-wall",
                                         [SLIP_WALL] = "slip-wall",
                                         [INFLOW] = "inflow",
                                         [OUTFLOW] = "outflow",
                                         [DIRICHLET] = "dirichlet",
                                         [HEAT_FLUX_WALL] = "heat-flux-wall",
                                         [TOTAL_INFLOW] = "total-inflow",
                                         [NONREFLECTING] = "nonreflecting",
                                         [PERIODIC] = "periodic",
                                         NULL};

static const char *const TYPE_KEYS[][MAX_SECTION_KEYS + 1] = {
    [FARFIELD] = {"type", FLOW_KEYS},
    [ADIABATIC_WALL] = {"type", VELOCITY_KEYS},
    [ISOTHERMAL_WALL] = {"type", "temperature", VELOCITY_KEYS},
    [SLIP_WALL] = {"type"},
    [INFLOW] = {"type", FLOW_KEYS},
    [OUTFLOW] = {"type", "p"},
    [DIRICHLET] = {"type", FLOW_KEYS},
    [HEAT_FLUX_WALL] = {"type", "heat_flux", VELOCITY_KEYS},
    [TOTAL_INFLOW] = {"type", "total_pressure", "total_temperature", "direction"},
    [NONREFLECTING] = {"type", "p", "relaxation"},
    [PERIODIC] = {"type", "partner"},
};

static StrakeStatus require_boundary(const Builder *builder, const char *name) {
  if (!builder_has_whole(builder)) return STRAKE_OK;
  const Mesh *mesh = builder->setup->mesh;
  TRY(groups_require(mesh, DIM - 1, name, builder->error));
  REQUIRE(groups_open_faces(mesh, name) > 0, builder->error, STRAKE_BAD_INPUT,
          "the group '%s' holds only interior %s, which take no condition; remove it from the case",
          name, DIM == 2 ? "lines" : "faces");
  return STRAKE_OK;
}

static StrakeStatus read_condition(Builder *builder, const Section *section, Condition *condition) {
  *condition = (Condition){.section = section, .type = -1};
  TRY_AT(require_boundary(builder, section->name), builder, section, NULL);
  TRY(read_keyword(builder, section, "type", TYPE_NAMES, &condition->type));
  const int type = condition->type;
  CHECK(type >= 0, builder, section, NULL,
        "the key type is missing; add one such as `type = farfield` or `type = adiabatic-wall`");
  TRY(allow_only(builder, section, TYPE_KEYS[type], TYPE_NAMES[type]));
  CHECK(!boundary_is_no_slip((BoundaryType)type) || builder->setup->problem.gas.viscosity > 0,
        builder, section, "type",
        "a no-slip wall needs viscosity, and this case is inviscid; use slip-wall, or give "
        "[freestream] reynolds or [gas] viscosity");
  const Entry *partner = section_entry(section, "partner");
  if (!partner) return STRAKE_OK;
  condition->partner = partner->value;
  TRY_AT(require_boundary(builder, partner->value), builder, section, "partner");
  return STRAKE_OK;
}

static StrakeStatus attach(Builder *builder, const Attachment *attachment, Conditions *conditions) {
  const Section *section = section_find_named(builder->description, "boundary", attachment->name);
  CHECK(section, builder, NULL, NULL,
        "the boundary '%.200s' has a callback but no section; set its type", attachment->name);
  for (int c = 0; c < conditions->count; c++) {
    Condition *condition = &conditions->items[c];
    if (condition->section != section) continue;
    CHECK(condition->type != SLIP_WALL && condition->type != PERIODIC, builder, section, "type",
          "this type takes no values, so it cannot have a callback");
    if (!condition->callback.evaluate) condition->callback = attachment->field;
  }
  return STRAKE_OK;
}

StrakeStatus conditions_read(Builder *builder, Conditions *conditions) {
  const Section *first = builder_section(builder, "boundary");
  int count = 0;
  for (const Section *section = first; section; section = section_find(section->next, "boundary"))
    count++;
  *conditions = (Conditions){0};
  ALLOCATE(&builder->scratch, conditions->items, count, builder->error);
  for (const Section *section = first; section; section = section_find(section->next, "boundary"))
    TRY(read_condition(builder, section, &conditions->items[conditions->count++]));
  for (const Attachment *item = builder->description->boundaries; item; item = item->next)
    if (item->field.evaluate) TRY(attach(builder, item, conditions));
  return STRAKE_OK;
}

static bool are_alike(const Condition *one, const Condition *other) {
  if (one->type != other->type || one->callback.evaluate != other->callback.evaluate ||
      one->callback.context != other->callback.context)
    return false;
  if (one->type == PERIODIC) return true;
  for (const char *const *key = TYPE_KEYS[one->type] + 1; *key; key++) {
    const Entry *a = section_entry(one->section, *key), *b = section_entry(other->section, *key);
    if (a && b ? !word_equal(a->value, b->value) : a != b) return false;
  }
  return true;
}

static StrakeStatus claim(Builder *builder, const Conditions *conditions, int index,
                          const char *name, int *face_condition) {
  const Mesh *mesh = builder->setup->mesh;
  const Condition *condition = &conditions->items[index];
  for (Members in = groups_members(mesh, DIM - 1, name); members_next(&in);) {
    if (!face_is_open(mesh, in.member)) continue;
    if (face_condition[in.member] < 0) face_condition[in.member] = index;
    const Condition *earlier = &conditions->items[face_condition[in.member]];
    if (earlier == condition || are_alike(earlier, condition)) continue;
    double middle[DIM];
    face_middle(mesh, in.member, 0, middle);
    return REFUSE(builder, condition->section, NULL,
                  "the face of '%s' at %s already has a different condition, from "
                  "[boundary %s] (%s); a face takes one, so remove either",
                  name, position_text(middle).text, earlier->section->name,
                  TYPE_NAMES[earlier->type]);
  }
  return STRAKE_OK;
}

StrakeStatus conditions_assign(Builder *builder, const Conditions *conditions,
                               int *face_condition) {
  for (int face = 0; face < builder->setup->mesh->face_count; face++) face_condition[face] = -1;
  for (int c = 0; c < conditions->count; c++) {
    const Condition *condition = &conditions->items[c];
    TRY(claim(builder, conditions, c, condition->section->name, face_condition));
    if (condition->partner) TRY(claim(builder, conditions, c, condition->partner, face_condition));
  }
  return STRAKE_OK;
}
