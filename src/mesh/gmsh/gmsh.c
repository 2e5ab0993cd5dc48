#include "mesh/gmsh/gmsh.h"

#include "mesh/assembly/stages.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_SECTION_NAME = 64, MAX_PREAMBLE_BYTES = 65536 };

typedef struct {
  const char *name, *body, *end;
  size_t name_length;
  bool closed;
} Section;

typedef LIST(Section) Sections;

/* The next '$' that begins a line, before `end`. */
static const char *next_heading(const char *file, const char *at, const char *end) {
  for (; (at = memchr(at, '$', (size_t)(end - at))); at++) {
    const char *before = at;
    while (before > file && (before[-1] == ' ' || before[-1] == '\t')) before--;
    if (before == file || before[-1] == '\n' || before[-1] == '\r') return at;
  }
  return NULL;
}

/* Sections may come in any order, so all are found before any is read. */
static StrakeStatus find_sections(Scanner *scanner, Sections *sections) {
  const char *end = scanner->end;
  const char *heading =
      next_heading(scanner->file, scanner->at,
                   end - scanner->at > MAX_PREAMBLE_BYTES ? scanner->at + MAX_PREAMBLE_BYTES : end);
  while (heading) {
    REQUIRE(sections->count < MAX_SECTIONS, scanner->error, STRAKE_BAD_INPUT,
            "the file passes the limit of %d sections; save the mesh without its views",
            MAX_SECTIONS);
    Section section = {.name = heading + 1};
    while (section.name + section.name_length < end && section.name_length < MAX_SECTION_NAME &&
           !is_blank(section.name[section.name_length]))
      section.name_length++;
    scanner->at = heading;
    scan_skip_line(scanner);
    section.body = scanner->at;
    char closing[MAX_SECTION_NAME + 4] = "$End";
    memcpy(closing + 4, section.name, section.name_length);
    const char *found =
        memmem(section.body, (size_t)(end - section.body), closing, section.name_length + 4);
    section.closed = found;
    section.end = found ? found : end;
    APPEND(*sections, scanner->error, section);
    heading = found ? next_heading(scanner->file, found + 1, end) : NULL;
  }
  return STRAKE_OK;
}

static bool is_named(const Section *section, const char *name) {
  return section->name_length == strlen(name) && !memcmp(section->name, name, section->name_length);
}

static void refuse_unclosed(Scanner *scanner, const Section *section, const char *name) {
  scanner->at = section->name;
  scan_fail(scanner, "$%s has no $End%s; the file is cut short or damaged, so export it again",
            name, name);
}

static StrakeStatus read_sections(GmshReader *reader, const Sections *sections, const char *name,
                                  StrakeStatus (*read_one)(GmshReader *)) {
  Scanner *scanner = &reader->scanner;
  for (int s = 0; s < sections->count; s++) {
    const Section *section = &sections->items[s];
    if (!is_named(section, name)) continue;
    scanner->at = section->body;
    scanner->end = section->end;
    scanner->binary = reader->binary;
    TRY(read_one(reader));
    if (!section->closed) refuse_unclosed(scanner, section, name);
    while (scanner->at < scanner->end && is_blank(*scanner->at)) scanner->at++;
    if (scanner->at < scanner->end)
      scan_fail(scanner,
                "$%s holds more than its header counts; mend the count or export the "
                "mesh again",
                name);
    TRY(scanner->status);
  }
  return STRAKE_OK;
}

static StrakeStatus read_format(GmshReader *reader) {
  Scanner *scanner = &reader->scanner;
  scanner->binary = scanner->swapped = false;
  const double version = scan_real(scanner);
  reader->binary = scan_int(scanner) != 0;
  scanner->size_bytes = scan_int(scanner);
  if (!(version >= 2 && version < 3) && version != 4 && version != 4.1)
    scan_fail(scanner, "MSH version %g is not read; save the mesh with `gmsh -format msh41`",
              version);
  reader->version = version < 3 ? MSH_2 : version == 4 ? MSH_40 : MSH_41;
  if (!reader->binary) return scanner->status;
  if (scanner->size_bytes != 8 && (scanner->size_bytes != 4 || reader->version != MSH_41))
    scan_fail(scanner, "numbers of %d bytes are not read; save the mesh as text",
              scanner->size_bytes);
  scan_skip_line(scanner);
  scanner->binary = true;
  const int one = scan_int(scanner);
  scanner->swapped = one != 1;
  if (one != 1 && one != 1 << 24)
    scan_fail(scanner, "the binary file lacks its byte-order mark; export it again, and copy it "
                       "as binary");
  return scanner->status;
}

