/* Kernels on shapes that are no product: small dense products, blocked to fill the registers. */
#include "dg/reference.h"

/* Entry i of variable v is at start[i * step + v * variable_step]. */
typedef struct {
  Lanes *start;
  ptrdiff_t step, variable_step;
} Operand;

enum { BLOCK = VECTOR_REGISTERS == 32 ? 5 : 2 };

INLINE void multiply_block(int count, const double *matrix, int outputs, int inputs, Operand in,
                           bool add, Operand out) {
  Lanes sum[BLOCK][VARIABLES];
  EACH(o, 0, count) {
    EACH(v, 0, VARIABLES) {
      sum[o][v] = add ? out.start[o * out.step + v * out.variable_step] : lanes_of(0);
    }
  }
  for (int i = 0; i < inputs; i++, matrix += outputs, in.start += in.step) {
    Lanes source[VARIABLES];
    EACH(v, 0, VARIABLES) source[v] = in.start[v * in.variable_step];
    EACH(o, 0, count) {
      EACH(v, 0, VARIABLES) sum[o][v] += matrix[o] * source[v];
    }
  }
  EACH(o, 0, count) {
    EACH(v, 0, VARIABLES) out.start[o * out.step + v * out.variable_step] = sum[o][v];
  }
}

INLINE void multiply(const double *matrix, int outputs, int inputs, Operand in, bool add,
                     Operand out) {
  int done = 0;
  for (; done + BLOCK <= outputs; done += BLOCK, out.start += BLOCK * out.step) {
    multiply_block(BLOCK, matrix + done, outputs, inputs, in, add, out);
  }
  EACH(count, 1, BLOCK) {
    if (outputs - done == count)
      multiply_block(count, matrix + done, outputs, inputs, in, add, out);
  }
}

INLINE Operand at_modes(const Reference *reference, const Lanes *coefficients) {
  return (Operand){(Lanes *)coefficients, 1, reference->modes};
}

INLINE Operand at_points(const State *points) {
  return (Operand){(Lanes *)points->of, POINT_STRIDE, 1};
}

INLINE Operand at_nodes(const Reference *reference, const Lanes *sides, int side, int block) {
  const int nodes = reference->side_nodes.count;
  return (Operand){(Lanes *)sides + side * reference->side_size + block * VARIABLES * nodes, 1,
                   nodes};
}

static void values(const Reference *reference, const Lanes *coefficients, State *points) {
  multiply(reference->dense.value, reference->points, reference->modes,
           at_modes(reference, coefficients), false, at_points(points));
}

static void test_derivatives(const Reference *reference, const Point *points, Lanes *result) {
  EACH(d, 0, DIM) {
    multiply(reference->dense.test_derivative[d], reference->modes, reference->points,
             at_points(&points->derivative[d]), d > 0, at_modes(reference, result));
  }
}

static void test_fluxes(const Reference *reference, const Lanes *coefficients, bool derivatives,
                        PointFluxes *fluxes, void *context, Lanes *result) {
  Point points[reference->points];
  values(reference, coefficients, &points->value);
  for (int d = 0; d < DIM && derivatives; d++) {
    /* The first mode is constant. */
    multiply(reference->dense.derivative[d] + reference->points, reference->points,
             reference->modes - 1, at_modes(reference, coefficients + 1), false,
             at_points(&points->derivative[d]));
  }
  fluxes(context, 0, reference->points, points);
  test_derivatives(reference, points, result);
}

static void test_values(const Reference *reference, const State *points, Lanes *result) {
  multiply(reference->dense.test_value, reference->modes, reference->points, at_points(points),
           true, at_modes(reference, result));
}

static void trace(const Reference *reference, const Lanes *coefficients, bool across,
                  Lanes *sides) {
  const int nodes = reference->side_nodes.count;
  const int modes = reference->modes;
  for (int side = 0; side < reference->sides; side++) {
    for (int block = 0; block <= across; block++) {
      /* Again the constant mode has no derivative. */
      multiply(reference->dense.trace[block] + (side * modes + block) * nodes, nodes, modes - block,
               at_modes(reference, coefficients + block), false,
               at_nodes(reference, sides, side, block));
    }
  }
}

static void lift(const Reference *reference, const Lanes *sides, bool across, Lanes *result) {
  const int nodes = reference->side_nodes.count;
  const int modes = reference->modes;
  for (int side = 0; side < reference->sides; side++) {
    for (int block = 0; block <= across; block++) {
      multiply(reference->dense.lift[block] + side * nodes * modes, modes, nodes,
               at_nodes(reference, sides, side, block), true, at_modes(reference, result));
    }
  }
}

ElementKernels dense_kernels(void) {
  return (ElementKernels){values, test_fluxes, test_derivatives, test_values, trace, lift};
}
