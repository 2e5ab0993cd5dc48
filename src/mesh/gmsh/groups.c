#include "mesh/gmsh/gmsh.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

StrakeStatus gmsh_find_group(GmshReader *reader, int dimension, int number, int *group) {
  StrakeError *error = reader->scanner.error;
  /* The sign only says which way the entity runs in the group. */
  number = number == INT_MIN ? INT_MAX : abs(number);
  const int count = reader->group_index.count;
  const int place = entries_lower_bound(reader->group_index.items, count, dimension, number);
  if (place == count || reader->group_index.items[place].major != dimension ||
      reader->group_index.items[place].minor != number) {
    if (count == MAX_GROUPS)
      scan_fail(&reader->scanner, "the physical groups pass the limit of %d; merge some", count);
    TRY(reader->scanner.status);
    char text[16];
    const char *name =
        decode_name(&reader->arena, text, (size_t)snprintf(text, sizeof text, "%d", number));
    REQUIRE(name, error, STRAKE_FAILURE, "out of memory; use a smaller mesh");
    APPEND(reader->draft.groups, error,
           (MeshGroup){.name = name, .number = number, .dimension = dimension});
    APPEND(reader->group_index, error, (Entry){0});
    Entry *slot = reader->group_index.items + place;
    memmove(slot + 1, slot, (size_t)(count - place) * sizeof *slot);
    *slot = (Entry){dimension, number, count};
  }
  *group = reader->group_index.items[place].item;
  return STRAKE_OK;
}

int gmsh_entity_groups(const GmshReader *reader, int dimension, int entity,
                       int groups[MAX_GROUPS_OF_ENTITY]) {
  const Entry *entries = reader->entity_groups.items;
  int count = 0;
  for (int i = entries_lower_bound(entries, reader->entity_groups.count, dimension, entity);
       i < reader->entity_groups.count && count < MAX_GROUPS_OF_ENTITY; i++) {
    if (entries[i].major != dimension || entries[i].minor != entity) break;
    groups[count++] = entries[i].item;
  }
  return count;
}

/* The rest of the line, without its quotes. */
static size_t scan_name(Scanner *scanner, const char **name) {
  const char *start = scanner->at;
  scan_skip_line(scanner);
  const char *end = scanner->at;
  while (start < end && is_blank(*start)) start++;
  while (start < end && is_blank(end[-1])) end--;
  if (end - start >= 2 && (*start == '"' || *start == '\'') && end[-1] == *start) {
    start++;
    end--;
  }
  if (end - start > MAX_NAME_BYTES) {
    scanner->at = start;
    scan_fail(scanner, "a group's name passes the limit of %d bytes; shorten it", MAX_NAME_BYTES);
  }
  *name = start;
  return (size_t)(end - start);
}

StrakeStatus gmsh_read_names(GmshReader *reader) {
  Scanner *scanner = &reader->scanner;
  scanner->binary = false;
  const int count = scan_check_count(scanner, scan_size(scanner), MAX_GROUPS, "group names");
  for (int n = 0; n < count; n++) {
    const int dimension = scan_int(scanner), number = scan_int(scanner);
    const char *text;
    const size_t length = scan_name(scanner, &text);
    TRY(scanner->status);
    if (length == 0 || (dimension != DIM - 1 && dimension != DIM)) continue;
    int group;
    TRY(gmsh_find_group(reader, dimension, number, &group));
    const char *name = decode_name(&reader->arena, text, length);
    REQUIRE(name, scanner->error, STRAKE_FAILURE, "out of memory; use a smaller mesh");
    reader->draft.groups.items[group].name = name;
  }
  return scanner->status;
}

static void skip_tags(Scanner *scanner, int each) {
  const int count = scan_check_count(scanner, scan_size(scanner), MAX_ENTITIES, "entity tags");
  for (int i = 0; i < each * count && scanner->status == STRAKE_OK; i++) scan_int(scanner);
}

static StrakeStatus read_entity(GmshReader *reader, int dimension, bool partitioned) {
  Scanner *scanner = &reader->scanner;
  const int entity = scan_int(scanner);
  bool wanted = dimension == DIM - 1 || dimension == DIM;
  if (partitioned) {
    /* A cut between parts lists the groups of the region that it runs through. */
    if (scan_int(scanner) != dimension) wanted = false;
    const Entry part = {entity, scan_int(scanner), 0};
    if (wanted && dimension == DIM - 1) APPEND(reader->entity_parents, scanner->error, part);
    skip_tags(scanner, 1);
  }
  scan_skip_reals(scanner, dimension == 0 && reader->version == MSH_41 ? 3 : 6);
  const int count =
      scan_check_count(scanner, scan_size(scanner), MAX_GROUPS_OF_ENTITY, "groups of one entity");
  for (int g = 0; g < count; g++) {
    const int number = scan_int(scanner);
    TRY(scanner->status);
    if (!wanted) continue;
    int group;
    TRY(gmsh_find_group(reader, dimension, number, &group));
    APPEND(reader->entity_groups, scanner->error, (Entry){dimension, entity, group});
  }
  if (dimension > 0) skip_tags(scanner, 1);
  return scanner->status;
}

static StrakeStatus read_entities(GmshReader *reader, bool partitioned) {
  Scanner *scanner = &reader->scanner;
  int counts[4];
  for (int dimension = 0; dimension < 4; dimension++)
    counts[dimension] = scan_check_count(scanner, scan_size(scanner), MAX_ENTITIES, "entities");
  for (int dimension = 0; dimension < 4; dimension++)
    for (int n = 0; n < counts[dimension]; n++) TRY(read_entity(reader, dimension, partitioned));
  return scanner->status;
}

StrakeStatus gmsh_read_entities(GmshReader *reader) {
  return read_entities(reader, false);
}

StrakeStatus gmsh_read_partitioned_entities(GmshReader *reader) {
  scan_size(&reader->scanner);    /* parts */
  skip_tags(&reader->scanner, 2); /* ghost entities */
  return read_entities(reader, true);
}
