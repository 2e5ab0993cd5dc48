/* A VTK file of cells that each have their own points. Every array has its place in the file from
 * the start, and they all fill a few cells at a time. Calls are local. */
#ifndef STRAKE_OUTPUT_FIELDS_VTK_FILE_H
#define STRAKE_OUTPUT_FIELDS_VTK_FILE_H

#include "base/arena.h"
#include "output/fields/vtk_cells.h"
#include "output/files/files.h"

#include <string.h>

/* Of doubles at points. */
typedef struct {
  const char *name;
  int components;
} VtkArray;

typedef struct {
  int array_count;
  const VtkArray *arrays;
  const char *scalars, *vectors; /* the arrays that a viewer shows first */
  const char *flag;              /* the name of a byte for each cell; may be NULL */
  double time;
  int64_t points;
  int cells;
  int cells_at_once, most_points; /* between flushes, and in a cell */
} VtkContents;

typedef struct {
  const char *before; /* the XML between the last array and this */
  const char *name, *type;
  int components, item_bytes;
  bool by_cell;
  uint64_t offset, place; /* from the start of the data, and of its next item in the file */
  char *buffer;
  size_t filled;
} VtkColumn;

/* Starts zeroed, and ends with draft_finish. Its first columns are the contents' arrays. */
typedef struct {
  Draft draft;    /* open on the rank that began the file */
  int descriptor; /* that this rank writes to */
  uint64_t start; /* of the data in the file */
  int column_count;
  VtkColumn *columns, *flags, *positions, *connectivity, *offsets, *types;
  int64_t points_written;
} VtkFile;

/* The three stages of vtk_file_open, for a file with several writers. One of them begins it, and
 * tells the others its start. Each then goes to its own first cell. */
StrakeStatus vtk_file_prepare(VtkFile *file, Arena *arena, const char *path,
                              const VtkContents *contents, StrakeError *error);
StrakeStatus vtk_file_begin(VtkFile *file, const VtkContents *contents, StrakeError *error);
void vtk_file_seek(VtkFile *file, int cells, int64_t points);

StrakeStatus vtk_file_open(VtkFile *file, Arena *arena, const char *path,
                           const VtkContents *contents, StrakeError *error);

static inline void vtk_put(VtkColumn *column, const void *item) {
  memcpy(column->buffer + column->filled, item, column->item_bytes);
  column->filled += column->item_bytes;
}

/* Follows the values and positions of the cell's points. */
void vtk_file_end_cell(VtkFile *file, uint8_t type, int points, uint8_t flag);

StrakeStatus vtk_file_flush(VtkFile *file, StrakeError *error);

#endif
