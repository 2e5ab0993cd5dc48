/* Once every element is valid and neighbours agree, any fault that is left shows at the boundary:
 * a seam that should be inside, or a boundary that runs through other elements. */
#include "mesh/assembly/cells.h"
#include "mesh/assembly/stages.h"
#include "mesh/box_tree.h"
#include "mesh/geometry.h"
#include "mesh/words.h"

#include <float.h>
#include <inttypes.h>

/* How near two boundaries lie when they touch, as a share of an element's thickness. Those in
 * groups get less, since the two sides of a cusp are meant to come close. */
static const double TOUCH = 1e-3, TOUCH_IN_GROUPS = 1e-6;

/* One near each corner, and one near the middle. */
enum { PROBES = MAX_FACE_CORNERS + 1 };

typedef struct {
  int element;
  bool named;
  Side side;
  Coordinates outward;
  double thickness;
  Coordinates probe[PROBES]; /* just inside the element */
} Border;

typedef struct {
  const Mesh *mesh;
  Border *borders;
  int count;
  int subject; /* the border or element being searched around */
  StrakeStatus status;
  StrakeError *error;
} Inspection;

static int64_t tag_of(const Inspection *inspection, int element) {
  return inspection->mesh->elements[element].tag;
}

static StrakeStatus refuse_overlap(const Inspection *inspection, int first, int second,
                                   Coordinates at) {
  return FAIL(inspection->error, STRAKE_BAD_INPUT,
              "elements %" PRId64 " and %" PRId64 " overlap at %s; check that no " REGION_WORD
              " is "
              "meshed twice, that holes are cut out and that adjoining " REGION_WORD
              "s share their " BORDER_WORD "s",
              tag_of(inspection, first), tag_of(inspection, second), place_text(at).text);
}

static double distance_to_corners(const Side *side, Coordinates point) {
  double least = INFINITY;
  for (int c = 0; c < side_corners(side); c++)
    least = fmin(least, distance(point, side_corner(side, c)));
  return least;
}

/* Holds the side, and what touches it. */
static Box border_box(const Border *border) {
  Box box = box_at(border->side.node[0]);
  for (int n = 1; n < side_nodes(&border->side); n++)
    box = box_union(box, box_at(border->side.node[n]));
  for (int p = 0; p < PROBES; p++) box = box_union(box, box_at(border->probe[p]));
  const double bulge = border->side.order > 1 ? 0.1 * side_length(&border->side) : 0;
  return box_widened(box, TOUCH * border->thickness + bulge);
}

/* Whether the first side has all the corners of the second, and they face each other. */
static bool coincide(const Border *a, const Border *b, double margin) {
  for (int c = 0; c < side_corners(&b->side); c++)
    if (distance_to_corners(&a->side, side_corner(&b->side, c)) > margin) return false;
  return dot(a->outward, b->outward) < 0;
}

static StrakeStatus compare_borders(const Inspection *inspection, const Border *a, Box around_a,
                                    const Border *b) {
  const bool named = a->named && b->named;
  const double thickness = fmin(a->thickness, b->thickness);
  const double margin = (named ? TOUCH_IN_GROUPS : TOUCH) * thickness +
                        4 * DBL_EPSILON * norm(side_corner(&a->side, 1));
  const bool seam = !named && coincide(a, b, margin);
  REQUIRE(!seam || side_shape(&a->side) == side_shape(&b->side), inspection->error,
          STRAKE_BAD_INPUT,
          "a triangle of element %" PRId64 " lies against a quadrilateral of element %" PRId64
          " at %s; join them with a pyramid, or give both the same faces there",
          tag_of(inspection, b->element), tag_of(inspection, a->element),
          place_text(side_centre(&b->side)).text);
  REQUIRE(!seam, inspection->error, STRAKE_BAD_INPUT,
          "elements %" PRId64 " and %" PRId64 " meet at %s but have duplicate nodes there; "
          "merge them with Gmsh's Coherence, or put both sides in a group if it is a thin wall",
          tag_of(inspection, a->element), tag_of(inspection, b->element),
          place_text(b->side.node[0]).text);
  /* In 2D each vertex of the boundary is the first corner of some side. */
  for (int c = 0; c < (DIM == 2 ? 1 : side_corners(&b->side)); c++) {
    const Coordinates at = side_corner(&b->side, c);
    if (box_distance(around_a, box_at(at)) > margin ||
        distance_to_corners(&a->side, at) <= fmax(margin, TOUCH * thickness))
      continue;
    double along[SIDE_DIM];
    side_nearest(&a->side, at, along);
    REQUIRE(distance(at, side_position(&a->side, along)) > margin, inspection->error,
            STRAKE_BAD_INPUT,
            "a hanging node at %s: a corner of element %" PRId64 " lies on a side of element "
            "%" PRId64 "; make the mesh conforming, with adjoining " REGION_WORD
            "s sharing their " BORDER_WORD "s",
            place_text(at).text, tag_of(inspection, b->element), tag_of(inspection, a->element));
  }
  return STRAKE_OK;
}

/* Triangles can cover the same corners in two ways, and then no node hangs. */
static void visit_covering(BoxSearch *search, int border) {
  Inspection *inspection = search->context;
  const Border *a = &inspection->borders[border], *b = &inspection->borders[inspection->subject];
  if (a->element == b->element || (a->named && b->named) || dot(a->outward, b->outward) >= 0)
    return;
  const Coordinates at = search->box.low;
  double along[SIDE_DIM];
  side_nearest(&a->side, at, along);
  if (distance(at, side_position(&a->side, along)) > TOUCH * fmin(a->thickness, b->thickness))
    return;
  inspection->status =
      FAIL(inspection->error, STRAKE_BAD_INPUT,
           "a hanging face at %s: elements %" PRId64 " and %" PRId64 " touch there, but their "
           "sides have different edges; make the mesh conforming, with adjoining volumes sharing "
           "their surfaces",
           place_text(at).text, tag_of(inspection, b->element), tag_of(inspection, a->element));
  search->reach = -1;
}

