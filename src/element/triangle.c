#include "element/triangle.h"

#include "element/jacobi.h"
#include "element/triangle_orbits.h"

#include <math.h>

typedef struct {
  double value, by_r, by_s;
} Sloped;

/* w^i P_i(x / w), where w is the triangle's half width at height s and x the distance from its
 * middle. Legendre's recurrence, multiplied through by w^i, has no pole at the top vertex. */
static void scaled_legendre(int order, const double reference[2], Sloped *p) {
  const double w = (1 - reference[1]) / 2, x = reference[0] + (1 + reference[1]) / 2;
  p[0] = (Sloped){1, 0, 0};
  p[1] = (Sloped){x, 1, 0.5};
  for (int n = 2; n <= order; n++) {
    const double a = (2 * n - 1.0) / n, b = (n - 1.0) / n;
    const Sloped last = p[n - 1], older = p[n - 2];
    p[n].value = a * x * last.value - b * w * w * older.value;
    p[n].by_r = a * (x * last.by_r + last.value) - b * w * w * older.by_r;
    p[n].by_s = a * (x * last.by_s + last.value / 2) - b * w * (w * older.by_s - older.value);
  }
}

void triangle_basis(int order, const double reference[2], double *values, double (*gradients)[2]) {
  Sloped across[MAX_ORDER + 1];
  scaled_legendre(order, reference, across);
  for (int i = 0; i <= order; i++) {
    double up[MAX_ORDER + 1], up_slope[MAX_ORDER + 1];
    jacobi_evaluate(2 * i + 1, order - i, reference[1], up, up_slope);
    for (int j = 0; i + j <= order; j++) {
      const int mode = triangle_modes(i + j - 1) + j;
      const double norm = sqrt((i + 0.5) * (i + j + 1));
      if (values) values[mode] = norm * across[i].value * up[j];
      if (!gradients) continue;
      gradients[mode][0] = norm * across[i].by_r * up[j];
      gradients[mode][1] = norm * (across[i].by_s * up[j] + across[i].value * up_slope[j]);
    }
  }
}

typedef struct {
  int count;
  double (*point)[2], *weight;
} Rule;

static void add_point(Rule *rule, double r, double s, double weight) {
  rule->point[rule->count][0] = r;
  rule->point[rule->count][1] = s;
  rule->weight[rule->count++] = weight;
}

/* The square with its top side drawn into a vertex; the Jacobi weight is the map's Jacobian. */
static void add_collapsed_product(int count, Rule *rule) {
  double x[MAX_LINE_POINTS], x_weight[MAX_LINE_POINTS];
  double y[MAX_LINE_POINTS], y_weight[MAX_LINE_POINTS];
  quadrature_gauss(count, x, x_weight);
  jacobi_gauss(1, count, y, y_weight);
  for (int j = 0; j < count; j++)
    for (int i = 0; i < count; i++)
      add_point(rule, (1 + x[i]) * (1 - y[j]) / 2 - 1, y[j], x_weight[i] * y_weight[j] / 2);
}

static void add_orbit(const TriangleOrbit *orbit, Rule *rule) {
  const double share[3] = {orbit->a, orbit->b, 1 - orbit->a - orbit->b};
  for (int p = 0; p < orbit->points; p++) /* three rotations, then their mirror images */
    add_point(rule, 2 * share[p % 3] - 1, 2 * share[(p + 1 + p / 3) % 3] - 1, 2 * orbit->weight);
}

static void add_triangle_rule(int degree, Rule *rule) {
  const TriangleOrbit *first = TRIANGLE_ORBITS;
  while (first->points && first->degree < degree) first++;
  if (!first->points) {
    add_collapsed_product(line_points_for_degree(degree), rule);
    return;
  }
  for (const TriangleOrbit *orbit = first; orbit->degree == first->degree; orbit++)
    add_orbit(orbit, rule);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): they are written through `rule` */
int triangle_rule(int degree, double (*points)[2], double *weights) {
  Rule rule = {0, points, weights};
  add_triangle_rule(degree, &rule);
  return rule.count;
}

/* Isaac's recursive rule (2020) on Gauss points: a mean of the nodes on the three edges. */
void triangle_nodes(int order, double (*points)[2]) {
  double x[MAX_ORDER + 1][MAX_ORDER + 1], weights[MAX_ORDER + 1];
  for (int n = 0; n <= order; n++) quadrature_gauss(n + 1, x[n], weights);
  for (int j = 0; j <= order; j++) {
    for (int i = 0; i + j <= order; i++, points++) {
      const int index[3] = {i, j, order - i - j};
      double share[3] = {0}, total = 0;
      for (int left_out = 0; left_out < 3; left_out++) {
        const int on_edge = order - index[left_out];
        const double weight = (1 + x[order][on_edge]) / 2;
        total += weight;
        for (int b = 0; b < 3; b++)
          share[b] += b == left_out ? 0 : weight * (1 + x[on_edge][index[b]]) / 2;
      }
      for (int c = 0; c < 2; c++) (*points)[c] = 2 * share[c] / total - 1;
    }
  }
}
