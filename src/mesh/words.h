/* The words of messages that depend on the dimension. */
#ifndef STRAKE_MESH_WORDS_H
#define STRAKE_MESH_WORDS_H

#if STRAKE_DIM == 2
#define REGION_WORD "surface"
#define BORDER_WORD "curve"
#define GMSH_BORDER_WORD "Curve"
#define VOLUME_WORD "area"
#define AREA_WORD "length"
#define ANNULUS_WORD "annulus"
#else
#define REGION_WORD "volume"
#define BORDER_WORD "surface"
#define GMSH_BORDER_WORD "Surface"
#define VOLUME_WORD "volume"
#define AREA_WORD "area"
#define ANNULUS_WORD "sphere"
#endif

#endif
