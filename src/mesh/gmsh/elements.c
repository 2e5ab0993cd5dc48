#include "element/lattice.h"
#include "mesh/gmsh/gmsh.h"

#include <inttypes.h>

enum { MAX_ELEMENT_RECORDS = 4 * MAX_MESH_ELEMENTS, MAX_ELEMENT_TAGS = 1000 };

typedef struct {
  int type, dimension, nodes, order;
  Shape shape;
  int place[MAX_ELEMENT_NODES]; /* of each of the file's nodes in the lattice */
} ElementKind;

/* Gmsh lists the corners, then the inside of each side, then the interior as a smaller element. */
static void find_places(ElementKind *kind) {
  static const int CORNER[SHAPES][MAX_SIDES + 1][DIM] = {
      [TRIANGLE] = {{0, 0}, {1, 0}, {0, 1}, {0, 0}},
      [QUADRILATERAL] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}};
  const int(*corner)[DIM] = CORNER[kind->shape];
  const int sides = shape_sides(kind->shape);
  int count = 0;
  for (int inset = 0, size = kind->order; size >= 0; inset++, size -= sides == 3 ? 3 : 2) {
    for (int s = 0; s < (size > 0 ? sides : 1); s++)
      kind->place[count++] = lattice_index(kind->shape, kind->order, inset + size * corner[s][0],
                                           inset + size * corner[s][1]);
    for (int s = 0; s < sides; s++)
      for (int n = 1; n < size; n++)
        kind->place[count++] = lattice_index(
            kind->shape, kind->order, inset + (size - n) * corner[s][0] + n * corner[s + 1][0],
            inset + (size - n) * corner[s][1] + n * corner[s + 1][1]);
  }
}

static bool between(int type, int low, int high) {
  return type >= low && type <= high;
}

static void refuse_type(Scanner *scanner, int type) {
  if (between(type, 4, 7) || between(type, 11, 14) || between(type, 17, 19) ||
      between(type, 29, 33) || between(type, 71, 83) || between(type, 90, 132) || type == 137)
    scan_fail(scanner,
              "this is a 3D mesh (it has volume elements of type %d) and Strake solves in 2D; "
              "mesh a surface in the x-y plane with `gmsh -2`",
              type);
  else if (between(type, 42, 66))
    scan_fail(scanner, "the geometric order is above %d (element type %d); lower Mesh.ElementOrder",
              MAX_GEOMETRIC_ORDER, type);
  else if (type == 20 || type == 22 || type == 24)
    scan_fail(scanner,
              "triangles of type %d lack their inner nodes; set Mesh.SecondOrderIncomplete = 0",
              type);
  else
    scan_fail(scanner, "element type %d is unknown; use triangles and quadrilaterals", type);
}

static StrakeStatus set_kind(Scanner *scanner, int type, ElementKind *kind) {
  /* Gmsh's numbers, by order. */
  enum { POINT = 15 };
  static const int LINE[] = {1, 8, 26, 27, 28}, TRIANGLES[] = {2, 9, 21, 23, 25};
  static const int FULL_QUAD[] = {3, 10, 36, 37, 38}, HOLLOW_QUAD[] = {3, 16, 39, 40, 41};
  if (kind->nodes > 0 && kind->type == type) return scanner->status;
  *kind = (ElementKind){.type = type, .nodes = type == POINT};
  for (int order = 1; order <= MAX_GEOMETRIC_ORDER; order++) {
    if (type == LINE[order - 1]) {
      kind->dimension = 1;
      kind->nodes = order + 1;
    }
    const bool hollow = type == HOLLOW_QUAD[order - 1];
    if (!hollow && type != FULL_QUAD[order - 1] && type != TRIANGLES[order - 1]) continue;
    kind->dimension = DIM;
    kind->order = order;
    kind->shape = type == TRIANGLES[order - 1] ? TRIANGLE : QUADRILATERAL;
    kind->nodes = hollow ? 4 * order : shape_modes(kind->shape, order);
    find_places(kind);
  }
  if (kind->nodes == 0) refuse_type(scanner, type);
  return scanner->status;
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
                                 const int *groups, int group_count) {
  Draft *draft = &reader->draft;
  Scanner *scanner = &reader->scanner;
  int points[MAX_ELEMENT_NODES] = {0};
  for (int n = 0; n < kind->nodes; n++) {
    const int64_t node = gmsh_scan_tag(reader);
    points[n] = gmsh_find_point(reader, node);
    if (points[n] == NO_POINT && kind->dimension > 0)
      scan_fail(scanner,
                "element %" PRId64 " uses node %" PRId64 ", which is not in $Nodes; export the "
                "mesh again",
                tag, node);
  }
  TRY(scanner->status);
  if (kind->dimension == DIM) TRY(add_cell(reader, kind, tag, points));
  for (int g = 0; g < group_count; g++)
    if (kind->dimension == DIM)
      APPEND(draft->members, scanner->error, (DraftMember){groups[g], draft->cells.count - 1});
    else
      APPEND(draft->lines, scanner->error, (DraftLine){{points[0], points[1]}, groups[g]});
  return STRAKE_OK;
}

/* In MSH 2 the first of an element's tags is its group, or 0 for none. */
static StrakeStatus read_tagged_element(GmshReader *reader, const ElementKind *kind, int64_t tag,
                                        int tags) {
  const int number = tags > 0 ? scan_int(&reader->scanner) : 0;
  for (int t = 1; t < tags; t++) scan_int(&reader->scanner);
  const bool grouped = number != 0 && kind->dimension > 0;
  int group = 0;
  if (grouped) TRY(gmsh_find_group(reader, kind->dimension, number, &group));
  return read_element(reader, kind, tag, &group, grouped);
}

static StrakeStatus read_element_list(GmshReader *reader) {
  Scanner *scanner = &reader->scanner;
  ElementKind kind = {0};
  int left =
      scan_check_count(scanner, gmsh_scan_text_count(reader), MAX_ELEMENT_RECORDS, "elements");
  while (left > 0) {
    /* Text gives the type on each line, and binary once for a run of elements. */
    const int64_t tag = reader->binary ? 0 : scan_size(scanner);
    TRY(set_kind(scanner, scan_int(scanner), &kind));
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
  TRY(set_kind(scanner, scan_int(scanner), &kind));
  int groups[MAX_GROUPS_OF_ENTITY];
  const int group_count = gmsh_entity_groups(reader, kind.dimension,
                                             reader->version == MSH_41 ? second : first, groups);
  const int count = scan_check_count(scanner, scan_size(scanner), MAX_MESH_ELEMENTS, "elements");
  for (int n = 0; n < count; n++)
    TRY(read_element(reader, &kind, gmsh_scan_tag(reader), groups, group_count));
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
