/* The bodies of kernels.h for vectors of LANES values of type REAL, named through NAMED().
 * They need at least LANES rows. Where the rows do not fill a panel's last vector, it is moved
 * back to overlap the one before, and the rows that they share get the same value twice. */

#define VECTOR NAMED(Vector)
typedef REAL VECTOR
    __attribute__((vector_size(LANES * sizeof(REAL)), aligned(sizeof(REAL)), may_alias));

static inline int NAMED(offset)(int vector, int vectors, int height) {
  return vector == vectors - 1 && vectors > 1 ? height - LANES : vector * LANES;
}

/* `vectors` and `width` are constants wherever this is inlined, so the sums stay in registers. */
INLINE void NAMED(tile)(int vectors, int width, int height, Product p, const REAL *a, const REAL *b,
                        REAL *c) {
  VECTOR sum[TILE_COLUMNS][TILE_VECTORS];
  UNROLLED(j, width) UNROLLED(v, vectors) sum[j][v] = (VECTOR){0};
  for (int k = 0; k < p.inner; k++, a += p.rows, b++) {
    VECTOR column[TILE_VECTORS];
    UNROLLED(v, vectors) {
      column[v] = *(const VECTOR *)(a + NAMED(offset)(v, vectors, height));
      HOLD_IN_REGISTER(column[v]);
    }
    UNROLLED(j, width) UNROLLED(v, vectors) sum[j][v] += column[v] * b[(size_t)j * p.inner];
  }
  UNROLLED(j, width) {
    REAL *out = c + (size_t)j * p.rows;
    UNROLLED(v, vectors) sum[j][v] *= (REAL)p.scale;
    if (p.keep) {
      UNROLLED(v, vectors) sum[j][v] += *(VECTOR *)(out + NAMED(offset)(v, vectors, height));
    }
    UNROLLED(v, vectors) * (VECTOR *)(out + NAMED(offset)(v, vectors, height)) = sum[j][v];
  }
}

INLINE void NAMED(multiply_panel)(int vectors, int height, Product p, const REAL *a, const REAL *b,
                                  REAL *c) {
  const int widest = TILE_SUMS / vectors < TILE_COLUMNS ? TILE_SUMS / vectors : TILE_COLUMNS;
  size_t j = 0;
  const size_t columns = p.columns;
  /* Two tiles of four are faster than one of six and a remainder. */
  for (; j + widest <= columns && (widest % 4 == 0 || columns - j != 8); j += widest)
    NAMED(tile)(vectors, widest, height, p, a, b + j * p.inner, c + j * p.rows);
  for (; j + 4 <= columns; j += 4)
    NAMED(tile)(vectors, 4, height, p, a, b + j * p.inner, c + j * p.rows);
  for (; j < columns; j++) NAMED(tile)(vectors, 1, height, p, a, b + j * p.inner, c + j * p.rows);
}

INLINE void NAMED(multiply)(Product p, const REAL *a, const REAL *b, REAL *c) {
  for (int top = 0, height; top < p.rows; top += height) {
    height = panel_height(p.rows - top, LANES, TILE_VECTORS);
    if (height > 2 * LANES)
      NAMED(multiply_panel)(3, height, p, a + top, b, c + top);
    else if (height > LANES)
      NAMED(multiply_panel)(2, height, p, a + top, b, c + top);
    else
      NAMED(multiply_panel)(1, height, p, a + top, b, c + top);
  }
}

INLINE void NAMED(multiply_blocks)(int size, const REAL *a, int count, const BlockTerm *terms) {
  for (int t = 0; t < count; t++) {
    const BlockTerm *next = &terms[t + 1 < count ? t + 1 : t];
    UNROLLED(line, (int)(sizeof(REAL) * size * size / CACHE_LINE)) {
      __builtin_prefetch((const char *)next->b + line * CACHE_LINE);
      __builtin_prefetch((const char *)next->c + line * CACHE_LINE);
    }
    NAMED(multiply)((Product){size, size, size, 1, terms[t].keep}, a, terms[t].b, terms[t].c);
  }
}

