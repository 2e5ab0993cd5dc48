/* The section $Periodic. */
#include "mesh/box_tree.h"
#include "mesh/gmsh/gmsh.h"

#include <limits.h>
#include <stdlib.h>

/* Stands for the entity of the points in the links of curves and points. */
enum { BORDERS = INT_MIN };

/* Reads a link's matrix, if it has one, and returns the count of node pairs that follows. */
static int64_t read_link_header(GmshReader *reader, LinkMap *map) {
  enum { ROW = 4, TERMS = ROW * ROW };
  Scanner *scanner = &reader->scanner;
  int terms = TERMS;
  if (reader->version == MSH_41) {
    terms = scan_check_count(scanner, scan_size(scanner), TERMS, "matrix terms");
  } else if (scanner->binary) {
    const int64_t count = scan_size(scanner);
    if (count >= 0) return count;
  } else if (!scan_word(scanner, "Affine")) {
    terms = 0;
  }
  double matrix[TERMS] = {0}, shift[DIM];
  for (int t = 0; t < terms; t++) matrix[t] = scan_real(scanner);
  for (int d = 0; d < DIM; d++) {
    map->rows[d] = vector_load(matrix + ROW * d);
    shift[d] = reader->scale * matrix[ROW * d + ROW - 1];
  }
  map->shift = vector_load(shift);
  return scan_size(scanner);
}

StrakeStatus gmsh_read_periodic(GmshReader *reader) {
  Scanner *scanner = &reader->scanner;
  if (reader->version == MSH_2) scanner->binary = false;
  const int links = scan_check_count(scanner, gmsh_scan_tag(reader),
                                     MAX_PERIODIC_LINKS - reader->links, "periodic links");
  for (int l = 0; l < links; l++, reader->links++) {
    const int dimension = scan_int(scanner);
    LinkMap map = {.link = reader->links};
    for (int end = 0; end < 2; end++) map.entity[end] = scan_int(scanner);
    const int count =
        scan_check_count(scanner, read_link_header(reader, &map), MAX_MESH_NODES, "periodic nodes");
    /* A mirror image is how Gmsh makes a mesh symmetric; it joins no boundaries. */
    const double handedness = determinant(map.rows);
    if (DIM == 3 && dimension == DIM - 1 && handedness > 0)
      APPEND(reader->link_maps, scanner->error, map);
    for (int n = 0; n < count; n++) {
      PeriodicTie tie = {.link = reader->links};
      for (int end = 0; end < 2; end++)
        tie.point[end] = gmsh_find_point(reader, gmsh_scan_tag(reader));
      TRY(scanner->status);
      if (handedness < 0 || tie.point[0] == NO_POINT || tie.point[1] == NO_POINT) continue;
      if (dimension == DIM - 1) APPEND(reader->draft.ties, scanner->error, tie);
      for (int end = 0; DIM == 3 && dimension < DIM - 1 && end < 2; end++)
        APPEND(reader->surface_points, scanner->error,
               (Entry){BORDERS, tie.point[end], LISTED_NODE});
    }
  }
  return scanner->status;
}

static Coordinates image_of(const LinkMap *map, Coordinates point) {
  double image[DIM];
  for (int d = 0; d < DIM; d++) image[d] = dot(map->rows[d], point);
  return plus(vector_load(image), map->shift);
}

typedef struct {
  const Entry *entries;
  int count;
} PointRun;

static PointRun points_of(const GmshReader *reader, int entity) {
  const Entry *entries = reader->surface_points.items;
  const int first = entries_lower_bound(entries, reader->surface_points.count, entity, 0);
  return (PointRun){entries + first,
                    entries_lower_bound(entries, reader->surface_points.count, entity, INT_MAX) -
                        first};
}

static bool has_faces(PointRun run) {
  for (int i = 0; i < run.count; i++)
    if (run.entries[i].item == CORNER_OF_FACE) return true;
  return false;
}

typedef struct {
  const Coordinates *points;
  int nearest;
} PointSearch;

static void keep_nearest(BoxSearch *search, int point) {
  PointSearch *found = search->context;
  found->nearest = point;
  search->reach = distance(found->points[point], search->box.low);
}

