/* The kernels of each kind of shape. */
#ifndef STRAKE_DG_KERNELS_KERNELS_H
#define STRAKE_DG_KERNELS_KERNELS_H

#include "dg/reference.h"

typedef struct {
  ElementKernels element;
  SideKernels side;
} TensorKernels;

/* Sum-factorised, with the line's sizes compiled in if they are common ones. */
TensorKernels tensor_kernels(const Line *line);
TensorKernels tensor_kernels_any(void);

StrakeStatus dense_side_kernels_prepare(Arena *arena, FaceReference *face, StrakeError *error);

/* They need a reference's DenseMatrices, which the next two make: for a shape without layers, and
 * for one with. */
ElementKernels dense_kernels(void);
StrakeStatus dense_matrices_make(Arena *arena, Arena *scratch, Reference *reference,
                                 StrakeError *error);
StrakeStatus layered_matrices_make(Arena *arena, Arena *scratch, Reference *reference,
                                   StrakeError *error);

/* The part of them for the sides of one shape, if there are any. */
StrakeStatus dense_make_sides(Arena *arena, Arena *scratch, Reference *reference, FaceShape shape,
                              StrakeError *error);

/* Of one State in an array of Point, in Lanes. */
static inline int point_place(int point, int part) {
  return point * POINT_STRIDE + part * VARIABLES;
}

#endif
