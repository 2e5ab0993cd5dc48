/* The Jacobian determinant is a polynomial, so its Bernstein coefficients bound it, and the corner
 * ones are its values (Johnen, Remacle and Geuzaine, J. Comput. Phys. 233, 2013). Halving tightens
 * the bounds until they decide. Other shapes are treated as collapsed squares and cubes. */
#include "mesh/assembly/cells.h"
#include "mesh/assembly/stages.h"
#include "mesh/bernstein.h"
#include "mesh/geometry.h"

#include <inttypes.h>
#include <string.h>

/* Each halving keeps a patch on the stack. */
enum { MAX_HALVINGS = DIM == 2 ? 48 : 30, MAX_PATCHES = 20000 };

/* As a share of the largest value: a Jacobian this near zero only touches it. */
static const double ROUND_OFF = 1e-11;

/* The polynomial on part of the unit square or cube. */
typedef struct {
  double coefficient[IN_CELL(MAX_BERNSTEIN_TERMS)];
  double low[DIM], width[DIM];
} Patch;

typedef enum { VALID, NEGATIVE, SINGULAR } Verdict;

typedef struct {
  int degree, patches_left;
  double floor;
  double culprit[DIM]; /* in the unit square or cube */
} Search;

/* De Casteljau's algorithm: `patch` becomes its upper half. */
static void halve(Patch *patch, int degree, int axis, Patch *lower) {
  patch->width[axis] /= 2;
  memcpy(lower->low, patch->low, sizeof patch->low);
  memcpy(lower->width, patch->width, sizeof patch->width);
  patch->low[axis] += patch->width[axis];
  for (int l = 0; l < ON_SIDE(degree + 1); l++) {
    const GridLine line = grid_line(degree + 1, axis, l);
    double *terms = patch->coefficient + line.first;
    for (int level = 0; level <= degree; level++) {
      lower->coefficient[line.first + level * line.stride] = terms[0];
      for (int i = 0; i + level < degree; i++)
        terms[i * line.stride] = (terms[i * line.stride] + terms[(i + 1) * line.stride]) / 2;
    }
  }
}

static Verdict examine(Search *search, Patch *patch, int halvings) {
  const int degree = search->degree;
  double least = INFINITY, least_corner = INFINITY;
  for (int n = 0; n < IN_CELL(degree + 1); n++) least = fmin(least, patch->coefficient[n]);
  for (int corner = 0; corner < IN_CELL(2); corner++) {
    int n = 0;
    for (int d = DIM - 1; d >= 0; d--) n = n * (degree + 1) + (corner >> d & 1) * degree;
    if (patch->coefficient[n] >= least_corner) continue;
    least_corner = patch->coefficient[n];
    for (int d = 0; d < DIM; d++)
      search->culprit[d] = patch->low[d] + (corner >> d & 1) * patch->width[d];
  }
  if (least >= search->floor) return VALID;
  if (least_corner < search->floor) return NEGATIVE;
  if (halvings == MAX_HALVINGS || search->patches_left-- <= 0) return SINGULAR;
  Patch lower;
  halve(patch, degree, halvings % DIM, &lower);
  const Verdict verdict = examine(search, &lower, halvings + 1);
  return verdict == VALID ? examine(search, patch, halvings + 1) : verdict;
}

/* A Jacobian may touch zero at a corner or on an edge, but the solver divides by it on sides and
 * inside. */
static bool has_collapsed_side(const Mesh *mesh, int element, double floor, double at[DIM]) {
  const Shape shape = mesh->elements[element].shape;
  for (int side = 0; side < shape_sides(shape); side++) {
    double along[SIDE_DIM];
    face_centre(shape_side_shape(shape, side), along);
    shape_side_point(shape, side, along, at);
    if (!(element_jacobian(mesh, element, at) > floor)) return true;
  }
  return false;
}

/* Also finds the greatest magnitude among its samples. */
static Verdict bound(const Mesh *mesh, int element, double *largest, double at[DIM]) {
  const MeshElement *cell = &mesh->elements[element];
  const int degree = cell_jacobian_degree(cell->shape, cell->order);
  Patch patch = {.width = {1, 1, IN_3D(1)}};
  for (int n = 0; n < IN_CELL(degree + 1); n++) {
    double share[DIM];
    grid_shares(degree, n, share);
    cell_from_unit(cell->shape, share, at);
    patch.coefficient[n] = element_jacobian(mesh, element, at);
    *largest = fmax(*largest, fabs(patch.coefficient[n]));
  }
  bernstein_from_values(patch.coefficient, 1, degree);
  Search search = {.degree = degree, .patches_left = MAX_PATCHES, .floor = -ROUND_OFF * *largest};
  const Verdict verdict = examine(&search, &patch, 0);
  cell_from_unit(cell->shape, search.culprit, at);
  return verdict;
}

static Verdict judge(const Mesh *mesh, int element, double at[DIM]) {
  double largest = 0;
  const Verdict verdict =
      cell_is_plainly_valid(mesh, element) ? VALID : bound(mesh, element, &largest, at);
  if (verdict != VALID) return verdict;
  /* Corners on one line or plane leave a Jacobian of the size of the rounding in their differences.
   */
  const Shape shape = mesh->elements[element].shape;
  const int opposite = shape_vertices(shape) - 1 - (DIM == 2 && shape == PRODUCT_SHAPE);
  double span = 0;
  for (int v = DIM == 2 || shape == PRODUCT_SHAPE ? opposite : 1; v <= opposite; v++)
    span = fmax(span, distance(element_corner(mesh, element, 0), element_corner(mesh, element, v)));
  const double floor = fmax(1e-3 * ROUND_OFF * largest, 1e-16 * IN_CELL(span));
  return has_collapsed_side(mesh, element, floor, at) ? SINGULAR : VALID;
}

StrakeStatus mesh_check_element(const Mesh *mesh, int element, StrakeError *error) {
  double reference[DIM], at[DIM];
  const Verdict verdict = judge(mesh, element, reference);
  if (verdict == VALID) return STRAKE_OK;
  mesh_map(mesh, element, reference, at, NULL);
  const MeshElement *cell = &mesh->elements[element];
  REQUIRE(verdict == NEGATIVE, error, STRAKE_BAD_INPUT,
          "element %" PRId64 " is degenerate: its Jacobian is zero at %s; mesh that place "
          "again",
          cell->tag, position_text(at).text);
  return FAIL(
      error, STRAKE_BAD_INPUT, "element %" PRId64 " is folded: its Jacobian is negative at %s; %s",
      cell->tag, position_text(at).text,
      cell->order > 1 ? "use shorter cells along curved walls, or let Gmsh untangle them "
                        "with Mesh.HighOrderOptimize = 2"
                      : "it is not convex or overlaps a neighbour, so mesh that place again");
}
