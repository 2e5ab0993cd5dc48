#include "mesh/courses.h"

#include "mesh/geometry.h"
#include "mesh/neighbour.h"
#include "mesh/share.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A stack goes on into a cell unless that is this many times thinner another way. */
static const double MARKEDLY_THINNER = 1.5;

/* Between directions about as thin, the one that runs into a boundary wins. */
static const double BOUNDARY_FAVOUR = 1.1;

/* Thinnesses within about a per cent share a grade, so that round-off decides nothing. */
typedef struct {
  int grade, element, side;
} Seed;

static int grade_of(double ratio) {
  return (int)floor(100 * log(ratio) + 0.37);
}

static int thinnest_first(const void *first, const void *second) {
  const Seed *a = first;
  const Seed *b = second;
  return a->grade != b->grade ? b->grade - a->grade : a->element - b->element;
}

static int lower_of_pair(int side) {
  const int opposite = shape_opposite_side(side);
  return side < opposite ? side : opposite;
}

/* The neighbour that a stack could go on into. Lines do not follow a periodic turn. */
static int stackable_beyond(const Mesh *mesh, int element, int side) {
  const int neighbour = neighbour_across(mesh, element, side);
  if (neighbour < 0 || neighbour == element) return -1;
  if (mesh->faces[mesh->elements[element].face[side]].turn != 0) return -1;
  return shape_side_has_opposite(mesh->elements[neighbour].shape, side_beyond(mesh, element, side))
             ? neighbour
             : -1;
}

static double thinness(const Mesh *mesh, int element, double volume, int side) {
  const int opposite = shape_opposite_side(side);
  const bool on_boundary =
      neighbour_across(mesh, element, side) < 0 || neighbour_across(mesh, element, opposite) < 0;
  return (on_boundary ? BOUNDARY_FAVOUR : 1) *
         (mesh_side_area(mesh, element, side) + mesh_side_area(mesh, element, opposite)) / volume;
}

typedef struct {
  double through[MAX_SIDES], most;
  bool passed; /* in the search for rings */
} Thinness;

static double aspect_of(const Thinness *thin, int through) {
  double across = 0;
  for (int side = 0; side < MAX_SIDES; side++) {
    if (side != through) across = fmax(across, thin->through[side]);
  }
  return thin->through[through] / across;
}

static void grow(const Mesh *mesh, const Thinness *thin, int element, int side, Course *courses) {
  for (int next; (next = stackable_beyond(mesh, element, side)) >= 0; element = next) {
    const int entry = side_beyond(mesh, element, side);
    const int pair = lower_of_pair(entry);
    if (courses[next].side != NO_SIDE) return;
    if (grade_of(thin[next].most / (MARKEDLY_THINNER * thin[next].through[pair])) > 0) return;
    courses[next].side = pair;
    side = shape_opposite_side(entry);
  }
}

int stack_next(const Mesh *mesh, const Course *courses, const bool *region, int element, int side) {
  const int next = stackable_beyond(mesh, element, side);
  if (next < 0 || (region && !region[next]) || courses[element].cut == side) return -1;
  const int entry = side_beyond(mesh, element, side);
  return courses[next].side == lower_of_pair(entry) && courses[next].cut != entry ? next : -1;
}

StackCell stack_cell_reversed(StackCell cell) {
  /* Opposite sides of a quadrilateral run opposite ways. */
  const int across = DIM == 2 ? ORIENTATION_FLIP_FIRST : ORIENTATION_SAME;
  return (StackCell){cell.element, shape_opposite_side(cell.top),
                     orientation_then(cell.orientation, across)};
}

StackCell stack_cell_beyond(const Mesh *mesh, StackCell cell) {
  const MeshFace *face = &mesh->faces[mesh->elements[cell.element].face[cell.top]];
  const int half = half_of_face(mesh, cell.element, cell.top);
  return (StackCell){face->element[1 - half], face->side[1 - half],
                     orientation_then(cell.orientation, mesh_face_orientation(face, half))};
}

bool stack_climb(const Mesh *mesh, const Course *courses, const bool *region, StackCell *cell) {
  if (stack_next(mesh, courses, region, cell->element, cell->top) < 0) return false;
  *cell = stack_cell_reversed(stack_cell_beyond(mesh, *cell));
  return true;
}

/* Where the stack through an element is a ring, cuts it beside its thickest cell. */
static void cut_ring(const Mesh *mesh, Thinness *thin, int element, Course *courses) {
  StackCell cell = {element, courses[element].side, ORIENTATION_SAME};
  StackCell thickest = cell;
  while (!thin[cell.element].passed) {
    thin[cell.element].passed = true;
    if (grade_of(thin[thickest.element].most / thin[cell.element].most) > 0) thickest = cell;
    if (!stack_climb(mesh, courses, NULL, &cell)) return;
    if (cell.element == element) courses[thickest.element].cut = thickest.top;
  }
}

static StrakeStatus choose_sides(Arena *scratch, const Mesh *mesh, Course *courses,
                                 StrakeError *error) {
  Thinness *thin;
  Seed *seeds;
  int count = 0;
  ALLOCATE(scratch, thin, mesh->element_count, error);
  ALLOCATE(scratch, seeds, mesh->element_count, error);
  for (int e = 0; e < mesh->element_count; e++) {
    courses[e] = (Course){NO_SIDE, NO_SIDE, 0};
    if (!shape_has_opposite_sides(mesh->elements[e].shape)) continue;
    Seed *seed = &seeds[count++];
    const double volume = mesh_element_volume(mesh, e);
    for (int side = 0; side < element_sides(mesh, e); side++) {
      if (!shape_side_has_opposite(mesh->elements[e].shape, side)) {
        thin[e].through[side] = mesh_side_area(mesh, e, side) / volume;
        continue;
      }
      if (side != lower_of_pair(side)) continue;
      thin[e].through[side] = thinness(mesh, e, volume, side);
      if (thin[e].most > 0 && grade_of(thin[e].through[side] / thin[e].most) <= 0) continue;
      thin[e].most = thin[e].through[side];
      seed->side = side;
    }
    seed->element = e;
    seed->grade = grade_of(thin[e].most / thin[seeds->element].most);
  }
  qsort(seeds, (size_t)count, sizeof *seeds, thinnest_first);
  for (const Seed *seed = seeds; seed < seeds + count; seed++) {
    if (courses[seed->element].side != NO_SIDE) continue;
    courses[seed->element].side = seed->side;
    grow(mesh, thin, seed->element, seed->side, courses);
    grow(mesh, thin, seed->element, shape_opposite_side(seed->side), courses);
  }
  for (int i = 0; i < count; i++) {
    const int e = seeds[i].element;
    cut_ring(mesh, thin, e, courses);
    courses[e].aspect = aspect_of(&thin[e], courses[e].side);
  }
  return STRAKE_OK;
}

StrakeStatus courses_choose(const Mesh *mesh, Course *courses, StrakeError *error) {
  if (mesh->share) {
    memcpy(courses, mesh->share->courses, mesh->element_count * sizeof *courses);
    return STRAKE_OK;
  }
  Arena scratch = {0};
  const StrakeStatus status = choose_sides(&scratch, mesh, courses, error);
  arena_release(&scratch);
  return status;
}
