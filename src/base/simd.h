/* The SIMD type: one double for each of LANES elements or faces, in the processor's own width. */
#ifndef STRAKE_BASE_SIMD_H
#define STRAKE_BASE_SIMD_H

#include "base/inline.h"

#include <stdbool.h>
#include <stdint.h>

#if defined(__AVX512F__)
#include <immintrin.h>
enum { LANES = 8, VECTOR_REGISTERS = 32 };
#elif defined(__AVX__)
#include <immintrin.h>
enum { LANES = 4, VECTOR_REGISTERS = 16 };
#else
enum { LANES = 2, VECTOR_REGISTERS = 16 };
#endif

typedef double Lanes __attribute__((vector_size(LANES * sizeof(double))));

/* What a comparison of Lanes gives: all bits set where it holds. */
typedef long LaneMask __attribute__((vector_size(sizeof(Lanes))));

INLINE Lanes lanes_of(double value) {
  return value - (Lanes){0};
}

INLINE Lanes lanes_select(LaneMask mask, Lanes yes, Lanes no) {
  return (Lanes)((mask & (LaneMask)yes) | (~mask & (LaneMask)no));
}

INLINE Lanes lanes_abs(Lanes x) {
  return (Lanes)((LaneMask)x & INT64_MAX);
}

/* Both give `b` where either is NaN. */
INLINE Lanes lanes_max(Lanes a, Lanes b) {
#if defined(__AVX512F__)
  return _mm512_max_pd(a, b);
#elif defined(__AVX__)
  return _mm256_max_pd(a, b);
#else
  return lanes_select(a > b, a, b);
#endif
}

INLINE Lanes lanes_min(Lanes a, Lanes b) {
#if defined(__AVX512F__)
  return _mm512_min_pd(a, b);
#elif defined(__AVX__)
  return _mm256_min_pd(a, b);
#else
  return lanes_select(a < b, a, b);
#endif
}

INLINE Lanes lanes_sqrt(Lanes x) {
#if defined(__AVX512F__)
  return _mm512_sqrt_pd(x);
#elif defined(__AVX__)
  return _mm256_sqrt_pd(x);
#else
  EACH(lane, 0, LANES) x[lane] = __builtin_sqrt(x[lane]);
  return x;
#endif
}

/* To round-off. A wide division holds up its unit for many cycles, so these refine an estimate. */
INLINE Lanes lanes_reciprocal(Lanes x) {
#if defined(__AVX512F__)
  const Lanes guess = _mm512_rcp14_pd(x);
  const Lanes error = 1 - x * guess;
  const Lanes better = guess + guess * error;
  return better + better * (error * error);
#else
  return 1 / x;
#endif
}

INLINE Lanes lanes_inverse_sqrt(Lanes x) {
#if defined(__AVX512F__)
  const Lanes guess = _mm512_rsqrt14_pd(x);
  const Lanes error = 1 - x * guess * guess;
  return guess + guess * error * (0.5 + error * (0.375 + error * 0.3125));
#else
  return 1 / lanes_sqrt(x);
#endif
}

/* A bit for each lane that is greater than zero; NaN is not. */
INLINE unsigned lanes_positive(Lanes x) {
#if defined(__AVX512F__)
  return _mm512_cmp_pd_mask(x, lanes_of(0), _CMP_GT_OQ);
#elif defined(__AVX__)
  return (unsigned)_mm256_movemask_pd((Lanes)(x > 0));
#else
  unsigned bits = 0;
  EACH(lane, 0, LANES) bits |= (unsigned)(x[lane] > 0) << lane;
  return bits;
#endif
}

/* Keeps a value that is used several times in a register, where GCC would load it for each use. */
INLINE Lanes lanes_held(Lanes x) {
#if defined(__x86_64__)
  __asm__("" : "+v"(x));
#endif
  return x;
}

/* The opposite: what was read before is read again after. GCC would rather keep it, run out of
 * registers and store it, and a store costs more than a load. */
INLINE void reload_from_memory(void) {
  if (VECTOR_REGISTERS <= 16) __asm__ volatile("" ::: "memory");
}

/* Keeps the start of a run in one register, where GCC would keep an offset for each entry. */
INLINE Lanes *address_held(Lanes *start) {
  __asm__("" : "+r"(start));
  return start;
}

enum { ALL_LANES = (1 << LANES) - 1, CACHE_LINE = 64 };

/* Says which lanes of one vector go to which lanes of another. */
typedef struct {
  uint8_t from[8]; /* for each lane of the target */
  uint8_t taken;   /* a bit for each lane of the target that changes */
} LaneRoute;

/* The source's lanes that have a bit in `taken`, and the target's others. */
INLINE Lanes lanes_blend(Lanes target, uint8_t taken, Lanes source) {
#if defined(__AVX512F__)
  return _mm512_mask_blend_pd(taken, target, source);
#elif defined(__AVX2__)
  return _mm256_blendv_pd(target, source,
                          (Lanes)(_mm256_set1_epi64x(taken) << (__m256i){63, 62, 61, 60}));
#else
  LaneMask mask;
  EACH(lane, 0, LANES) mask[lane] = -((taken >> lane) & 1);
  return lanes_select(mask, source, target);
#endif
}

INLINE Lanes lanes_shuffle(LaneRoute route, Lanes source) {
#if defined(__AVX512F__)
  return _mm512_permutexvar_pd(_mm512_cvtepu8_epi64(_mm_loadu_si64(route.from)), source);
#elif defined(__AVX2__) /* each double moves as two floats */
  const __m256i lane = _mm256_cvtepu8_epi64(_mm_loadu_si64(route.from));
  const __m256i halves = (lane << 1) | (lane << 33) | _mm256_set1_epi64x(1LL << 32);
  return (Lanes)_mm256_permutevar8x32_ps((__m256)source, halves);
#else
  Lanes routed;
  EACH(lane, 0, LANES) routed[lane] = source[route.from[lane]];
  return routed;
#endif
}

INLINE Lanes lanes_route(Lanes target, LaneRoute route, Lanes source) {
  return lanes_blend(target, route.taken, lanes_shuffle(route, source));
}

INLINE void lanes_store_routed(Lanes *target, LaneRoute route, Lanes source) {
#if defined(__AVX512F__)
  _mm512_mask_store_pd(target, route.taken, lanes_shuffle(route, source));
#else
  *target = lanes_route(*target, route, source);
#endif
}

#endif
