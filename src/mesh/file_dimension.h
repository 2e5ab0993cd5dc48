/* Tells which build should read a mesh. It needs no STRAKE_DIM, and both builds answer alike. */
#ifndef STRAKE_MESH_FILE_DIMENSION_H
#define STRAKE_MESH_FILE_DIMENSION_H

/* 3 if the Gmsh file has a volume element. Otherwise 2, also for a file that cannot be read, since
 * mesh_read_gmsh then says why. Stores no nodes or elements. */
int mesh_file_dimension(const char *path);

#endif
