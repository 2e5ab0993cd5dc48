/* Fetches the ghosts that one region's faces need. A NULL halo has nothing to do.
 *
 * Of an element that meets a rank in one face, only what that face sees is sent. The ghost then
 * gets coefficients that look the same from there, and mean nothing else. */
#ifndef STRAKE_DG_HALO_H
#define STRAKE_DG_HALO_H

#include "dg/space.h"

typedef struct Halo Halo;
typedef enum { HALO_STATE, HALO_GRADIENT } HaloContent;

StrakeStatus halo_create(Arena *arena, const Space *space, Region region, HaloContent content,
                         Halo **result, StrakeError *error);
void halo_destroy(Halo *halo);

/* Owned elements of `vector` are sent at the beginning, and its ghosts are set at the end. */
void halo_begin(Halo *halo, Lanes *vector);
void halo_end(Halo *halo);

#endif
