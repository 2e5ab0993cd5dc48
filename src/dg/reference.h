/* A reference element's matrices, and the SIMD kernels that apply them.
 *
 * Coefficients are [variable][mode]. A side holds blocks of dg/face_reference.h, each in the room
 * of a product face's. Quadrature weights are part of every kernel that integrates. Kernels that
 * take a `State *` fill or read that one member of an array of Point. */
#ifndef STRAKE_DG_REFERENCE_H
#define STRAKE_DG_REFERENCE_H

#include "dg/face_reference.h"
#include "element/basis.h"

enum {
  MAX_COEFFICIENTS = VARIABLES * MAX_MODES,
  MAX_SIDE_SIZE = (1 + DIM) * MAX_BLOCK_SIZE,
};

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

/* A map from the coefficients, through an optional first factor that makes the second cheaper. */
typedef struct {
  Transform first;
  int between;       /* entries of each variable after the first factor; 0 if there is none */
  Transform *second; /* for each run of points; or for sides, without and with slopes across */
  int shift; /* unless 0, all runs share one second factor and read entries this far apart */
} Factored;

/* Lines of nodes run through a prism once each layer holds values at its triangle's nodes. */
typedef enum { AT_NODES, IN_MODES } SectionForm;

/* For shapes that are no product of lines. */
typedef struct {
  int runs, run_length; /* of points; the last may be shorter, and a prism's are its levels */
  Factored values, slopes;
  Factored sides[FACE_SHAPES];
  Transform sections[2];     /* to each SectionForm */
  double *section_at_points; /* one layer's basis at one level's points, as [point][mode] */
} DenseMatrices;

struct Reference {
  Shape shape;
  int modes, sides, points;
  int layers, section_modes; /* a prism's modes are [layer][mode]; other shapes have one layer */
  int block_room, side_size; /* the distances between a side's blocks, and between sides */
  const FaceReference *face[MAX_SIDES];
  Basis basis;
  Line line;
  ElementKernels kernels;
  DenseMatrices dense;
  double inverse_mass[MAX_MODES]; /* the diagonal; the rest is zero */
  double mean[MAX_MODES];         /* of each basis function */
  double mean_square[MAX_MODES];  /* likewise */
  double unit[MAX_MODES];         /* the coefficients of the function that is one everywhere */
  double most_norm;               /* of the vector of all basis functions, at any of the points */
  double lebesgue;                /* the most sum of their sizes, sides and vertices included */
  double volume;
  double highest_degree[MAX_NODES]; /* from a line's nodes, to its root mean square */
  /* Coordinates in which all edges are 2 long, and the slopes along them, from the reference's. */
  double regular_axis[DIM][DIM], regular_slope[DIM][DIM];
  Quadrature rule;
  NodeLine node_line[MAX_SIDES][MAX_SIDE_NODES]; /* for sides that have an opposite */
  double *at_points;                             /* the basis as [point][mode] */
  double *at_vertices;
};

/* `faces` has the reference of each shape of face, and must outlive the element's. */
StrakeStatus reference_create(Arena *arena, Shape shape, int order, int degree, int side_blocks,
                              const FaceReference *faces, Reference *reference, StrakeError *error);

static inline int side_block_start(const Reference *reference, int side, int block) {
  return side * reference->side_size + block * reference->block_room;
}

/* The value of each basis function at a node of a side, and its derivative across. */
void reference_side_basis(const Reference *reference, int side, int node, double *values,
                          double *across);

/* Converts in place, and leaves shapes without layers as they are. */
void reference_convert_sections(const Reference *reference, SectionForm to, Lanes *coefficients);

#endif
