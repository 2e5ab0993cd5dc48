/* Products of a FoldedMatrix with a line of values. Written to be inlined with constant sizes;
 * the including file defines LINE_LOOP as EACH then, and as a plain loop otherwise. */
#ifndef STRAKE_DG_KERNELS_FOLDED_H
#define STRAKE_DG_KERNELS_FOLDED_H

#include "dg/reference.h"

#ifndef LINE_LOOP
#define LINE_LOOP EACH
#endif

/* Sums and differences of mirrored entries; the middle entry of an odd count is the last sum. */
typedef struct {
  Lanes even[MAX_HALF], odd[MAX_HALF];
} Folded;

/* What a matrix does. The first two act on nodes, and the others are their weighted transposes. */
typedef enum { INTERPOLATES, DIFFERENTIATES, TESTS_VALUES, TESTS_SLOPES } Action;
typedef enum { SET, ADD } Store;

/* Each entry is loaded once, for both its sum and its difference. */
INLINE void fold_line(int count, const Lanes *line, ptrdiff_t stride, Folded *folded) {
  LINE_LOOP(i, 0, count / 2) {
    const Lanes near = lanes_held(line[i * stride]);
    const Lanes far = lanes_held(line[(count - 1 - i) * stride]);
    folded->even[i] = near + far;
    folded->odd[i] = near - far;
  }
  if (count % 2) folded->even[count / 2] = line[count / 2 * stride];
}

INLINE void unfold_line(int count, const Folded *folded, Store store, Lanes *line,
                        ptrdiff_t stride) {
  LINE_LOOP(i, 0, count / 2) {
    Lanes *near = line + i * stride;
    Lanes *far = line + (count - 1 - i) * stride;
    const Lanes sum = folded->even[i] + folded->odd[i];
    const Lanes difference = folded->even[i] - folded->odd[i];
    *near = store == ADD ? *near + sum : sum;
    *far = store == ADD ? *far + difference : difference;
  }
  if (count % 2) {
    Lanes *middle = line + count / 2 * stride;
    *middle = store == ADD ? *middle + folded->even[count / 2] : folded->even[count / 2];
  }
}

/* The part of a matrix that acts on sums, or on differences. */
typedef struct {
  const FoldedMatrix *matrix;
  int inputs; /* of the whole */
  bool even;
} Half;

/* GCC would fuse a lone product into both its uses, which costs more than it saves. */
INLINE void multiply_half(Half half, int outputs, int inputs, const Lanes *in, Store store,
                          Lanes *out) {
  LINE_LOOP(o, 0, outputs) {
    Lanes sum = store == ADD ? out[o] : lanes_of(0);
    LINE_LOOP(i, 0, inputs) {
      const int place = folded_place(half.inputs, o, i);
      const Lanes term =
          in[i] * (half.even ? half.matrix->at[place].on_even : half.matrix->at[place].on_odd);
      sum = store == SET && i == 0 ? lanes_held(term) : sum + term;
    }
    out[o] = sum;
  }
}

/* A constant keeps its value and has no slope, so it needs no column of a matrix. This takes the
 * innermost sum's from the others, and returns it. */
INLINE Lanes remove_constant(int count, const Folded *folded, Lanes *rest) {
  const int last = (count - 1) / 2;
  const Lanes inner = folded->even[last];
  LINE_LOOP(i, 0, last) rest[i] = folded->even[i] - (count % 2 ? inner + inner : inner);
  return count % 2 ? inner : 0.5 * inner;
}

/* The transpose of that: what is tested with slopes sums to zero, which gives the innermost. */
INLINE void close_sum(int count, Folded *folded) {
  const int last = (count - 1) / 2;
  Lanes sum = last > 0 ? folded->even[0] : lanes_of(0);
  LINE_LOOP(i, 1, last) sum += folded->even[i];
  folded->even[last] = count % 2 ? -(sum + sum) : -sum;
}

/* Interpolation keeps a function's parity, and differentiation swaps it. Only the tests can ADD,
 * and that of slopes only to its like. */
INLINE void multiply_folded(const FoldedMatrix *matrix, Action action, int outputs, int inputs,
                            const Folded *in, Store store, Folded *out) {
  const int even_outputs = (outputs + 1) / 2, even_inputs = (inputs + 1) / 2;
  const Half on_even = {matrix, inputs, true}, on_odd = {matrix, inputs, false};
  Lanes rest[MAX_HALF];
  if (action == INTERPOLATES) {
    const Lanes constant = remove_constant(inputs, in, rest);
    LINE_LOOP(o, 0, even_outputs) out->even[o] = constant;
    multiply_half(on_even, even_outputs, even_inputs - 1, rest, ADD, out->even);
    multiply_half(on_odd, outputs / 2, inputs / 2, in->odd, SET, out->odd);
  } else if (action == DIFFERENTIATES) {
    remove_constant(inputs, in, rest);
    multiply_half(on_odd, even_outputs, inputs / 2, in->odd, SET, out->even);
    multiply_half(on_even, outputs / 2, even_inputs - 1, rest, SET, out->odd);
  } else if (action == TESTS_VALUES) {
    multiply_half(on_even, even_outputs, even_inputs, in->even, store, out->even);
    multiply_half(on_odd, outputs / 2, inputs / 2, in->odd, store, out->odd);
  } else {
    multiply_half(on_odd, even_outputs - 1, inputs / 2, in->odd, store, out->even);
    multiply_half(on_even, outputs / 2, even_inputs, in->even, store, out->odd);
    close_sum(outputs, out);
  }
}

/* A line of values in memory. */
typedef struct {
  Lanes *start;
  ptrdiff_t stride;
} Strided;

INLINE Strided strided(const Lanes *start, ptrdiff_t stride) {
  return (Strided){(Lanes *)start, stride};
}

INLINE void line_product(const FoldedMatrix *matrix, Action action, int outputs, int inputs,
                         Strided in, Store store, Strided out) {
  Folded source;
  Folded result;
  fold_line(inputs, in.start, in.stride, &source);
  multiply_folded(matrix, action, outputs, inputs, &source, SET, &result);
  unfold_line(outputs, &result, store, out.start, out.stride);
}

/* A value matrix and a slope matrix on the same line. */
INLINE void line_product_pair(const FoldedMatrix *value, const FoldedMatrix *slope, int outputs,
                              int inputs, Strided in, Strided values, Strided slopes) {
  Folded source;
  Folded result;
  fold_line(inputs, in.start, in.stride, &source);
  multiply_folded(value, INTERPOLATES, outputs, inputs, &source, SET, &result);
  unfold_line(outputs, &result, SET, values.start, values.stride);
  multiply_folded(slope, DIFFERENTIATES, outputs, inputs, &source, SET, &result);
  unfold_line(outputs, &result, SET, slopes.start, slopes.stride);
}

/* The transpose of that: two lines into one. */
INLINE void line_product_sum(const FoldedMatrix *value, const FoldedMatrix *slope, int outputs,
                             int inputs, Strided values, Strided slopes, Store store, Strided out) {
  Folded source;
  Folded result;
  fold_line(inputs, slopes.start, slopes.stride, &source);
  multiply_folded(slope, TESTS_SLOPES, outputs, inputs, &source, SET, &result);
  fold_line(inputs, values.start, values.stride, &source);
  multiply_folded(value, TESTS_VALUES, outputs, inputs, &source, ADD, &result);
  unfold_line(outputs, &result, store, out.start, out.stride);
}

#endif
