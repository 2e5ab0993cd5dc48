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

SideKernels dense_side_kernels(void);

/* Each makes a reference's matrices and sets its kernels. The first serves any shape, and the
 * second one that has layers. */
StrakeStatus dense_kernels_prepare(Arena *arena, Reference *reference, StrakeError *error);
StrakeStatus layered_kernels_prepare(Arena *arena, Reference *reference, StrakeError *error);

#endif
