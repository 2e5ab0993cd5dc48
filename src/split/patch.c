#include "split/patch.h"

#include "mesh/neighbour.h"
#include "mesh/selection.h"
#include "split/spectrum.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

/* Bounds the time and memory of a measurement. */
enum { PATCH_UNKNOWNS = DIM == 2 ? 40000 : 120000 };

/* Steps within about a per cent share a grade, so that round-off does not scatter the patch. */
enum { IMPLICIT_GRADE = INT_MAX };

typedef struct {
  int grade, element;
} Graded;

static int compare_grades(const void *first, const void *second) {
  const Graded *a = first, *b = second;
  return a->grade != b->grade ? a->grade - b->grade : a->element - b->element;
}

typedef struct {
  const Mesh *mesh;
  bool *implicit;
  int *outside, *members;
  int count, spread; /* members, and those whose neighbours have joined */
} Growth;

static void join(Growth *growth, int element) {
  if (element < 0 || growth->implicit[element] || !growth->outside[element]) return;
  growth->outside[element] = 0;
  growth->members[growth->count++] = element;
}

static void join_neighbours(Growth *growth, int element) {
  for (int side = 0; side < element_sides(growth->mesh, element); side++)
    join(growth, neighbour_across(growth->mesh, element, side));
}

/* The stiffest element with room round it, then the next stiffest, each with its neighbours. */
static void grow(Growth *growth, const Graded *by_step, int candidates, int size) {
  join(growth, by_step[0].element);
  while (growth->spread < growth->count && growth->count < size / 4)
    join_neighbours(growth, growth->members[growth->spread++]);
  for (int i = 0; i < candidates && growth->count < size; i++) {
    join(growth, by_step[i].element);
    join_neighbours(growth, by_step[i].element);
  }
}

static int patch_size(Shape shape, int order) {
  return PATCH_UNKNOWNS / (VARIABLES * shape_modes(shape, order));
}

/* What one rank finds, to be told to the others. */
typedef struct {
  double step;
  int count, numbers[];
} Finding;

/* On a mesh that holds all that the patch can reach. */
static StrakeStatus measure_alone(Arena *arena, const StepEstimate *estimate, const Mesh *mesh,
                                  MeshCargo cargo, bool across_lines, Finding *finding,
                                  StrakeError *error) {
  Growth growth = {.mesh = mesh, .members = finding->numbers};
  Graded *by_step;
  int candidates = 0;
  ALLOCATE(arena, by_step, mesh->element_count, error);
  ALLOCATE(arena, growth.outside, mesh->element_count, error);
  ALLOCATE(arena, growth.implicit, mesh->element_count, error);
  for (int e = 0; e < mesh->element_count; e++) {
    growth.outside[e] = 1;
    growth.implicit[e] = cargo.of_elements[e] == IMPLICIT_GRADE;
    if (!growth.implicit[e]) by_step[candidates++] = (Graded){cargo.of_elements[e], e};
  }
  qsort(by_step, (size_t)candidates, sizeof *by_step, compare_grades);
  grow(&growth, by_step, candidates,
       patch_size(mesh->elements[by_step->element].shape, estimate->method.order));
  finding->count = growth.count;
  for (int i = 0; i < growth.count; i++)
    finding->numbers[i] = mesh_element_number(mesh, growth.members[i]);
  Problem problem = *estimate->problem;
  problem.face_boundary = cargo.of_faces;
  const Course *courses = mesh->share ? mesh->share->courses : estimate->courses;
  return patch_stable_step(mesh, &problem, &estimate->method, estimate->tableau, &estimate->scales,
                           growth.implicit, growth.outside, across_lines ? courses : NULL,
                           &finding->step, error);
}

