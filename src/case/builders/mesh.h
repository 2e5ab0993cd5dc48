/* The ways to a mesh: a file, a generator, and the extrusion of either. */
#ifndef STRAKE_CASE_BUILDERS_MESH_H
#define STRAKE_CASE_BUILDERS_MESH_H

#include "case/builders/builder.h"

/* Sets the set-up's mesh_path, if the case names a file. */
StrakeStatus find_mesh_file(Builder *builder);

/* The file's or the generator's mesh, whether or not the case extrudes it. */
StrakeStatus build_source_mesh(Builder *builder);

StrakeStatus generate_box(Builder *builder, const Section *section, double scale);
/* The annulus, or in 3D the sphere. */
StrakeStatus generate_shell(Builder *builder, const Section *section, double scale);

StrakeStatus build_extruded_mesh(Builder *builder, const Section *section);

/* The nodes under `key`: either the two ends, which `*cells` divides evenly, or every node, unless
 * `cells_key` is given. They are in scratch memory. */
StrakeStatus read_axis(Builder *builder, const Section *section, const char *key,
                       const char *cells_key, double scale, int *cells, const double **lines);

StrakeStatus check_cell_count(Builder *builder, const Section *section, const char *key,
                              double count);

#endif
