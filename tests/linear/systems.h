/* Trace systems on rings of quadrilaterals, with seeded values and a known solution. */
#ifndef STRAKE_TESTS_LINEAR_SYSTEMS_H
#define STRAKE_TESTS_LINEAR_SYSTEMS_H

#include "linear/linear_solver.h"
#include "support/check.h"

enum { FACES = 4, LINKS_PER_CELL = 6 };

typedef struct {
  int around, layers;
} Ring;

static inline int ring_cells(Ring ring) {
  return ring.around * ring.layers;
}

static inline int ring_faces(Ring ring) {
  return 2 * ring_cells(ring) + ring.around;
}

static inline void ring_cell_faces(Ring ring, int cell, int faces[FACES]) {
  faces[0] = cell;
  faces[1] = cell - cell % ring.around + (cell + 1) % ring.around;
  faces[2] = ring_cells(ring) + cell;
  faces[3] = faces[2] + ring.around;
}

static inline void *take(Arena *arena, size_t count, size_t size) {
  void *memory = arena_take(arena, count, size);
  assert_that(memory, "out of memory");
  return memory;
}

/* What cell number `cell` adds between two of its faces. */
static inline void add_cell_block(int cell, int from, int to, int n, double *block) {
  uint64_t seed = ((uint64_t)(cell * FACES + from) * FACES + to) * 0x9e3779b97f4a7c15;
  for (int k = 0; k < n * n; k++) block[k] += random_signed(&seed) / sqrt(n);
  /* The large entries lie off the diagonal, so that each block needs pivoting. */
  for (int i = 0; from == to && i < n; i++) block[i * n + (i + 1) % n] += 2.5;
}

/* The sum over cells [first, end), with face f as node node_of[f], or as node f if that is NULL. */
static inline BlockMatrix ring_part(Arena *arena, Ring ring, int block, int first, int end,
                                    int nodes, const int *node_of) {
  int(*links)[2] = take(arena, (size_t)(end - first) * LINKS_PER_CELL, sizeof *links);
  int(*faces)[FACES] = take(arena, end, sizeof *faces);
  size_t count = 0;
  for (int cell = first; cell < end; cell++) {
    ring_cell_faces(ring, cell, faces[cell]);
    for (int a = 0; a < FACES; a++) {
      if (node_of) faces[cell][a] = node_of[faces[cell][a]];
      for (int b = 0; b < a; b++, count++) {
        links[count][0] = faces[cell][a];
        links[count][1] = faces[cell][b];
      }
    }
  }
  BlockMatrix matrix;
  StrakeError error;
  assert_ok(
      block_matrix_create(arena, nodes, block, (const int(*)[2])links, count, &matrix, &error));
  for (int cell = first; cell < end; cell++)
    for (int a = 0; a < FACES; a++)
      for (int b = 0; b < FACES; b++)
        add_cell_block(cell, a, b, block, block_matrix_at(&matrix, faces[cell][a], faces[cell][b]));
  return matrix;
}

static inline BlockMatrix ring_matrix(Arena *arena, Ring ring, int block) {
  return ring_part(arena, ring, block, 0, ring_cells(ring), ring_faces(ring), NULL);
}

static inline size_t unknowns(const BlockMatrix *matrix) {
  return (size_t)matrix->nodes * matrix->block;
}

static inline double known_solution(size_t unknown) {
  return sin(1 + 0.7 * (double)unknown);
}

/* Row i times unit^(i % 4), and column j over unit^(j % 4), as a change of units would do. */
static inline void change_units(BlockMatrix *matrix, double unit) {
  for (size_t k = 0; k < block_matrix_entries(matrix); k++)
    matrix->values[k] *= pow(unit, (int)(k % 4) - (int)(k / matrix->block % 4));
}

#endif