static StrakeStatus check_plane(const GmshReader *reader, StrakeError *error) {
  const Draft *draft = &reader->draft;
  REQUIRE(draft->cells.count > 0, error, STRAKE_BAD_INPUT,
          "the mesh has no triangles or quadrilaterals; mesh with `gmsh -2`, and put the surfaces "
          "in a Physical Surface, since Gmsh saves only physical groups when there are any");
  const Coordinates first = draft->points.items[draft->cell_points.items[0]];
  double low = INFINITY, high = -INFINITY, extent = 0;
  for (int n = 0; n < draft->cell_points.count; n++) {
    const int point = draft->cell_points.items[n];
    if (point == NO_POINT) continue;
    const Coordinates reach = minus(draft->points.items[point], first);
    low = fmin(low, reader->heights.items[point]);
    high = fmax(high, reader->heights.items[point]);
    extent = fmax(extent, fabs(reach.x) + fabs(reach.y));
  }
  REQUIRE(
      high - low <= 1e-7 * extent + 1e-14 * fabs(high), error, STRAKE_BAD_INPUT,
      "this is a surface in 3D, with z from %g to %g, and it has no volume elements; put it in a "
      "plane of constant z, or mesh with `gmsh -3` and put the fluid in a Physical Volume",
      low, high);
  return STRAKE_OK;
}

/* Finds the sections, and reads the format. */
static StrakeStatus open_reader(GmshReader *reader, Sections *sections, const char *bytes,
                                size_t size, StrakeError *error) {
  Scanner *scanner = &reader->scanner;
  *scanner = (Scanner){.error = error, .locale = newlocale(LC_ALL_MASK, "C", NULL)};
  REQUIRE(scanner->locale, error, STRAKE_FAILURE, "out of memory");
  TRY(decode_text(&reader->arena, &bytes, &size, error));
  scanner->file = scanner->at = bytes;
  scanner->end = bytes + size;
  TRY(find_sections(scanner, sections));
  bool has_format = false;
  for (int s = 0; s < sections->count; s++)
    has_format = has_format || is_named(&sections->items[s], "MeshFormat");
  if (!has_format) return refuse_other_format(bytes, size, error);
  return read_sections(reader, sections, "MeshFormat", read_format);
}

/* All but the draft and the arena, which holds the draft's names. */
static void close_reader(GmshReader *reader, Sections *sections) {
  if (reader->scanner.locale) freelocale(reader->scanner.locale);
  free(sections->items);
  free(reader->group_index.items);
  free(reader->entity_groups.items);
  free(reader->node_tags.items);
  free(reader->heights.items);
  free(reader->link_maps.items);
  free(reader->surface_points.items);
  free(reader->entity_parents.items);
}

static StrakeStatus read_draft(GmshReader *reader, Sections *sections, const char *bytes,
                               size_t size, StrakeError *error) {
  TRY(open_reader(reader, sections, bytes, size, error));
  TRY(read_sections(reader, sections, "PhysicalNames", gmsh_read_names));
  if (reader->version != MSH_2) {
    TRY(read_sections(reader, sections, "Entities", gmsh_read_entities));
    TRY(read_sections(reader, sections, "PartitionedEntities", gmsh_read_partitioned_entities));
    TRY(entries_sort(reader->entity_groups.items, reader->entity_groups.count, DIM + 1, error));
  }
  TRY(read_sections(reader, sections, "Nodes", gmsh_read_nodes));
  TRY(read_sections(reader, sections, "ParametricNodes", gmsh_read_parametric_nodes));
  TRY(gmsh_index_nodes(reader));
  TRY(read_sections(reader, sections, "Elements", gmsh_read_elements));
  TRY(read_sections(reader, sections, "Periodic", gmsh_read_periodic));
  TRY(gmsh_complete_links(reader));
  const Section *last = &sections->items[sections->count - 1];
  REQUIRE(last->closed || reader->draft.cells.count > 0, error, STRAKE_BAD_INPUT,
          "the file is cut short before its elements; export it again");
  if (DIM == 2) return check_plane(reader, error);
  REQUIRE(reader->draft.cells.count > 0, error, STRAKE_BAD_INPUT,
          "the mesh has no volume elements; mesh with `gmsh -3`, and put the volumes in a Physical "
          "Volume, since Gmsh saves only physical groups when there are any");
  return STRAKE_OK;
}

StrakeStatus gmsh_parse(const char *bytes, size_t size, double scale, Mesh **mesh,
                        StrakeError *error) {
  GmshReader reader = {.scale = scale};
  Sections sections = {0};
  *mesh = NULL;
  StrakeStatus status = read_draft(&reader, &sections, bytes, size, error);
  close_reader(&reader, &sections);
  if (status == STRAKE_OK) status = mesh_assemble(&reader.draft, mesh, error);
  draft_release(&reader.draft);
  arena_release(&reader.arena);
  if (status == STRAKE_OK) status = mesh_check_boundary(*mesh, error);
  if (status == STRAKE_OK) return status;
  mesh_destroy(*mesh);
  *mesh = NULL;
  return status;
}

int gmsh_dimension(const char *bytes, size_t size) {
  GmshReader reader = {.probing = true};
  Sections sections = {0};
  StrakeError ignored;
  if (open_reader(&reader, &sections, bytes, size, &ignored) == STRAKE_OK)
    read_sections(&reader, &sections, "Elements", gmsh_read_elements);
  close_reader(&reader, &sections);
  draft_release(&reader.draft);
  arena_release(&reader.arena);
  return reader.has_volumes ? 3 : 2;
}
