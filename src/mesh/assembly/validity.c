/* The Jacobian determinant is a polynomial, so its Bernstein coefficients bound it, and the corner
 * ones are its values (Johnen, Remacle and Geuzaine, J. Comput. Phys. 233, 2013). Halving tightens
 * the bounds until they decide. A triangle is treated as a square with one side collapsed. */
#include "mesh/assembly/stages.h"
#include "mesh/geometry.h"
#include "mesh/outline.h"

#include <inttypes.h>

enum { MAX_TERMS = 2 * MAX_GEOMETRIC_ORDER, MAX_HALVINGS = 48, MAX_PATCHES = 20000 };

/* As a share of the largest value: a Jacobian this near zero only touches it. */
static const double ROUND_OFF = 1e-11;

/* The polynomial on part of the unit square. */
typedef struct {
  double coefficient[MAX_TERMS][MAX_TERMS];
  double low[DIM], width[DIM];
} Patch;

typedef enum { VALID, NEGATIVE, SINGULAR } Verdict;

typedef struct {
  int degree, patches_left;
  double floor;
  double culprit[DIM]; /* in the unit square */
} Search;

static void to_reference(Shape shape, double u, double v, double reference[DIM]) {
  reference[0] = 2 * u * (shape == TRIANGLE ? 1 - v : 1) - 1;
  reference[1] = 2 * v - 1;
}

static double *term(Patch *patch, int axis, int along, int across) {
  return axis == 0 ? &patch->coefficient[across][along] : &patch->coefficient[along][across];
}

/* Values at equally spaced points become Bernstein coefficients, by way of Newton's form. */
static void convert_line(Patch *patch, int degree, int axis, int line) {
  double newton[MAX_TERMS] = {0}, sum[MAX_TERMS + 1] = {0};
  for (int i = 0; i <= degree; i++) newton[i] = *term(patch, axis, i, line);
  for (int level = 1; level <= degree; level++)
    for (int i = degree; i >= level; i--) newton[i] = (newton[i] - newton[i - 1]) * degree / level;
  sum[0] = newton[degree];
  for (int n = 1; n <= degree; n++) {
    const double root = (double)(degree - n) / degree;
    for (int i = n; i >= 0; i--) {
      const double raised = i > 0 ? i * (1 - root) * sum[i - 1] : 0;
      sum[i] = (raised - (n - i) * root * sum[i]) / n + newton[degree - n];
    }
  }
  for (int i = 0; i <= degree; i++) *term(patch, axis, i, line) = sum[i];
}

/* De Casteljau's algorithm: `patch` becomes its upper half. */
static void halve(Patch *patch, int degree, int axis, Patch *lower) {
  patch->width[axis] /= 2;
  *lower = *patch;
  patch->low[axis] += patch->width[axis];
  for (int line = 0; line <= degree; line++)
    for (int level = 1; level <= degree; level++) {
      for (int i = 0; i + level <= degree; i++)
        *term(patch, axis, i, line) =
            (*term(patch, axis, i, line) + *term(patch, axis, i + 1, line)) / 2;
      *term(lower, axis, level, line) = *term(patch, axis, 0, line);
    }
}

static Verdict examine(Search *search, Patch *patch, int halvings) {
  const int degree = search->degree;
  double least = INFINITY, least_corner = INFINITY;
  for (int j = 0; j <= degree; j++)
    for (int i = 0; i <= degree; i++) {
      const double value = patch->coefficient[j][i];
      least = fmin(least, value);
      const bool corner = (i == 0 || i == degree) && (j == 0 || j == degree);
      if (!corner || value >= least_corner) continue;
      least_corner = value;
      search->culprit[0] = patch->low[0] + (i ? patch->width[0] : 0);
      search->culprit[1] = patch->low[1] + (j ? patch->width[1] : 0);
    }
  if (least >= search->floor) return VALID;
  if (least_corner < search->floor) return NEGATIVE;
  if (halvings == MAX_HALVINGS || search->patches_left-- <= 0) return SINGULAR;
  Patch lower;
  halve(patch, degree, halvings % DIM, &lower);
  const Verdict verdict = examine(search, &lower, halvings + 1);
  return verdict == VALID ? examine(search, patch, halvings + 1) : verdict;
}

/* A Jacobian may touch zero at a corner, but the solver divides by it along sides and inside. */
static bool has_collapsed_side(const Mesh *mesh, int element, double floor, double at[DIM]) {
  const Shape shape = mesh->elements[element].shape;
  for (int side = 0; side < shape_sides(shape); side++) {
    shape_edge_point(shape, side, 0, at);
    if (!(element_jacobian(mesh, element, at) > floor)) return true;
  }
  return false;
}

static Verdict judge(const Mesh *mesh, int element, double at[DIM]) {
  const MeshElement *cell = &mesh->elements[element];
  const int degree =
      cell->shape == TRIANGLE && cell->order > 1 ? 2 * cell->order - 2 : 2 * cell->order - 1;
  Patch patch = {.width = {1, 1}};
  double largest = 0;
  for (int j = 0; j <= degree; j++)
    for (int i = 0; i <= degree; i++) {
      to_reference(cell->shape, (double)i / degree, (double)j / degree, at);
      patch.coefficient[j][i] = element_jacobian(mesh, element, at);
      largest = fmax(largest, fabs(patch.coefficient[j][i]));
    }
  for (int axis = 0; axis < DIM && degree > 1; axis++)
    for (int line = 0; line <= degree; line++) convert_line(&patch, degree, axis, line);
  Search search = {.degree = degree, .patches_left = MAX_PATCHES, .floor = -ROUND_OFF * largest};
  const Verdict verdict = examine(&search, &patch, 0);
  to_reference(cell->shape, search.culprit[0], search.culprit[1], at);
  if (verdict != VALID) return verdict;
  /* Corners on one line leave a Jacobian of the size of the rounding in their differences. */
  const double span = distance(element_corner(mesh, element, 0), element_corner(mesh, element, 2));
  const double floor = fmax(1e-3 * ROUND_OFF * largest, 1e-16 * span * span);
  return has_collapsed_side(mesh, element, floor, at) ? SINGULAR : VALID;
}

StrakeStatus mesh_check_element(const Mesh *mesh, int element, StrakeError *error) {
  double reference[DIM], at[DIM];
  const Verdict verdict = judge(mesh, element, reference);
  if (verdict == VALID) return STRAKE_OK;
  mesh_map(mesh, element, reference, at, NULL);
  const MeshElement *cell = &mesh->elements[element];
  REQUIRE(verdict == NEGATIVE, error, STRAKE_BAD_INPUT,
          "element %" PRId64 " is degenerate: its Jacobian is zero at (%g, %g); mesh that place "
          "again",
          cell->tag, at[0], at[1]);
  return FAIL(error, STRAKE_BAD_INPUT,
              "element %" PRId64 " is folded: its Jacobian is negative at (%g, %g); %s", cell->tag,
              at[0], at[1],
              cell->order > 1
                  ? "use shorter cells along curved walls, or let Gmsh untangle them "
                    "with Mesh.HighOrderOptimize = 2"
                  : "it is not convex or overlaps a neighbour, so mesh that place again");
}
