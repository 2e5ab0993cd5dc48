/* Fully symmetric quadrature rules for the tetrahedron. */
#ifndef STRAKE_ELEMENT_SOLID_TETRAHEDRON_ORBITS_H
#define STRAKE_ELEMENT_SOLID_TETRAHEDRON_ORBITS_H

/* The points whose barycentric coordinates are the distinct permutations of (a, a, b, 1 - 2a - b).
 * The first three are equal in an orbit of 4 points, and the last two in one of 6. */
typedef struct {
  int degree, points;
  double weight; /* of each point, as a share of the volume */
  double a, b;
} TetrahedronOrbit;

/* By ascending degree, ended by an orbit of no points. */
extern const TetrahedronOrbit TETRAHEDRON_ORBITS[];

#endif