INLINE double NAMED(norm)(size_t count, const REAL *values) {
  VECTOR sum[APPLY_TURNS] = {0};
  size_t i = 0;
  for (; i + (size_t)APPLY_TURNS * LANES <= count; i += (size_t)APPLY_TURNS * LANES) {
    UNROLLED(t, APPLY_TURNS) {
      const VECTOR part = *(const VECTOR *)(values + i + t * LANES);
      sum[t] += part * part;
    }
  }
  for (; i + LANES <= count; i += LANES) {
    const VECTOR part = *(const VECTOR *)(values + i);
    sum[0] += part * part;
  }
  UNROLLED(t, APPLY_TURNS - 1) sum[0] += sum[t + 1];
  REAL total = 0;
  UNROLLED(lane, LANES) total += sum[0][lane];
  for (; i < count; i++) total += values[i] * values[i];
  return sqrt((double)total);
}

INLINE void NAMED(add_column)(int vectors, int height, const REAL *column, REAL factor,
                              VECTOR *sum) {
  UNROLLED(v, vectors) {
    if (PREFETCH_BYTES > 0 && v * sizeof(VECTOR) % CACHE_LINE == 0)
      __builtin_prefetch((const char *)(column + v * LANES) + PREFETCH_BYTES, 0, PREFETCH_LEVEL);
    sum[v] += *(const VECTOR *)(column + NAMED(offset)(v, vectors, height)) * factor;
  }
}

INLINE void NAMED(apply_panel)(int vectors, int height, BlockRow row, const REAL *a,
                               const REAL *waiting, const REAL *x, bool keep, REAL *y) {
  /* Short columns take turns between several sums, to hide the latency of an addition. */
  const int turns = (APPLY_TURNS + vectors - 1) / vectors;
  VECTOR sum[APPLY_TURNS][APPLY_VECTORS];
  UNROLLED(t, turns) UNROLLED(v, vectors) sum[t][v] = (VECTOR){0};
  for (int k = 0; k < row.count; k++) {
    const REAL *part = x + (size_t)(row.source ? row.source[k] : k) * row.columns;
    int j = 0;
    for (; j + turns <= row.columns; j += turns) {
      UNROLLED(t, turns) {
        NAMED(add_column)(vectors, height, a, part[j + t], sum[t]);
        a += row.column_stride;
      }
    }
    for (; j < row.columns; j++, a += row.column_stride)
      NAMED(add_column)(vectors, height, a, part[j], sum[0]);
    if (waiting) {
      const REAL *next = waiting;
      waiting = a;
      a = next;
    }
  }
  UNROLLED(t, turns - 1) UNROLLED(v, vectors) sum[0][v] += sum[t + 1][v];
  if (keep) {
    UNROLLED(v, vectors) sum[0][v] += *(VECTOR *)(y + NAMED(offset)(v, vectors, height));
  }
  UNROLLED(v, vectors) * (VECTOR *)(y + NAMED(offset)(v, vectors, height)) = sum[0][v];
}

INLINE void NAMED(apply)(BlockRow row, const REAL *odd, const REAL *x, bool keep, REAL *y) {
  for (int top = 0, height; top < row.rows; top += height) {
    height = panel_height(row.rows - top, LANES, APPLY_VECTORS);
    const REAL *a = (const REAL *)row.blocks + top;
    switch ((height + LANES - 1) / LANES) {
#define PANEL_OF(vectors)                                                                          \
  case vectors:                                                                                    \
    NAMED(apply_panel)(vectors, height, row, a, odd ? odd + top : NULL, x, keep, y + top);         \
    break
      PANEL_OF(1);
      PANEL_OF(2);
      PANEL_OF(3);
      PANEL_OF(4);
      PANEL_OF(5);
      PANEL_OF(6);
      PANEL_OF(7);
      PANEL_OF(8);
#undef PANEL_OF
    }
  }
}

#undef VECTOR
#undef REAL
#undef LANES
#undef NAMED
