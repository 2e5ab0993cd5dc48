#include "dg/shocks/viscosity_tensor.h"

#include "base/tuples.h"

/* Beyond about this ratio of widths, the viscosity falls with the square of the smaller. So a shock
 * that runs along a wall layer leaves its profile, and the step, nearly alone. */
static const double THINNEST = 2.5;

/* Of the interior penalty. With none, a shock leaves streaks of vorticity behind triangles; with
 * more, it costs steps and gains little. */
static const double PENALTY_SHARE = 0.25;

/* The largest eigenvalue of the Laplacian with free ends, on edges 2 long, for orders 1 to 8. */
typedef enum { ON_LINE, ON_TRIANGLE, ON_TETRAHEDRON, ON_PYRAMID, DOMAINS } Domain;
static const double LAPLACIAN_RADIUS[DOMAINS][MAX_ORDER] = {
    [ON_LINE] = {3, 15, 42.5, 95.1, 185, 326, 536, 835},
    [ON_TRIANGLE] = {6, 30, 84, 168, 325, 540, 891, 1329},
    [ON_TETRAHEDRON] = {10, 42.9, 111, 226, 410, 700, 1104, 1675},
    [ON_PYRAMID] = {13.3, 55.7, 149, 333, 650, 1152, 1900, 2965}};

/* Of two matrices that commute. */
static Symmetric product_of(const Symmetric *a, const Symmetric *b) {
  Symmetric product;
  EACH(i, 0, DIM) EACH(j, 0, DIM) product.row[i].along[j] = dot(a->row[i], b->row[j]);
  return product;
}

/* By Gauss and Jordan; it is positive definite. */
static void invert(Symmetric *matrix) {
  EACH(k, 0, DIM) {
    const Lanes pivot = 1 / matrix->row[k].along[k];
    matrix->row[k].along[k] = lanes_of(1);
    matrix->row[k] = vector_scaled(pivot, matrix->row[k]);
    EACH(i, 0, DIM) {
      if (i == k) continue;
      const Lanes factor = matrix->row[i].along[k];
      matrix->row[i].along[k] = lanes_of(0);
      matrix->row[i] = vector_plus(matrix->row[i], -factor, matrix->row[k]);
    }
  }
}

Lanes viscosity_tensor_widest(const Symmetric *metric) {
  Symmetric inverse = *metric;
  invert(&inverse);
  Lanes trace = lanes_of(0);
  EACH(a, 0, DIM) trace += inverse.row[a].along[a];
  return (double)DIM / trace;
}

/* x (1 + x) / (1 + x + x^2) is x to third order, and tends to 1. It is 1 - 1 / (1 + x + x^2). */
void viscosity_tensor_add(const Symmetric *metric, Lanes across, Lanes viscosity, Symmetric *sum) {
  const Lanes limit = THINNEST * THINNEST * across;
  Symmetric x;
  EACH(i, 0, DIM) x.row[i] = vector_scaled(1 / limit, metric->row[i]);
  Symmetric rising = product_of(&x, &x);
  EACH(i, 0, DIM) rising.row[i] = vector_plus(rising.row[i], lanes_of(1), x.row[i]);
  Symmetric divisor = rising;
  EACH(i, 0, DIM) divisor.row[i].along[i] += 1;
  invert(&divisor);
  const Symmetric share = product_of(&rising, &divisor);
  EACH(i, 0, DIM) sum->row[i] = vector_plus(sum->row[i], viscosity * limit, share.row[i]);
}

/* Of the first `size` rows and columns (Wolkowicz and Styan 1980). */
static Lanes eigenvalue_bound(const Symmetric *matrix, int size) {
  Lanes mean = lanes_of(0), spread = lanes_of(0);
  for (int i = 0; i < size; i++) mean += matrix->row[i].along[i] / (double)size;
  for (int i = 0; i < size; i++) {
    for (int j = 0; j < size; j++) {
      const Lanes entry = matrix->row[i].along[j] - (i == j ? mean : lanes_of(0));
      spread += entry * entry;
    }
  }
  return mean + lanes_sqrt(spread * ((size - 1.0) / size));
}

static Lanes along_normal(const Symmetric *matrix, const double normal[DIM]) {
  Lanes sum = lanes_of(0);
  EACH(a, 0, DIM) EACH(b, 0, DIM) sum += normal[a] * normal[b] * matrix->row[a].along[b];
  return sum;
}

static void find_on_sides(const Reference *reference, const Symmetric *metric, const Symmetric *sum,
                          AddedViscosity *added) {
  for (int side = 0; side < reference->sides; side++) {
    const SideFrame frame = shape_side_frame(reference->shape, side);
    double normal[DIM];
    for (int a = 0; a < DIM; a++) normal[a] = tuple_dot(reference->regular_slope[a], frame.normal);
    added->on_side[side] = PENALTY_SHARE * along_normal(sum, normal) / along_normal(metric, normal);
  }
}

void viscosity_tensor_finish(const Reference *reference, const Symmetric *metric,
                             const Symmetric *sum, AddedViscosity *added) {
  find_on_sides(reference, metric, sum, added);
  EACH(i, 0, DIM) added->row[i] = (Vector){0};
  for (int a = 0; a < DIM; a++) {
    for (int b = 0; b < DIM; b++) {
      EACH(i, 0, DIM) EACH(j, 0, DIM) {
        added->row[i].along[j] +=
            reference->regular_slope[a][i] * reference->regular_slope[b][j] * sum->row[a].along[b];
      }
    }
  }
  const Shape shape = reference->shape;
  const int order = reference->basis.order;
  const double of_penalty =
      PENALTY_SHARE * 0.5 * (order + 1) * (order + 1) * (order + 1) * (order + 2);
  const int joint_axes = shape == PRODUCT_SHAPE ? 0 : DIM - shape_has_opposite_sides(shape);
  for (int j = 0; j < DIM; j++) {
    added->rate[j] =
        j < joint_axes ? lanes_of(0)
                       : (LAPLACIAN_RADIUS[ON_LINE][order - 1] + of_penalty) * sum->row[j].along[j];
  }
  if (joint_axes == 0) return;
  const Domain domain = joint_axes == 2           ? ON_TRIANGLE
                        : shape_sides(shape) == 4 ? ON_TETRAHEDRON
                                                  : ON_PYRAMID;
  added->rate[0] = LAPLACIAN_RADIUS[domain][order - 1] *
                   (1 + of_penalty / LAPLACIAN_RADIUS[ON_LINE][order - 1]) *
                   eigenvalue_bound(sum, joint_axes);
}
