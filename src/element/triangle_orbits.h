/* Fully symmetric quadrature rules for the triangle. */
#ifndef STRAKE_ELEMENT_TRIANGLE_ORBITS_H
#define STRAKE_ELEMENT_TRIANGLE_ORBITS_H

/* The points whose barycentric coordinates are the distinct permutations of (a, b, 1 - a - b).
 * The last two are equal in an orbit of 3 points. */
typedef struct {
  int degree, points;
  double weight; /* of each point, as a share of the area */
  double a, b;
} TriangleOrbit;

/* By ascending degree, ended by an orbit of no points. */
extern const TriangleOrbit TRIANGLE_ORBITS[];

#endif
