/* Small structs and arrays of vectors stay in registers only when inlined and unrolled. */
#ifndef STRAKE_BASE_INLINE_H
#define STRAKE_BASE_INLINE_H

#if defined(__SANITIZE_ADDRESS__)
#define SANITIZED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define SANITIZED
#endif
#endif

#if defined(SANITIZED) /* checks on every unrolled access would take minutes to compile */
#define INLINE static inline
#define UNROLL
#elif defined(__clang__) /* given a count, it unrolls before inlining has fixed the bounds */
#define INLINE static inline __attribute__((always_inline))
#define UNROLL _Pragma("clang loop unroll(full)")
#else
#define INLINE static inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 16")
#endif

/* NOLINTNEXTLINE(bugprone-macro-parentheses) */
#define EACH(index, from, to) UNROLL for (int index = (from); index < (to); index++)

#endif
