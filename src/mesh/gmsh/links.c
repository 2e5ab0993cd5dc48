/* The section $Periodic. */
#include "base/sets.h"
#include "mesh/gmsh/gmsh.h"
#include "mesh/motion.h"

#include <stdlib.h>

/* Three shifts give a point eight images; far more are no periodic mesh. */
enum { MAX_IMAGES = 16 };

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
    for (int entity = 0; entity < 2; entity++) scan_int(scanner);
    LinkMap map = {.link = reader->links};
    const int count =
        scan_check_count(scanner, read_link_header(reader, &map), MAX_MESH_NODES, "periodic nodes");
    /* A mirror image is how Gmsh makes a mesh symmetric; it joins no boundaries. */
    const double handedness = determinant(map.rows);
    if (dimension == DIM - 1 && handedness > 0) APPEND(reader->link_maps, scanner->error, map);
    for (int n = 0; n < count; n++) {
      PeriodicTie tie = {.link = reader->links};
      for (int end = 0; end < 2; end++)
        tie.point[end] = gmsh_find_point(reader, gmsh_scan_tag(reader));
      TRY(scanner->status);
      if (handedness < 0 || tie.point[0] == NO_POINT || tie.point[1] == NO_POINT) continue;
      if (dimension == DIM - 1) APPEND(reader->draft.ties, scanner->error, tie);
      if (dimension < DIM - 1 && DIM == 3) APPEND(reader->lesser_ties, scanner->error, tie);
    }
  }
  return scanner->status;
}

static bool carries(const GmshReader *reader, const LinkMap *map, int from, int to) {
  const Coordinates start = reader->draft.points.items[from], end = reader->draft.points.items[to];
  double image[DIM];
  for (int d = 0; d < DIM; d++) image[d] = dot(map->rows[d], start);
  return distance(plus(vector_load(image), map->shift), end) < 1e-4 * distance(start, end);
}

/* Entries are (the least point of a family of images, 0, a point), sorted and without repeats. */
static StrakeStatus list_images(GmshReader *reader, Entry **entries, int *count) {
  StrakeError *error = reader->scanner.error;
  const int points = reader->draft.points.count;
  int *family;
  bool *tied;
  ALLOCATE(&reader->arena, family, points, error);
  ALLOCATE(&reader->arena, tied, points, error);
  ALLOCATE(&reader->arena, *entries, 2 * (size_t)reader->lesser_ties.count, error);
  sets_separate(family, points);
  for (int t = 0; t < reader->lesser_ties.count; t++) {
    const int *point = reader->lesser_ties.items[t].point;
    sets_join(family, point[0], point[1]);
    tied[point[0]] = tied[point[1]] = true;
  }
  for (int p = 0; p < points; p++)
    if (tied[p]) (*entries)[(*count)++] = (Entry){sets_find(family, p), 0, p};
  return entries_sort(*entries, *count, points, error);
}

/* Files differ on which way the matrix maps, and a tie that the link has already tells. */
static StrakeStatus add_border(GmshReader *reader, const LinkMap *map, bool reversed,
                               const Entry *images, int count) {
  for (int first = 0, run; first < count; first += run) {
    run = entries_run(images, count, first);
    for (int pair = 0; run <= MAX_IMAGES && pair < run * run; pair++) {
      const PeriodicTie tie = {map->link,
                               {images[first + pair / run].item, images[first + pair % run].item}};
      if (carries(reader, map, tie.point[!reversed], tie.point[reversed]))
        APPEND(reader->draft.ties, reader->scanner.error, tie);
    }
  }
  return STRAKE_OK;
}

static int compare_links(const void *first, const void *second) {
  const PeriodicTie *a = first, *b = second;
  return entries_compare(&(Entry){a->link, a->point[0], a->point[1]},
                         &(Entry){b->link, b->point[0], b->point[1]});
}

/* Gmsh may list only the inner nodes of a surface, and one that is a cell wide has none. The rest
 * are in the links of curves and points, which may reach their images by way of other ones. */
StrakeStatus gmsh_complete_links(GmshReader *reader) {
  if (reader->lesser_ties.count == 0) return STRAKE_OK;
  Draft *draft = &reader->draft;
  Entry *images;
  int count = 0;
  TRY(list_images(reader, &images, &count));
  const int listed = draft->ties.count;
  for (int m = 0, t = 0; m < reader->link_maps.count; m++) {
    const LinkMap *map = &reader->link_maps.items[m];
    bool reversed = false;
    for (; t < listed && draft->ties.items[t].link <= map->link; t++) {
      const PeriodicTie tie = draft->ties.items[t];
      reversed |= tie.link == map->link && carries(reader, map, tie.point[0], tie.point[1]);
    }
    TRY(add_border(reader, map, reversed, images, count));
  }
  if (draft->ties.count > listed)
    qsort(draft->ties.items, (size_t)draft->ties.count, sizeof *draft->ties.items, compare_links);
  return STRAKE_OK;
}