/* Marks every element that a patch of this size could hold. */
static StrakeStatus mark_reach(Arena *arena, const Mesh *mesh, const int *grades, int size,
                               bool *reach, StrakeError *error) {
  const int count = mesh->element_count;
  bool *eligible;
  double *keys;
  ALLOCATE_AGREED(mesh_ranks(mesh), arena, eligible, 3 * (size_t)count, error);
  ALLOCATE_AGREED(mesh_ranks(mesh), arena, keys, count, error);
  bool *near = eligible + count, *room = near + count;
  for (int e = 0; e < count; e++) {
    eligible[e] = grades[e] != IMPLICIT_GRADE;
    keys[e] = grades[e];
  }
  mesh_choose_least(mesh, eligible, keys, 1, near);
  for (int before = 0, now = 1; now > before && now < size / 4;) {
    before = now;
    now = mesh_widen_choice(mesh, eligible, near, room);
  }
  mesh_choose_least(mesh, eligible, keys, size, reach);
  mesh_widen_choice(mesh, eligible, reach, room);
  for (int e = 0; e < count; e++) reach[e] |= near[e];
  return STRAKE_OK;
}

static StrakeStatus measure_gathered(Arena *arena, const StepEstimate *estimate, MeshCargo cargo,
                                     int size, bool across_lines, Finding *finding,
                                     StrakeError *error) {
  const Mesh *mesh = estimate->mesh;
  Mesh *piece;
  bool *reach;
  ALLOCATE_AGREED(mesh_ranks(mesh), arena, reach, mesh->element_count, error);
  TRY(mark_reach(arena, mesh, cargo.of_elements, size, reach, error));
  TRY(mesh_gather(mesh, reach, &cargo, &piece, error));
  const StrakeStatus status =
      piece ? measure_alone(arena, estimate, piece, cargo, across_lines, finding, error)
            : STRAKE_OK;
  mesh_destroy(piece);
  return ranks_agree(mesh_ranks(mesh), status, error);
}

/* Against the first explicit element of the whole mesh. False if there is none. */
static bool grade_steps(const Mesh *mesh, const bool *implicit, const double *steps, int *grades) {
  int first = 0;
  while (first < mesh->element_count && (implicit[first] || !mesh_owns(mesh, first))) first++;
  const double own = first < mesh->element_count ? mesh_element_number(mesh, first) : INFINITY;
  double least = own;
  ranks_min(mesh_ranks(mesh), &least, 1);
  if (isinf(least)) return false;
  double unit = own == least ? steps[first] : 0;
  ranks_max(mesh_ranks(mesh), &unit, 1);
  for (int e = 0; e < mesh->element_count; e++)
    grades[e] = implicit[e] ? IMPLICIT_GRADE : (int)lround(100 * log(steps[e] / unit));
  mesh_update_ghosts(mesh, grades, sizeof *grades);
  return true;
}

StrakeStatus patch_measure(Arena *arena, const StepEstimate *estimate, const bool *implicit,
                           const double *steps, bool across_lines, Patch *patch,
                           StrakeError *error) {
  const Mesh *mesh = estimate->mesh;
  const Ranks *ranks = mesh_ranks(mesh);
  int *grades, size = 0;
  *patch = (Patch){0};
  ALLOCATE_AGREED(ranks, arena, patch->member, mesh->element_count, error);
  ALLOCATE_AGREED(ranks, arena, grades, mesh->element_count, error);
  if (!grade_steps(mesh, implicit, steps, grades)) return STRAKE_OK;
  for (Shape shape = 0; shape < (Shape)SHAPES; shape++)
    size = (int)fmax(size, patch_size(shape, estimate->method.order));
  const size_t bytes = sizeof(Finding) + (size + MAX_SIDES + 1) * sizeof(int);
  char *room;
  ALLOCATE_AGREED(ranks, arena, room, bytes, error);
  Finding *finding = (Finding *)room;
  const MeshCargo cargo = {grades, estimate->problem->face_boundary};
  TRY(mesh->share ? measure_gathered(arena, estimate, cargo, size, across_lines, finding, error)
                  : measure_alone(arena, estimate, mesh, cargo, across_lines, finding, error));
  ranks_broadcast(ranks, 0, finding, bytes);
  patch->count = finding->count;
  patch->step = finding->step;
  for (int i = 0; i < finding->count; i++) {
    const int element = mesh_find_element(mesh, finding->numbers[i]);
    if (element >= 0) patch->member[element] = true;
  }
  return STRAKE_OK;
}
