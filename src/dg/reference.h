/* A reference element's matrices, and the SIMD kernels that apply them.
 *
 * Coefficients are [variable][mode]. A side holds blocks of [variable][node] at order + 1 Gauss
 * nodes each way, in the side's own coordinates. Quadrature weights are part of every kernel that
 * integrates. Kernels that take a `State *` fill or read that one member of an array of Point. */
#ifndef STRAKE_DG_REFERENCE_H
#define STRAKE_DG_REFERENCE_H

#include "base/arena.h"
#include "element/basis.h"
#include "element/quadrature.h"
#include "physics/state.h"

/* The data at one quadrature point; fluxes overwrite it in place. On a side, the first derivative
 * is taken across it and the others along it. */
typedef struct {
  State value;
  State derivative[DIM];
} Point;

enum {
  POINT_STRIDE = sizeof(Point) / sizeof(Lanes),
  MAX_NODES = MAX_ORDER + 1,
  MAX_COEFFICIENTS = VARIABLES * MAX_MODES,
  MAX_SIDE_NODES = ON_SIDE(MAX_NODES),
  MAX_BLOCK_SIZE = VARIABLES * MAX_SIDE_NODES,
  MAX_SIDE_SIZE = (1 + DIM) * MAX_BLOCK_SIZE,
  MAX_HALF = (MAX_LINE_POINTS + 1) / 2,
};

/* A matrix with point symmetry, split by its action on even and odd vectors, at half the cost. */
typedef struct {
  double on_even[MAX_HALF][MAX_HALF], on_odd[MAX_HALF][MAX_HALF];
} FoldedMatrix;

/* Polynomials of one variable, on `nodes` Gauss nodes, with `points` Gauss points. */
typedef struct {
  int nodes, points;
  FoldedMatrix value, slope;           /* nodes to points */
  FoldedMatrix test_value, test_slope; /* points to nodes */
  FoldedMatrix end_value, end_slope;   /* nodes to -1 and 1 */
  FoldedMatrix lift_value, lift_slope; /* -1 and 1 to nodes */
  double point[MAX_LINE_POINTS], weight[MAX_LINE_POINTS];
} Line;

typedef struct Reference Reference;

/* Replaces the derivatives at some points of the rule, from `first` on, by fluxes. */
typedef void PointFluxes(void *context, int first, int count, Point *points);

typedef struct {
  void (*values)(const Reference *, const Lanes *coefficients, State *points);
  /* result = the integral of grad(basis) . fluxes, which get values and, if asked, derivatives */
  void (*test_fluxes)(const Reference *, const Lanes *coefficients, bool derivatives,
                      PointFluxes *fluxes, void *context, Lanes *result);
  /* result = the integral of grad(basis) . derivative */
  void (*test_derivatives)(const Reference *, const Point *points, Lanes *result);
  /* result += the integral of basis * value */
  void (*test_values)(const Reference *, const State *points, Lanes *result);
  /* One block of values on each side, or with `across` two: values and derivatives across. */
  void (*trace)(const Reference *, const Lanes *coefficients, bool across, Lanes *sides);
  /* result += the transpose of that */
  void (*lift)(const Reference *, const Lanes *sides, bool across, Lanes *result);
} ElementKernels;

/* The same for one block of a side; `along` adds the derivatives along it. */
typedef struct {
  void (*values)(const Line *, const Lanes *block, State *points);
  void (*values_and_along)(const Line *, const Lanes *block, Point *points);
  void (*test_values)(const Line *, const State *points, Lanes *block);
  void (*test_values_and_along)(const Line *, const Point *points, Lanes *block);
} SideKernels;

/* Dense matrices for other shapes, each as [input][output]. */
typedef struct {
  double *value, *derivative[DIM], *test_value, *test_derivative[DIM];
  double *trace[2], *lift[2]; /* values, and values with derivatives across */
} DenseMatrices;

struct Reference {
  Shape shape;
  int modes, sides, points;
  int side_size; /* the distance between an element's sides, in Lanes */
  Basis basis;
  Line line;
  ElementKernels kernels;
  SideKernels side_kernels;
  DenseMatrices dense;
  double inverse_mass[MAX_MODES]; /* the diagonal; the rest is zero */
  double mean[MAX_MODES];         /* of each basis function */
  double mean_square[MAX_MODES];  /* likewise */
  double volume;
  Quadrature rule;
  SideQuadrature side_rule, side_nodes;
  NodeLine node_line[MAX_SIDES][MAX_SIDE_NODES]; /* of a product shape */
  double *at_points;                             /* the basis as [point][mode] */
};

StrakeStatus reference_create(Arena *arena, Shape shape, int order, int degree, int side_blocks,
                              Reference *reference, StrakeError *error);

/* Sum-factorised kernels: for sizes known when compiling (false if these are not), and for any. */
bool tensor_kernels_fixed(int nodes, int points, ElementKernels *element, SideKernels *side);
void tensor_kernels_any(ElementKernels *element, SideKernels *side);
ElementKernels dense_kernels(void);

#endif
