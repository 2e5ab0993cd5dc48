#include "element/quadrature.h"

#include "element/jacobi.h"
#include "element/solid/tetrahedron_orbits.h"
#include "element/triangle.h"

void quadrature_for_face(FaceShape face, int degree, SideQuadrature *rule) {
  if (face == SQUARE_FACE) {
    quadrature_for_side(line_points_for_degree(degree), rule);
  } else {
    rule->count = triangle_rule(degree, rule->point, rule->weight);
  }
}

/* Each point has b at one place and the remainder at another. */
static void add_orbit(const TetrahedronOrbit *orbit, Quadrature *rule) {
  for (int of_rest = 0; of_rest < 4; of_rest++) {
    for (int of_b = 0; of_b < 4; of_b++) {
      const bool distinct = orbit->points == 12 || (orbit->points == 6 && of_b < of_rest) ||
                            (orbit->points == 4 && of_b == (of_rest + 1) % 4) ||
                            (of_rest == 1 && of_b == 0 && orbit->points == 1);
      if (of_b == of_rest || !distinct) continue;
      double share[4] = {orbit->a, orbit->a, orbit->a, orbit->a};
      share[of_b] = orbit->b;
      share[of_rest] = 1 - 2 * orbit->a - orbit->b;
      for (int d = 0; d < DIM; d++) rule->point[rule->count][d] = 2 * share[d] - 1;
      rule->weight[rule->count++] = orbit->weight * 4 / 3;
    }
  }
}

static bool find_symmetric_rule(int degree, Quadrature *rule) {
  const TetrahedronOrbit *first = TETRAHEDRON_ORBITS;
  while (first->points && first->degree < degree) first++;
  rule->count = 0;
  for (const TetrahedronOrbit *orbit = first; orbit->points && orbit->degree == first->degree;
       orbit++)
    add_orbit(orbit, rule);
  return rule->count > 0;
}

/* Otherwise a rule of the base at each level. Where the sections shrink to an apex, their area is
 * Jacobi's weight. */
void quadrature_for_shape(Shape shape, int degree, Quadrature *rule) {
  const int levels = line_points_for_degree(degree);
  if (shape == HEXAHEDRON) {
    quadrature_product(levels, rule);
    return;
  }
  if (shape == TETRAHEDRON && find_symmetric_rule(degree, rule)) return;
  SideQuadrature base;
  double t[MAX_LINE_POINTS], weight[MAX_LINE_POINTS];
  quadrature_for_face(shape_side_shape(shape, 0), degree, &base);
  if (shape == PRISM) quadrature_gauss(levels, t, weight);
  if (shape != PRISM) jacobi_gauss(2, levels, t, weight);
  rule->count = levels * base.count;
  for (int p = 0; p < rule->count; p++) {
    const int level = p / base.count;
    const double *in_base = base.point[p % base.count];
    for (int c = 0; c < SIDE_DIM; c++)
      rule->point[p][c] = shape == PRISM ? in_base[c] : (1 + in_base[c]) * (1 - t[level]) / 2 - 1;
    rule->point[p][2] = t[level];
    rule->weight[p] = base.weight[p % base.count] * weight[level] * (shape == PRISM ? 1 : 0.25);
  }
}
