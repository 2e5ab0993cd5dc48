/* The part of the DG Jacobian that acts along a stack, one matrix for each line of nodes.
 *
 * It comes from central differences of the residual's own kernels, so every flux, gas and boundary
 * has it. The same node of every line moves at once, each lane moves another unknown, and fluxes
 * across the lines are left out. Matrices are stored by columns, lack the inverse mass, and have
 * variable v in units of scale[v]. */
#ifndef STRAKE_LINE_LINE_JACOBIAN_H
#define STRAKE_LINE_LINE_JACOBIAN_H

#include "dg/space.h"
#include "line/stacks.h"

/* A line counts its nodes in each cell from the bottom. */
typedef struct {
  int most_lines, nodes;
  int block; /* a line's unknowns in one cell, as [node][variable] */
  int rank;  /* what a face sees of them: the values, then with viscosity the outward slopes */
} LineSizes;

LineSizes line_sizes(const Space *space);

/* A cell has a line for each node of this. */
static inline const FaceReference *top_face(const Space *space, StackCell cell) {
  return element_reference(space, cell.element)->face[cell.top];
}

/* The node of a cell's top side on which a line ends. */
static inline int line_end(const FaceReference *top, StackCell cell, int line) {
  return top->oriented[cell.orientation][line];
}

/* Among coefficients whose sections are AT_NODES. */
static inline NodeLine line_nodes(const Reference *reference, StackCell cell, int line) {
  return reference->node_line[cell.top][line_end(reference->face[cell.top], cell, line)];
}

/* Turns integrals against a cell's modes into those against its lines' nodes, for one variable. */
void line_test_at_nodes(const Reference *reference, Lanes *integrals);

typedef struct {
  const Space *space;
  const Lanes *state; /* with its ghosts */
  const double *scale;
} LinePoint;

/* One block x block matrix for each line. */
void line_cell_jacobian(const LinePoint *point, StackCell cell, double *matrices);

/* One (2 rank) x (2 rank) matrix for each line, at the cell's top side: the cell's part first, and
 * then that of the cell beyond, which is set only if `joined`. */
void line_face_jacobian(const LinePoint *point, StackCell cell, bool joined, double *matrices);

#endif