/* Ties each point of one end that the map carries onto a point of the other. */
static StrakeStatus tie_images(Arena *scratch, GmshReader *reader, const LinkMap *map,
                               const PointRun runs[2], int from) {
  StrakeError *error = reader->scanner.error;
  const Coordinates *points = reader->draft.points.items;
  const PointRun targets = runs[1 - from];
  BoxedItem *items;
  BoxTree tree;
  ALLOCATE(scratch, items, targets.count, error);
  for (int i = 0; i < targets.count; i++)
    items[i] = (BoxedItem){box_at(points[targets.entries[i].minor]), targets.entries[i].minor};
  TRY(box_tree_build(scratch, items, targets.count, &tree, error));
  for (int i = 0; i < runs[from].count; i++) {
    const int point = runs[from].entries[i].minor;
    const Coordinates image = image_of(map, points[point]);
    PointSearch found = {points, NO_POINT};
    box_tree_search(&tree, &(BoxSearch){box_at(image), 1e-4 * distance(image, points[point]),
                                        keep_nearest, &found});
    PeriodicTie tie = {.link = map->link};
    tie.point[from] = point;
    tie.point[1 - from] = found.nearest;
    if (found.nearest != NO_POINT) APPEND(reader->draft.ties, error, tie);
  }
  return STRAKE_OK;
}

/* The matrix should carry end 1 to end 0, but files differ; a tie that the link has tells. */
static StrakeStatus complete_link(GmshReader *reader, const LinkMap *map,
                                  const PeriodicTie *known) {
  const PointRun own[2] = {points_of(reader, map->entity[0]), points_of(reader, map->entity[1])};
  const PointRun borders[2] = {points_of(reader, BORDERS), points_of(reader, BORDERS)};
  int from = 1;
  if (known) {
    const Coordinates ends[2] = {reader->draft.points.items[known->point[0]],
                                 reader->draft.points.items[known->point[1]]};
    from = distance(image_of(map, ends[1]), ends[0]) <= distance(image_of(map, ends[0]), ends[1]);
  }
  Arena scratch = {0};
  StrakeStatus status = tie_images(&scratch, reader, map, own, from);
  if (status == STRAKE_OK && !(has_faces(own[0]) && has_faces(own[1])))
    status = tie_images(&scratch, reader, map, borders, from);
  arena_release(&scratch);
  return status;
}

static int compare_links(const void *first, const void *second) {
  const PeriodicTie *a = first, *b = second;
  return entries_compare(&(Entry){a->link, a->point[0], a->point[1]},
                         &(Entry){b->link, b->point[0], b->point[1]});
}

/* In a partitioned file the links name whole surfaces, and the nodes and faces their parts. */
static void index_surface_points(GmshReader *reader) {
  Entry *points = reader->surface_points.items;
  Entry *parents = reader->entity_parents.items;
  const int parts = reader->entity_parents.count;
  if (parts > 0) qsort(parents, (size_t)parts, sizeof *parents, entries_compare);
  for (int i = 0; i < reader->surface_points.count; i++) {
    const int part = entries_lower_bound(parents, parts, points[i].major, INT_MIN);
    if (part < parts && parents[part].major == points[i].major)
      points[i].major = parents[part].minor;
  }
  int distinct = 1;
  qsort(points, (size_t)reader->surface_points.count, sizeof *points, entries_compare);
  for (int i = 1; i < reader->surface_points.count; i++)
    if (entries_run(points + i - 1, 2, 0) == 1) points[distinct++] = points[i];
  reader->surface_points.count = distinct;
}

/* Gmsh may list only the inner nodes of a surface, or for a transfinite one none at all. The matrix
 * finds the rest among its nodes and, if its faces were not saved, on its border. */
StrakeStatus gmsh_complete_links(GmshReader *reader) {
  if (reader->link_maps.count == 0 || reader->surface_points.count == 0) return STRAKE_OK;
  index_surface_points(reader);
  Draft *draft = &reader->draft;
  const int listed = draft->ties.count;
  for (int m = 0, t = 0; m < reader->link_maps.count; m++) {
    const LinkMap *map = &reader->link_maps.items[m];
    while (t < listed && draft->ties.items[t].link < map->link) t++;
    const bool has_ties = t < listed && draft->ties.items[t].link == map->link;
    TRY(complete_link(reader, map, has_ties ? &draft->ties.items[t] : NULL));
  }
  if (draft->ties.count > listed)
    qsort(draft->ties.items, (size_t)draft->ties.count, sizeof *draft->ties.items, compare_links);
  return STRAKE_OK;
}