static void visit_touching(BoxSearch *search, int border) {
  Inspection *inspection = search->context;
  const Border *a = &inspection->borders[inspection->subject], *b = &inspection->borders[border];
  if (a->element != b->element) inspection->status = compare_borders(inspection, a, search->box, b);
  if (inspection->status != STRAKE_OK) search->reach = -1;
}

/* Looks for a border that enters the subject element. */
static void visit_entering(BoxSearch *search, int border) {
  Inspection *inspection = search->context;
  const Mesh *mesh = inspection->mesh;
  const Border *b = &inspection->borders[border];
  const int element = inspection->subject;
  const MeshElement *cell = &mesh->elements[element];
  if (b->element == element) return;
  bool found = false;
  Coordinates at = {0};
  for (int p = 0; p < PROBES && !found; p++) {
    double reference[DIM];
    at = b->probe[p];
    found = box_distance(search->box, box_at(at)) == 0 &&
            element_holds(mesh, element, at, reference) &&
            shape_distance_outside(cell->shape, reference) < -TOUCH_IN_GROUPS;
  }
  const double margin = TOUCH * b->thickness + 4 * DBL_EPSILON * norm(at);
  for (int s = 0; s < shape_sides(cell->shape) && !found; s++) {
    if (cell->order > 1 || b->side.order > 1 || mesh->faces[cell->face[s]].element[1] >= 0)
      continue;
    const Side side = element_side(mesh, element, s);
    found = sides_cross(&side, &b->side, margin, &at);
  }
  if (!found) return;
  inspection->status = refuse_overlap(inspection, element, b->element, at);
  search->reach = -1;
}

static Border make_border(const Mesh *mesh, int face, bool named) {
  const int element = mesh->faces[face].element[0];
  const Shape shape = mesh->elements[element].shape;
  Border border = {.element = element, .named = named, .side = face_side(mesh, face, 0)};
  border.outward = times(face_handedness(mesh, face, 0), side_area_vector(&border.side));
  border.thickness = fmin(element_thickness(mesh, element), side_width(&border.side));
  for (int p = 0; p < PROBES; p++) {
    double centre[DIM], reference[DIM], position[DIM], along[SIDE_DIM];
    face_centre(side_shape(&border.side), along);
    for (int c = 0; c < SIDE_DIM; c++) {
      const double corner = p >> c & 1 ? 1 : -1;
      along[c] += 0.01 + (p < side_corners(&border.side) ? 0.97 * (corner - along[c]) : 0);
    }
    shape_centre(shape, centre);
    shape_side_point(shape, mesh->faces[face].side[0], along, reference);
    for (int d = 0; d < DIM; d++) reference[d] += 0.02 * (centre[d] - reference[d]);
    mesh_map(mesh, element, reference, position, NULL);
    border.probe[p] = vector_load(position);
  }
  return border;
}

static StrakeStatus list_borders(Arena *scratch, Inspection *inspection, BoxTree *tree) {
  const Mesh *mesh = inspection->mesh;
  bool *named;
  BoxedItem *items;
  int open = 0;
  for (int f = 0; f < mesh->face_count; f++) open += mesh->faces[f].element[1] < 0;
  ALLOCATE(scratch, named, mesh->face_count, inspection->error);
  ALLOCATE(scratch, inspection->borders, open, inspection->error);
  ALLOCATE(scratch, items, open, inspection->error);
  for (int g = 0; g < mesh->group_count; g++) {
    const MeshGroup *group = &mesh->groups[g];
    for (int m = 0; m < group->count && group->dimension == DIM - 1 && group->number != 0; m++)
      named[group->members[m]] = true;
  }
  for (int f = 0; f < mesh->face_count; f++) {
    if (mesh->faces[f].element[1] >= 0) continue;
    const int b = inspection->count++;
    inspection->borders[b] = make_border(mesh, f, named[f]);
    items[b] = (BoxedItem){border_box(&inspection->borders[b]), b};
  }
  return box_tree_build(scratch, items, open, tree, inspection->error);
}

static StrakeStatus inspect(Arena *scratch, const Mesh *mesh, StrakeError *error) {
  Inspection inspection = {.mesh = mesh, .error = error};
  BoxTree tree;
  TRY(list_borders(scratch, &inspection, &tree));
  for (int b = 0; b < inspection.count && inspection.status == STRAKE_OK; b++) {
    inspection.subject = b;
    box_tree_search(
        &tree, &(BoxSearch){border_box(&inspection.borders[b]), 0, visit_touching, &inspection});
  }
  for (int e = 0; e < mesh->element_count && inspection.status == STRAKE_OK; e++) {
    inspection.subject = e;
    box_tree_search(&tree, &(BoxSearch){element_box(mesh, e), 0, visit_entering, &inspection});
  }
  for (int b = 0; b < inspection.count && inspection.status == STRAKE_OK; b++) {
    const Side *side = &inspection.borders[b].side;
    if (side_shape(side) == PRODUCT_FACE) continue;
    inspection.subject = b;
    box_tree_search(&tree, &(BoxSearch){box_at(side_centre(side)), 0, visit_covering, &inspection});
  }
  return inspection.status;
}

StrakeStatus mesh_check_boundary(const Mesh *mesh, StrakeError *error) {
  Arena scratch = {0};
  const StrakeStatus status = inspect(&scratch, mesh, error);
  arena_release(&scratch);
  return status;
}
