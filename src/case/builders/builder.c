#include "case/builders/builder.h"

#include "case/syntax/ascii.h"
#include "case/syntax/literals.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

void builder_place(const Builder *builder, const Section *section, const char *key) {
  const char *file = case_label(builder->description);
  if (!section) {
    error_prefix(builder->error, "%s", file);
    return;
  }
  const Entry *entry = key ? section_entry(section, key) : NULL;
  const int line = entry ? entry->line : section->line;
  char origin[32] = " (as set)";
  if (line > 0) snprintf(origin, sizeof origin, ":%d", line);
  error_prefix(builder->error, "%s%s: [%s%s%s]%s%s", file, origin, section->kind->name,
               section->kind->named ? " " : "", section->name, entry ? " " : "",
               entry ? entry->key : "");
}

StrakeStatus read_number(Builder *builder, const Section *section, const char *key, Sign sign,
                         double *value) {
  const Entry *entry = section_entry(section, key);
  if (!entry) return STRAKE_OK;
  TRY_AT(expression_number(&builder->scope, entry->value, value, builder->error), builder, section,
         key);
  CHECK(sign != POSITIVE || *value > 0, builder, section, key, "must be positive, but is %g",
        *value);
  CHECK(sign != NOT_NEGATIVE || *value >= 0, builder, section, key,
        "must not be negative, but is %g", *value);
  return STRAKE_OK;
}

StrakeStatus read_integer(Builder *builder, const Section *section, const char *key, int least,
                          int most, int *value) {
  if (!section_entry(section, key)) return STRAKE_OK;
  double number = 0;
  TRY(read_number(builder, section, key, ANY_NUMBER, &number));
  const double whole = round(number);
  CHECK(fabs(number - whole) < 1e-9 && whole >= least && whole <= most, builder, section, key,
        "must be a whole number from %d to %d, but is %.12g", least, most, number);
  *value = (int)whole;
  return STRAKE_OK;
}

static bool keyword_equal(const char *text, const char *keyword) {
  for (; *keyword; text++, keyword++)
    if (lower_case(*text) != *keyword && !(*keyword == '-' && (*text == '_' || *text == ' ')))
      return false;
  return !*text;
}

StrakeStatus read_keyword(Builder *builder, const Section *section, const char *key,
                          const char *const *words, int *index) {
  const Entry *entry = section_entry(section, key);
  if (!entry) return STRAKE_OK;
  Choices choices = {.word = entry->value};
  for (*index = 0; words[*index]; ++*index) {
    if (keyword_equal(entry->value, words[*index])) return STRAKE_OK;
    choices_add(&choices, words[*index]);
  }
  return REFUSE(builder, section, key, "unknown value '%.60s'%s", entry->value,
                choices_advice(&choices));
}

StrakeStatus read_flag(Builder *builder, const Section *section, const char *key, bool *value) {
  int index = *value;
  TRY(read_keyword(builder, section, key, KEYS("false", "true", "no", "yes", "off", "on", "0", "1"),
                   &index));
  *value = index % 2 == 1;
  return STRAKE_OK;
}

StrakeStatus read_items(Builder *builder, const Section *section, const char *key, int *count,
                        char ***items) {
  const Entry *entry = section_entry(section, key);
  if (!entry) return STRAKE_OK;
  TRY_AT(list_check_commas(entry->value, builder->error), builder, section, key);
  char *rest = arena_copy_text(&builder->scratch, entry->value);
  REQUIRE(rest, builder->error, STRAKE_FAILURE, "out of memory for the case");
  ALLOCATE(&builder->scratch, *items, strlen(rest) / 2 + 1, builder->error);
  *count = 0;
  for (bool more = true; more;) {
    const size_t length = list_item_length(rest);
    CHECK(rest[length] != ')', builder, section, key, "a ) closes no bracket");
    more = rest[length] == ',';
    rest[length] = '\0';
    char *item = word_trim(rest);
    CHECK(*item, builder, section, key, "item %d of the list is empty; remove the spare comma",
          *count + 1);
    (*items)[(*count)++] = item;
    rest += length + 1;
  }
  return STRAKE_OK;
}

StrakeStatus read_list(Builder *builder, const Section *section, const char *key, int *count,
                       double **values) {
  char **items = NULL;
  TRY(read_items(builder, section, key, count, &items));
  if (!items) return STRAKE_OK;
  ALLOCATE(&builder->scratch, *values, *count, builder->error);
  for (int i = 0; i < *count; i++)
    TRY_AT(expression_number(&builder->scope, items[i], *values + i, builder->error), builder,
           section, key);
  return STRAKE_OK;
}

