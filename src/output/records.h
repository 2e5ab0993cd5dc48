/* Brings a record of each element from its owner to the rank that writes it. Each writer has one
 * block of the elements, in the whole mesh's order, so files do not depend on the ranks.
 * Calls are collective. */
#ifndef STRAKE_OUTPUT_RECORDS_H
#define STRAKE_OUTPUT_RECORDS_H

#include "mesh/share.h"

enum { CHUNK_ELEMENTS = 256 };

/* Both functions are asked only about elements that this rank owns. Sizes count doubles. */
typedef struct {
  const Mesh *mesh;
  int (*size)(const void *context, int element);
  void (*read)(const void *context, const int *elements, int count, double *const *records);
  const void *context;
} Records;

/* The size of all records, on every rank. */
size_t records_total(const Records *records);

typedef struct {
  int first, count;     /* of elements; at most CHUNK_ELEMENTS */
  size_t offset, size;  /* the numbers of values before and in this chunk */
  const double *values; /* one record after another */
} Chunk;

typedef StrakeStatus ChunkConsumer(void *context, const Chunk *chunk, StrakeError *error);

/* On each of the first `writers` ranks, calls `consume` with the chunks of its block in turn,
 * until that fails. Agreed. */
StrakeStatus records_deliver(const Records *records, int writers, ChunkConsumer *consume,
                             void *context, StrakeError *error);

#endif
