/* Reads a field at the points of one item after another: elements, faces or anything else. A field
 * that takes arrays is evaluated ahead, for many items in one call. */
#ifndef STRAKE_MESH_FIELD_READER_H
#define STRAKE_MESH_FIELD_READER_H

#include "base/field.h"
#include "element/quadrature.h"
#include "mesh/mesh.h"

enum { READ_AHEAD = 2048, READER_ROOM = READ_AHEAD + MAX_POINTS, MOST_FIELD_VALUES = DIM + 3 };

typedef struct {
  int count;
  /* Writes an item's positions, at most MAX_POINTS and maybe none, and returns their number. */
  int (*place)(const void *context, int item, double (*positions)[DIM]);
  const void *context;
} FieldItems;

/* Valid until the next item is read. */
typedef struct {
  int count;
  double (*positions)[DIM];
  const double *values; /* a row for each point */
} FieldPoints;

/* Too large to clear or copy. */
typedef struct {
  const Field *field;
  int width;
  double time;
  FieldItems items;
  bool failed;               /* a callback did, and its values are NaN */
  int first, next, end;      /* the items at hand, and the one to hand out */
  int start[READ_AHEAD + 1]; /* of each one's points */
  double positions[READER_ROOM][DIM], values[READER_ROOM * MOST_FIELD_VALUES];
} FieldReader;

/* The field gives `width` values. Its context and the items' must outlive the reading. */
void field_reader_start(FieldReader *reader, const Field *field, int width, double time,
                        FieldItems items);
FieldPoints field_reader_next(FieldReader *reader);

FieldItems items_at_centres(const Mesh *mesh);

typedef struct {
  const Mesh *mesh;
  Quadrature rules[SHAPES];
} ElementRules;

/* Fills `rules`, and gives each element's quadrature points. */
FieldItems items_at_quadrature(ElementRules *rules, const Mesh *mesh, int degree);

/* The faces whose entry in `labels` is `label`, at one place in each. */
typedef struct {
  const Mesh *mesh;
  const int *labels;
  int label;
  const double *along; /* NULL: the middle */
} ChosenFaces;

/* An item for every face of the mesh; the others have no point. */
FieldItems items_on_faces(const ChosenFaces *faces);

#endif
