#include "mesh/gmsh/gmsh.h"
#include "mesh/gmsh/kinds.h"

#include <inttypes.h>

enum { MAX_ELEMENT_RECORDS = 4 * MAX_MESH_ELEMENTS, MAX_ELEMENT_TAGS = 1000 };

/* A probe stops at the first volume element. */
static StrakeStatus read_kind(GmshReader *reader, ElementKind *kind) {
  const int type = scan_int(&reader->scanner);
  reader->has_volumes = gmsh_volume_name(type);
  if (reader->probing && reader->has_volumes) return STRAKE_BAD_INPUT;
  TRY(gmsh_set_kind(&reader->scanner, type, kind));
  if (DIM == 2 && !reader->probing && kind->corners == 3 && kind->hollow)
    scan_fail(&reader->scanner,
              "triangles of type %d lack their inner nodes; set Mesh.SecondOrderIncomplete = 0",
              type);
  return reader->scanner.status;
}

static StrakeStatus add_cell(GmshReader *reader, const ElementKind *kind, int64_t tag,
                             const int *points) {
  Draft *draft = &reader->draft;
  Scanner *scanner = &reader->scanner;
  const int first = draft->cell_points.count, nodes = shape_modes(kind->shape, kind->order);
  if (draft->cells.count == MAX_MESH_ELEMENTS || first + nodes > MAX_MESH_NODES)
    scan_fail(scanner, "the mesh passes the limit of %d elements or %d nodes; use a smaller one",
              MAX_MESH_ELEMENTS, MAX_MESH_NODES);
  TRY(scanner->status);
  APPEND(draft->cells, scanner->error, (DraftCell){tag, first, kind->shape, kind->order});
  for (int n = 0; n < nodes; n++) APPEND(draft->cell_points, scanner->error, NO_POINT);
  for (int n = 0; n < kind->nodes; n++)
    draft->cell_points.items[first + kind->place[n]] = points[n];
  return STRAKE_OK;
}

/* Reads an element's nodes, and adds it to the draft and to its groups. */
static StrakeStatus read_element(GmshReader *reader, const ElementKind *kind, int64_t tag,
                                 int entity, const int *groups, int group_count) {
  Draft *draft = &reader->draft;
  Scanner *scanner = &reader->scanner;
  if (reader->probing) {
    for (int n = 0; n < kind->nodes; n++) gmsh_scan_tag(reader);
    return scanner->status;
  }
  int points[MAX_ELEMENT_NODES] = {0};
  for (int n = 0; n < kind->nodes; n++) {
    const int64_t node = gmsh_scan_tag(reader);
    points[n] = gmsh_find_point(reader, node);
    if (points[n] == NO_POINT && kind->dimension >= DIM - 1)
      scan_fail(scanner,
                "element %" PRId64 " uses node %" PRId64 ", which is not in $Nodes; export the "
                "mesh again",
                tag, node);
  }
  TRY(scanner->status);
  if (kind->dimension == DIM) TRY(add_cell(reader, kind, tag, points));
  for (int c = 0; DIM == 3 && kind->dimension == DIM - 1 && c < kind->corners; c++)
    APPEND(reader->surface_points, scanner->error, (Entry){entity, points[c], CORNER_OF_FACE});
  for (int g = 0; g < group_count; g++)
    if (kind->dimension == DIM)
      APPEND(draft->members, scanner->error, (DraftMember){groups[g], draft->cells.count - 1});
    else if (kind->dimension == DIM - 1)
      APPEND(draft->sides, scanner->error,
             (DraftSide){{points[0], points[1],
                          IN_3D(points[2], kind->corners == 4 ? points[3] : NO_POINT)},
                         groups[g]});
  return STRAKE_OK;
}

/* In MSH 2 the first of an element's tags is its group, or 0 for none, and the second its entity.
 */
static StrakeStatus read_tagged_element(GmshReader *reader, const ElementKind *kind, int64_t tag,
                                        int tags) {
  const int number = tags > 0 ? scan_int(&reader->scanner) : 0;
  const int entity = tags > 1 ? scan_int(&reader->scanner) : 0;
  for (int t = 2; t < tags; t++) scan_int(&reader->scanner);
  const bool grouped = number != 0 && kind->dimension >= DIM - 1;
  int group = 0;
  if (grouped) TRY(gmsh_find_group(reader, kind->dimension, number, &group));
  return read_element(reader, kind, tag, entity, &group, grouped);
}

static StrakeStatus read_element_list(GmshReader *reader) {
  Scanner *scanner = &reader->scanner;
  ElementKind kind = {0};
  int left =
      scan_check_count(scanner, gmsh_scan_text_count(reader), MAX_ELEMENT_RECORDS, "elements");
  while (left > 0) {
    /* Text gives the type on each line, and binary once for a run of elements. */
    const int64_t tag = reader->binary ? 0 : scan_size(scanner);
    TRY(read_kind(reader, &kind));
    const int run =
        reader->binary ? scan_check_count(scanner, scan_int(scanner), left, "elements") : 1;
    const int tags = scan_check_count(scanner, scan_int(scanner), MAX_ELEMENT_TAGS, "element tags");
    for (int n = 0; n < run; n++)
      TRY(read_tagged_element(reader, &kind, reader->binary ? scan_int(scanner) : tag, tags));
    left -= run;
  }
  return scanner->status;
}

static StrakeStatus read_element_block(GmshReader *reader) {
  Scanner *scanner = &reader->scanner;
  const int first = scan_int(scanner), second = scan_int(scanner);
  ElementKind kind = {0};
  TRY(read_kind(reader, &kind));
  int groups[MAX_GROUPS_OF_ENTITY];
  const int entity = reader->version == MSH_41 ? second : first;
  const int group_count = gmsh_entity_groups(reader, kind.dimension, entity, groups);
  const int count = scan_check_count(scanner, scan_size(scanner), MAX_MESH_ELEMENTS, "elements");
  for (int n = 0; n < count; n++)
    TRY(read_element(reader, &kind, gmsh_scan_tag(reader), entity, groups, group_count));
  return scanner->status;
}

StrakeStatus gmsh_read_elements(GmshReader *reader) {
  if (reader->version == MSH_2) return read_element_list(reader);
  Scanner *scanner = &reader->scanner;
  const int blocks = scan_check_count(scanner, scan_size(scanner), MAX_ENTITIES, "element blocks");
  scan_check_count(scanner, scan_size(scanner), MAX_ELEMENT_RECORDS, "elements");
  for (int bound = 0; bound < 2 && reader->version == MSH_41; bound++) scan_size(scanner);
  for (int b = 0; b < blocks; b++) TRY(read_element_block(reader));
  return scanner->status;
}
