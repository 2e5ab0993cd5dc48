/* Once every element is valid and neighbours agree, any fault that is left shows at the boundary:
 * a seam that should be inside, or a boundary that runs through other elements. */
#include "mesh/assembly/stages.h"
#include "mesh/box_tree.h"
#include "mesh/geometry.h"

#include <float.h>
#include <inttypes.h>

/* How near two boundaries lie when they touch, as a share of an element's thickness. Those in
 * groups get less, since the two sides of a cusp are meant to come close. */
static const double TOUCH = 1e-3, TOUCH_IN_GROUPS = 1e-6;

enum { PROBES = 3 };

typedef struct {
  int element;
  bool named;
  Curve curve;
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
              "elements %" PRId64 " and %" PRId64 " overlap at (%g, %g); check that no surface is "
              "meshed twice, that holes are cut out and that adjoining surfaces share their curves",
              tag_of(inspection, first), tag_of(inspection, second), at.x, at.y);
}

/* Whether `b` has its ends on opposite sides of the line of `a`, and where it crosses. */
static bool straddles(const Curve *a, const Curve *b, double margin, Coordinates *at) {
  const Coordinates direction = times(1 / norm(curve_chord(a)), curve_chord(a));
  const double start = cross(direction, minus(b->node[0], a->node[0]));
  const double end = cross(direction, minus(b->node[1], a->node[0]));
  if (fmin(start, end) >= -margin || fmax(start, end) <= margin) return false;
  *at = plus(b->node[0], times(start / (start - end), curve_chord(b)));
  return true;
}

static StrakeStatus compare_borders(const Inspection *inspection, const Border *a,
                                    const Border *b) {
  const Coordinates start = a->curve.node[0], end = a->curve.node[a->curve.order];
  const bool named = a->named && b->named;
  const double thickness = fmin(a->thickness, b->thickness);
  const double margin = (named ? TOUCH_IN_GROUPS : TOUCH) * thickness + 4 * DBL_EPSILON * norm(end);
  Coordinates at = b->curve.node[0];
  REQUIRE(named || distance(at, end) > margin ||
              distance(b->curve.node[b->curve.order], start) > margin,
          inspection->error, STRAKE_BAD_INPUT,
          "elements %" PRId64 " and %" PRId64 " meet at (%g, %g) but have duplicate nodes there; "
          "merge them with Gmsh's Coherence, or put both sides in a group if it is a thin wall",
          tag_of(inspection, a->element), tag_of(inspection, b->element), at.x, at.y);
  if (fmin(distance(at, start), distance(at, end)) > fmax(margin, TOUCH * thickness))
    REQUIRE(distance(at, curve_point(&a->curve, curve_nearest(&a->curve, at))) > margin,
            inspection->error, STRAKE_BAD_INPUT,
            "a hanging node at (%g, %g): a corner of element %" PRId64 " lies on a side of element "
            "%" PRId64 "; make the mesh conforming, with adjoining surfaces sharing their curves",
            at.x, at.y, tag_of(inspection, b->element), tag_of(inspection, a->element));
  return STRAKE_OK;
}

static void visit_touching(BoxSearch *search, int border) {
  Inspection *inspection = search->context;
  const Border *a = &inspection->borders[inspection->subject], *b = &inspection->borders[border];
  if (a->element != b->element) inspection->status = compare_borders(inspection, a, b);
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
  Coordinates at = {0, 0};
  for (int p = 0; p < PROBES && !found; p++) {
    double reference[DIM];
    at = b->probe[p];
    found = box_distance(search->box, box_at(at)) == 0 &&
            element_holds(mesh, element, at, reference) &&
            shape_distance_outside(cell->shape, reference) < -TOUCH_IN_GROUPS;
  }
  const double margin = TOUCH * b->thickness + 4 * DBL_EPSILON * norm(at);
  for (int s = 0; s < shape_sides(cell->shape) && !found; s++) {
    if (cell->order > 1 || b->curve.order > 1 || mesh->faces[cell->face[s]].element[1] >= 0)
      continue;
    const Curve side = element_side(mesh, element, s);
    found = straddles(&side, &b->curve, margin, &at) && straddles(&b->curve, &side, margin, &at);
  }
  if (!found) return;
  inspection->status = refuse_overlap(inspection, element, b->element, at);
  search->reach = -1;
}

static Border make_border(const Mesh *mesh, int face, bool named) {
  const int element = mesh->faces[face].element[0];
  const Shape shape = mesh->elements[element].shape;
  Border border = {.element = element, .named = named, .curve = face_curve(mesh, face, 0)};
  border.thickness = fmin(element_thickness(mesh, element), norm(curve_chord(&border.curve)));
  for (int p = 0; p < PROBES; p++) {
    double centre[DIM], reference[DIM], position[DIM];
    shape_centre(shape, centre);
    shape_edge_point(shape, mesh->faces[face].side[0], 0.97 * (p - 1) + 0.01, reference);
    for (int d = 0; d < DIM; d++) reference[d] += 0.02 * (centre[d] - reference[d]);
    mesh_map(mesh, element, reference, position, NULL);
    border.probe[p] = vector_load(position);
  }
  return border;
}

static Box border_box(const Border *border) {
  Box box = box_at(border->curve.node[0]);
  for (int n = 1; n <= border->curve.order; n++)
    box = box_union(box, box_at(border->curve.node[n]));
  for (int p = 0; p < PROBES; p++) box = box_union(box, box_at(border->probe[p]));
  const double bulge = border->curve.order > 1 ? 0.1 * norm(curve_chord(&border->curve)) : 0;
  return box_widened(box, TOUCH * border->thickness + bulge);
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
  return inspection.status;
}

StrakeStatus mesh_check_boundary(const Mesh *mesh, StrakeError *error) {
  Arena scratch = {0};
  const StrakeStatus status = inspect(&scratch, mesh, error);
  arena_release(&scratch);
  return status;
}
