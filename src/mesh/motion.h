/* Rigid motions. */
#ifndef STRAKE_MESH_MOTION_H
#define STRAKE_MESH_MOTION_H

#if STRAKE_DIM == 2
#include "mesh/plane/turns.h"
#else
#include "mesh/solid/turns.h"
#endif

static inline Coordinates moved(Motion motion, Coordinates a) {
  return plus(turned_by(motion, a), motion.shift);
}

static inline Motion motion_inverse(Motion motion) {
  motion.turn = -motion.turn;
  motion.shift = times(-1, turned_by(motion, motion.shift));
  return motion;
}

/* The motion with the same turn that carries `from` to `to`. */
static inline Motion motion_between(Motion motion, Coordinates from, Coordinates to) {
  motion.shift = minus(to, turned_by(motion, from));
  return motion;
}

#endif
