/* Makes the sum-factorised kernels of the product shape for given sizes. */
#ifndef STRAKE_DG_KERNELS_TENSOR_KERNELS_H
#define STRAKE_DG_KERNELS_TENSOR_KERNELS_H

#include "dg/kernels/kernels.h"

#if STRAKE_DIM == 2
#include "dg/kernels/plane/product_kernels.h"
#else
#include "dg/kernels/solid/face_kernels.h"
#include "dg/kernels/solid/product_kernels.h"
#endif

/* Defines tensor_kernels_NAME(). The sizes may refer to `line`. */
#define DEFINE_TENSOR_KERNELS(name, n, q)                                                          \
  static void values_##name(const Reference *r, const Lanes *in, State *points) {                  \
    const Line *line = &r->line;                                                                   \
    tensor_values(line, n, q, in, points);                                                         \
  }                                                                                                \
  static void test_fluxes_##name(const Reference *r, const Lanes *in, bool derivatives,            \
                                 PointFluxes *fluxes, void *context, Lanes *out) {                 \
    const Line *line = &r->line;                                                                   \
    tensor_test_fluxes(line, n, q, in, derivatives, fluxes, context, out);                         \
  }                                                                                                \
  static void test_derivatives_##name(const Reference *r, const Point *points, Lanes *out) {       \
    const Line *line = &r->line;                                                                   \
    tensor_test_derivatives(line, n, q, points, out);                                              \
  }                                                                                                \
  static void test_values_##name(const Reference *r, const State *points, Lanes *out) {            \
    const Line *line = &r->line;                                                                   \
    tensor_test_values(line, n, q, points, out);                                                   \
  }                                                                                                \
  static void trace_##name(const Reference *r, const Lanes *in, bool across, Lanes *sides) {       \
    const Line *line = &r->line;                                                                   \
    if (across) tensor_trace(line, n, r->side_size, in, true, sides);                              \
    if (!across) tensor_trace(line, n, r->side_size, in, false, sides);                            \
  }                                                                                                \
  static void lift_##name(const Reference *r, const Lanes *sides, bool across, Lanes *out) {       \
    const Line *line = &r->line;                                                                   \
    if (across) tensor_lift(line, n, r->side_size, sides, true, out);                              \
    if (!across) tensor_lift(line, n, r->side_size, sides, false, out);                            \
  }                                                                                                \
  static void side_values_##name(const FaceReference *face, const Lanes *block, State *points) {   \
    const Line *line = &face->line;                                                                \
    side_values(line, n, q, block, points);                                                        \
  }                                                                                                \
  static void side_slopes_##name(const FaceReference *face, const Lanes *block,                    \
                                 const Lanes *across, Point *points) {                             \
    const Line *line = &face->line;                                                                \
    side_values_and_along(line, n, q, block, points);                                              \
    side_values(line, n, q, across, points->derivative);                                           \
  }                                                                                                \
  static void side_test_##name(const FaceReference *face, const State *points, Lanes *block) {     \
    const Line *line = &face->line;                                                                \
    side_test_values(line, n, q, points, block);                                                   \
  }                                                                                                \
  static void side_test_slopes_##name(const FaceReference *face, const Point *points,              \
                                      Lanes *block, Lanes *across) {                               \
    const Line *line = &face->line;                                                                \
    side_test_with_slopes(line, n, q, points, block, across);                                      \
  }                                                                                                \
  static void face_fluxes_##name(const FaceReference *face, Lanes *const nodes[2],                 \
                                 FaceFluxes *fluxes, void *context) {                              \
    const Line *line = &face->line;                                                                \
    face_test_fluxes(line, n, q, nodes, fluxes, context);                                          \
  }                                                                                                \
  static TensorKernels tensor_kernels_##name(void) {                                               \
    return (TensorKernels){{values_##name, test_fluxes_##name, test_derivatives_##name,            \
                            test_values_##name, trace_##name, lift_##name},                        \
                           {side_values_##name, side_slopes_##name, side_test_##name,              \
                            side_test_slopes_##name, face_fluxes_##name}};                         \
  }

#endif