StrakeStatus read_tuple(Builder *builder, const Section *section, const char *key, int count,
                        double *values) {
  int found = 0;
  double *list = NULL;
  TRY(read_list(builder, section, key, &found, &list));
  if (!list) return STRAKE_OK;
  CHECK(found == count, builder, section, key,
        "takes %d numbers with a comma between them, but has %d%s", count, found,
        found > count ? "; write decimals with a point, not a decimal comma" : "");
  memcpy(values, list, (size_t)count * sizeof *values);
  return STRAKE_OK;
}

StrakeStatus read_for_each_axis(Builder *builder, const Section *section, const char *key,
                                double values[DIM]) {
  int found = 0;
  char **items = NULL;
  TRY(read_items(builder, section, key, &found, &items));
  CHECK(found != (DIM == 2 ? 3 : 2), builder, section, key,
        "takes %d numbers, since the mesh is %dD, but has %d%s", DIM, DIM, found,
        DIM == 2 ? "; `z` or `extrude` in [mesh] makes it 3D, and a decimal comma must be a point"
                 : "; add the one along z");
  return read_tuple(builder, section, key, DIM, values);
}

static const char *who_may_use(unsigned variables) {
  if (variables & USES_FLOW) return " or [source] may use the flow";
  return variables & USES_VORTICITY ? " may use the vorticity"
                                    : " over a boundary may use the normal";
}

static StrakeStatus compile(Builder *builder, const Section *section, const char *key,
                            const char *text, unsigned others, Expression *expression) {
  Scope *scope = &builder->scope;
  scope->arena = builder->kept;
  scope->suggested = others;
  const StrakeStatus status = expression_compile(scope, text, expression, builder->error);
  scope->arena = &builder->scratch;
  scope->suggested = 0;
  TRY_AT(status, builder, section, key);
  const unsigned foreign = expression->uses & ~(USES_POSITION | USES_TIME | others);
  CHECK(!foreign, builder, section, key,
        "unknown name '%s', which is not in [constants]; only an [integral]%s",
        variable_name(foreign), who_may_use(foreign));
  CHECK(DIM == 3 || !(expression->uses & 1U << OF_Z), builder, section, key,
        "the name 'z', which is not in [constants], " NEEDS_3D);
  if (DIM == 3 && expression->hidden & 1U << OF_Z)
    notes_add(&builder->setup->notes,
              "In this case's expressions z is the name from [constants], not the coordinate. "
              "Rename that constant if you mean the coordinate.");
  return STRAKE_OK;
}

StrakeStatus read_expression(Builder *builder, const Section *section, const char *key,
                             unsigned others, Expression *expression) {
  const Entry *entry = section_entry(section, key);
  return entry ? compile(builder, section, key, entry->value, others, expression) : STRAKE_OK;
}

StrakeStatus read_vector_field(Builder *builder, const Section *section, const char *key,
                               Expression parts[DIM]) {
  int count = 0;
  char **items = NULL;
  TRY(read_items(builder, section, key, &count, &items));
  CHECK(!items || count == DIM, builder, section, key,
        "takes %d values with a comma between them, since the mesh is %dD, but has %d", DIM, DIM,
        count);
  for (int d = 0; d < count; d++) TRY(compile(builder, section, key, items[d], 0, &parts[d]));
  return STRAKE_OK;
}

StrakeStatus allow_only(Builder *builder, const Section *section, const char *const *keys,
                        const char *user) {
  for (const Entry *entry = section->entries; entry; entry = entry->next) {
    if (keys_among(entry->key, keys)) continue;
    Choices choices = {.word = ""};
    for (const char *const *key = keys; *key; key++)
      if (key_suits_dimension(*key)) choices_add(&choices, *key);
    return REFUSE(builder, section, entry->key, "%s does not use this key; remove it. It takes: %s",
                  user, choices.list);
  }
  return STRAKE_OK;
}

StrakeStatus allow_either(Builder *builder, const Section *section, const char *one,
                          const char *other) {
  CHECK(!section_entry(section, one) || !section_entry(section, other), builder, section, other,
        "give either %s or %s, not both", one, other);
  return STRAKE_OK;
}

StrakeStatus builder_keep_text(Builder *builder, const char *text, const char **copy) {
  *copy = text ? arena_copy_text(builder->kept, text) : NULL;
  REQUIRE(*copy || !text, builder->error, STRAKE_FAILURE, "out of memory for the case");
  return STRAKE_OK;
}
