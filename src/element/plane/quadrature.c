#include "element/quadrature.h"

#include "element/jacobi.h"
#include "element/plane/triangle_orbits.h"

static void add_point(Quadrature *rule, double r, double s, double weight) {
  rule->point[rule->count][0] = r;
  rule->point[rule->count][1] = s;
  rule->weight[rule->count++] = weight;
}

/* The square with its top side drawn into a vertex; the Jacobi weight is the map's Jacobian. */
static void add_collapsed_product(int count, Quadrature *rule) {
  double x[MAX_LINE_POINTS], x_weight[MAX_LINE_POINTS];
  double y[MAX_LINE_POINTS], y_weight[MAX_LINE_POINTS];
  quadrature_gauss(count, x, x_weight);
  jacobi_gauss(1, count, y, y_weight);
  for (int j = 0; j < count; j++)
    for (int i = 0; i < count; i++)
      add_point(rule, (1 + x[i]) * (1 - y[j]) / 2 - 1, y[j], x_weight[i] * y_weight[j] / 2);
}

static void add_orbit(const TriangleOrbit *orbit, Quadrature *rule) {
  const double share[3] = {orbit->a, orbit->b, 1 - orbit->a - orbit->b};
  for (int p = 0; p < orbit->points; p++) /* three rotations, then their mirror images */
    add_point(rule, 2 * share[p % 3] - 1, 2 * share[(p + 1 + p / 3) % 3] - 1, 2 * orbit->weight);
}

static void add_triangle_rule(int degree, Quadrature *rule) {
  const TriangleOrbit *first = TRIANGLE_ORBITS;
  while (first->points && first->degree < degree) first++;
  if (!first->points) {
    add_collapsed_product(line_points_for_degree(degree), rule);
    return;
  }
  for (const TriangleOrbit *orbit = first; orbit->degree == first->degree; orbit++)
    add_orbit(orbit, rule);
}

void quadrature_for_shape(Shape shape, int degree, Quadrature *rule) {
  rule->count = 0;
  if (shape == QUADRILATERAL)
    quadrature_product(line_points_for_degree(degree), rule);
  else
    add_triangle_rule(degree, rule);
}
