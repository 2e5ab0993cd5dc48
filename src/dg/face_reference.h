/* A reference face's nodes, and the SIMD kernels between them and its quadrature points.
 *
 * A block is [variable][node], in the face's own coordinates. The nodes of a product face are
 * order + 1 Gauss points each way; those of a triangle are in element/triangle.h. */
#ifndef STRAKE_DG_FACE_REFERENCE_H
#define STRAKE_DG_FACE_REFERENCE_H

#include "base/arena.h"
#include "dg/kernels/transform.h"
#include "dg/line_matrices.h"
#include "element/orientation.h"
#include "physics/state.h"

/* The data at one quadrature point; fluxes overwrite it in place. On a side, the first derivative
 * is taken across it and the others along it. */
typedef struct {
  State value;
  State derivative[DIM];
} Point;

enum {
  POINT_PARTS = 1 + DIM,
  POINT_STRIDE = sizeof(Point) / sizeof(Lanes),
  MAX_SIDE_NODES = ON_SIDE(MAX_NODES),
  MAX_BLOCK_SIZE = VARIABLES * MAX_SIDE_NODES,
};

typedef struct FaceReference FaceReference;

/* Replaces a run of points on both sides by what is to be tested there. */
typedef void FaceFluxes(void *context, int first, int count, Point *left, Point *right);

/* Those that take a `State *` fill or read that one member of an array of Point. Those that test
 * integrate against the nodes' Lagrange polynomials. Those with slopes serve a whole Point: they
 * take a second block for the derivative across, and differentiate along the face. What is tested
 * with slopes must be zero for the density, as no viscous term carries mass. */
typedef struct {
  void (*values)(const FaceReference *, const Lanes *block, State *points);
  void (*with_slopes)(const FaceReference *, const Lanes *block, const Lanes *across,
                      Point *points);
  void (*test_values)(const FaceReference *, const State *points, Lanes *block);
  void (*test_with_slopes)(const FaceReference *, const Point *points, Lanes *block, Lanes *across);
  /* with_slopes, `fluxes` and test_with_slopes on both sides, in place. NULL for a triangle. */
  void (*test_fluxes)(const FaceReference *, Lanes *const nodes[2], FaceFluxes *fluxes,
                      void *context);
} SideKernels;

struct FaceReference {
  FaceShape shape;
  int nodes, points;
  int block_size;
  SideKernels kernels;
  double *at_points[1 + SIDE_DIM]; /* the Lagrange polynomials and their slopes, as [node][point] */
  Transform values, values_and_along; /* of a triangle */
  double *to_modes; /* of a triangle, as [node][mode]: each polynomial in the triangle's basis */
  double area;
  Line line;
  uint8_t oriented[ORIENTATIONS][MAX_SIDE_NODES]; /* orient_index of each node */
  SideQuadrature rule, at_nodes;
};

StrakeStatus face_reference_create(Arena *arena, FaceShape shape, int order, int degree,
                                   FaceReference *face, StrakeError *error);

#endif
