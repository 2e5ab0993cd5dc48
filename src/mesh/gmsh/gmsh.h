/* The parts of the reader of Gmsh's MSH format. */
#ifndef STRAKE_MESH_GMSH_GMSH_H
#define STRAKE_MESH_GMSH_GMSH_H

#include "mesh/assembly/draft.h"
#include "mesh/gmsh/scanner.h"

enum {
  MAX_GROUPS = 10000,
  MAX_GROUPS_OF_ENTITY = 64,
  MAX_NAME_BYTES = 255,
  MAX_ENTITIES = 10000000,
  MAX_PERIODIC_LINKS = 10000,
  MAX_SECTIONS = 100000,
};

typedef enum { MSH_2, MSH_40, MSH_41 } MshVersion;

typedef struct {
  int64_t tag;
  int point;
} NodeTag;

enum { CORNER_OF_FACE, LISTED_NODE };

/* A pair of boundaries in $Periodic, with the map that its matrix gives. */
typedef struct {
  int link, entity[2];
  Coordinates rows[DIM], shift;
} LinkMap;

typedef struct {
  Scanner scanner;
  MshVersion version;
  bool binary;
  double scale;
  Arena arena;
  Draft draft;
  LIST(Entry) group_index;   /* (dimension, number, group), sorted */
  LIST(Entry) entity_groups; /* (dimension, entity, group), sorted before the elements are read */
  LIST(NodeTag) node_tags;
  LIST(double) heights; /* in 2D: z, by point */
  int *point_of_tag;    /* counted from 1, for tags from `least_tag`; NULL when tags are sparse */
  int64_t least_tag, greatest_tag;
  int links;
  LIST(LinkMap) link_maps;
  LIST(Entry) surface_points; /* in 3D: (entity, point, how it is known) */
  LIST(Entry) entity_parents; /* (a part of a boundary entity, the whole, 0) */
  bool probing, has_volumes;  /* a probe reads only the types of the elements */
} GmshReader;

/* As mesh_read_gmsh, from a file's bytes. */
StrakeStatus gmsh_parse(const char *bytes, size_t size, double scale, Mesh **mesh,
                        StrakeError *error);

/* As mesh_file_dimension, likewise. */
int gmsh_dimension(const char *bytes, size_t size);

/* Each reads the section that the scanner is at. */
StrakeStatus gmsh_read_names(GmshReader *reader);
StrakeStatus gmsh_read_entities(GmshReader *reader);
StrakeStatus gmsh_read_partitioned_entities(GmshReader *reader);
StrakeStatus gmsh_read_nodes(GmshReader *reader);
StrakeStatus gmsh_read_parametric_nodes(GmshReader *reader);
StrakeStatus gmsh_read_elements(GmshReader *reader);
StrakeStatus gmsh_read_periodic(GmshReader *reader);

/* Once all links are read, gives each pair of surfaces the ties that it lacks. */
StrakeStatus gmsh_complete_links(GmshReader *reader);

/* The count that opens a section of MSH 2, which is text even in a binary file. */
int64_t gmsh_scan_text_count(GmshReader *reader);
int64_t gmsh_scan_tag(GmshReader *reader);

/* Once all nodes are read, makes them known to gmsh_find_point, which may give NO_POINT. */
StrakeStatus gmsh_index_nodes(GmshReader *reader);
int gmsh_find_point(const GmshReader *reader, int64_t tag);

/* The draft's index of a physical group, which is added if it is new. */
StrakeStatus gmsh_find_group(GmshReader *reader, int dimension, int number, int *group);

/* Returns how many groups an entity is in. */
int gmsh_entity_groups(const GmshReader *reader, int dimension, int entity,
                       int groups[MAX_GROUPS_OF_ENTITY]);

/* Says what a file with no $MeshFormat seems to be. */
StrakeStatus refuse_other_format(const char *bytes, size_t size, StrakeError *error);

/* Drops a byte-order mark, and turns UTF-16 into UTF-8 held by the arena. */
StrakeStatus decode_text(Arena *arena, const char **bytes, size_t *size, StrakeError *error);

/* A copy in valid UTF-8, taking other bytes as Latin-1; NULL when memory runs out. */
char *decode_name(Arena *arena, const char *bytes, size_t size);

#endif
