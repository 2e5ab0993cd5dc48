/* What the files behind implicit_system.h share. */
#ifndef STRAKE_HDG_SYSTEM_PARTS_H
#define STRAKE_HDG_SYSTEM_PARTS_H

#include "hdg/element_jacobian.h"
#include "hdg/implicit_system.h"

/* An owned implicit element. With K = shift - rate_by_own, HDG keeps
 *   inverse = K^-1,  balance = balance_by_own K^-1  and  outward = K^-1 rate_by_link. */
typedef struct {
  int element, size;
  size_t offset; /* in a state vector */
  int lane;
  Links links;
  int node[MAX_SIDES]; /* of each link */
  PackedMatrix inverse, balance, outward;
  double *partial; /* inverse, then balance, times the residual */
} SystemElement;

typedef struct {
  ElementJacobian jacobian;
  double *work, *product;
  int *pivots;
} Workshop;

typedef struct {
  size_t offset; /* in a state vector */
  int lane, size;
} TracePlace;

/* Nodes are the hybrid faces in HDG. In DG they are the elements, followed by the ghosts. */
struct ImplicitSystem {
  Arena arena, factors;
  const Space *space;
  double scale[VARIABLES];
  bool hybrid;
  int threads;
  int element_count;
  SystemElement *elements;
  int *node_number, *node_owner; /* the mesh face or element, and its rank */
  int *node_name;                /* its number in the whole mesh */
  TracePlace *trace_place;       /* of each node in HDG */
  BlockMatrix matrix;
  LinearSolver *solver;
  double *vector;
  Workshop *workshops; /* one for each thread */
  Precision precision;
  bool has_factors;
};

/* Each adds one element's part, from the Jacobian in `workshop` whose rate_by_own is now K.
 * False if K is singular. */
bool condense_element(ImplicitSystem *system, const SystemElement *element, Workshop *workshop);
void add_dg_element(ImplicitSystem *system, const SystemElement *element,
                    const ElementJacobian *jacobian);

#endif
