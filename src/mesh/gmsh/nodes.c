#include "mesh/gmsh/gmsh.h"

#include <inttypes.h>
#include <stdlib.h>

/* Far past any real length, and small enough that products of lengths do not overflow. */
static const double MAX_COORDINATE = 1e50;

int64_t gmsh_scan_text_count(GmshReader *reader) {
  Scanner *scanner = &reader->scanner;
  scanner->binary = false;
  const int64_t count = scan_size(scanner);
  if (reader->binary) scan_skip_line(scanner);
  scanner->binary = reader->binary;
  return count;
}

int64_t gmsh_scan_tag(GmshReader *reader) {
  Scanner *scanner = &reader->scanner;
  return scanner->binary && reader->version != MSH_41 ? scan_int(scanner) : scan_size(scanner);
}

static StrakeStatus read_tag(GmshReader *reader) {
  const int64_t tag = gmsh_scan_tag(reader);
  TRY(reader->scanner.status);
  APPEND(reader->node_tags, reader->scanner.error, (NodeTag){tag, reader->node_tags.count});
  return STRAKE_OK;
}

static StrakeStatus read_point(GmshReader *reader, int parameters) {
  Scanner *scanner = &reader->scanner;
  double at[3];
  for (int d = 0; d < 3; d++) {
    at[d] = reader->scale * scan_real(scanner);
    if (!(fabs(at[d]) <= MAX_COORDINATE))
      scan_fail(scanner, "node %" PRId64 " has the coordinate %g; give a finite one below %g",
                reader->node_tags.items[reader->draft.points.count].tag, at[d], MAX_COORDINATE);
  }
  scan_skip_reals(scanner, parameters);
  TRY(scanner->status);
  APPEND(reader->draft.points, scanner->error, vector_load(at));
  if (DIM == 2) APPEND(reader->heights, scanner->error, at[2]);
  return STRAKE_OK;
}

static int check_node_count(GmshReader *reader, int64_t count) {
  return scan_check_count(&reader->scanner, count, MAX_MESH_NODES - reader->node_tags.count,
                          "nodes");
}

static StrakeStatus read_node_list(GmshReader *reader, bool parametric) {
  Scanner *scanner = &reader->scanner;
  const int count = check_node_count(reader, gmsh_scan_text_count(reader));
  for (int n = 0; n < count; n++) {
    TRY(read_tag(reader));
    TRY(read_point(reader, 0));
    if (!parametric) continue;
    const int dimension = scan_int(scanner);
    scan_int(scanner);
    scan_skip_reals(scanner, dimension < 3 ? dimension : 0);
  }
  return scanner->status;
}

static StrakeStatus read_node_block(GmshReader *reader) {
  Scanner *scanner = &reader->scanner;
  const int first = scan_int(scanner), second = scan_int(scanner), parametric = scan_int(scanner);
  const int dimension = reader->version == MSH_41 ? first : second;
  const int parameters = parametric && dimension < 3 ? dimension : 0;
  const int count = check_node_count(reader, scan_size(scanner));
  for (int n = 0; n < count && reader->version == MSH_41; n++) TRY(read_tag(reader));
  for (int n = 0; n < count; n++) {
    if (reader->version == MSH_40) TRY(read_tag(reader));
    if (DIM == 3 && dimension == DIM - 1)
      APPEND(reader->surface_points, scanner->error,
             (Entry){reader->version == MSH_41 ? second : first, reader->draft.points.count,
                     LISTED_NODE});
    TRY(read_point(reader, parameters));
  }
  return scanner->status;
}

StrakeStatus gmsh_read_nodes(GmshReader *reader) {
  if (reader->version == MSH_2) return read_node_list(reader, false);
  Scanner *scanner = &reader->scanner;
  const int64_t claimed_blocks = scan_size(scanner);
  check_node_count(reader, scan_size(scanner));
  const int blocks = scan_check_count(scanner, claimed_blocks, MAX_ENTITIES, "blocks of nodes");
  for (int bound = 0; bound < 2 && reader->version == MSH_41; bound++) scan_size(scanner);
  for (int b = 0; b < blocks; b++) TRY(read_node_block(reader));
  return scanner->status;
}

StrakeStatus gmsh_read_parametric_nodes(GmshReader *reader) {
  return read_node_list(reader, true);
}

static int compare_tags(const void *first, const void *second) {
  const NodeTag *a = first, *b = second;
  return (a->tag > b->tag) - (a->tag < b->tag);
}

int gmsh_find_point(const GmshReader *reader, int64_t tag) {
  if (reader->node_tags.count == 0 || tag < reader->least_tag || tag > reader->greatest_tag)
    return NO_POINT;
  if (reader->point_of_tag) return reader->point_of_tag[tag - reader->least_tag] - 1;
  const NodeTag key = {tag, 0};
  const NodeTag *found = bsearch(&key, reader->node_tags.items, (size_t)reader->node_tags.count,
                                 sizeof key, compare_tags);
  return found ? found->point : NO_POINT;
}

StrakeStatus gmsh_index_nodes(GmshReader *reader) {
  NodeTag *tags = reader->node_tags.items;
  const int count = reader->node_tags.count;
  if (count == 0) return STRAKE_OK;
  reader->least_tag = reader->greatest_tag = tags[0].tag;
  for (int n = 1; n < count; n++) {
    if (tags[n].tag < reader->least_tag) reader->least_tag = tags[n].tag;
    if (tags[n].tag > reader->greatest_tag) reader->greatest_tag = tags[n].tag;
  }
  const uint64_t span = (uint64_t)reader->greatest_tag - (uint64_t)reader->least_tag;
  if (span < 8 * (uint64_t)count) {
    ALLOCATE(&reader->arena, reader->point_of_tag, span + 1, reader->scanner.error);
    for (int n = 0; n < count; n++) reader->point_of_tag[tags[n].tag - reader->least_tag] = n + 1;
  } else {
    qsort(tags, (size_t)count, sizeof *tags, compare_tags);
  }
  for (int n = 0; n < count; n++) {
    const Coordinates here = reader->draft.points.items[tags[n].point];
    const Coordinates there = reader->draft.points.items[gmsh_find_point(reader, tags[n].tag)];
    REQUIRE(distance(here, there) <= 1e-14 * norm(here), reader->scanner.error, STRAKE_BAD_INPUT,
            "node %" PRId64 " is given twice, at %s and at %s; give each node its own "
            "number",
            tags[n].tag, place_text(here).text, place_text(there).text);
  }
  return STRAKE_OK;
}
