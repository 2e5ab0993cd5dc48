#include "output/fields/vtk_file.h"

#include "output/files/text.h"

#include <inttypes.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "stored numbers are little-endian");

enum { OWN_COLUMNS = 5 };

static VtkColumn *add_column(VtkFile *file, const char *before, const char *name, const char *type,
                             int components, bool by_cell) {
  const int bytes = strcmp(type, "UInt8") == 0 ? 1 : 8;
  VtkColumn *column = &file->columns[file->column_count++];
  *column = (VtkColumn){before, name, type, components, components * bytes, .by_cell = by_cell};
  return column;
}

static void list_columns(VtkFile *file, const VtkContents *contents) {
  for (const VtkArray *array = contents->arrays; array < contents->arrays + contents->array_count;
       array++)
    add_column(file, "", array->name, "Float64", array->components, false);
  if (contents->flag)
    file->flags = add_column(file, "</PointData>\n<CellData>\n", contents->flag, "UInt8", 1, true);
  const char *points = contents->flag ? "</CellData>\n<Points>\n" : "</PointData>\n<Points>\n";
  file->positions = add_column(file, points, "position", "Float64", 3, false);
  file->connectivity = add_column(file, "</Points>\n<Cells>\n", "connectivity", "Int64", 1, false);
  file->offsets = add_column(file, "", "offsets", "Int64", 1, true);
  file->types = add_column(file, "", "types", "UInt8", 1, true);
}

static uint64_t column_bytes(const VtkColumn *column, const VtkContents *contents) {
  return (uint64_t)column->item_bytes * (column->by_cell ? contents->cells : contents->points);
}

static void print_field(FILE *stream, const char *name, const char *type, double value) {
  fprintf(stream,
          "<DataArray type=\"%s\" Name=\"%s\" NumberOfTuples=\"1\" format=\"ascii\">%s"
          "</DataArray>\n",
          type, name, number_text(value).text);
}

/* Writes all but the arrays' contents, and notes where those go. */
static bool write_frame(VtkFile *file, const VtkContents *contents) {
  FILE *stream = file->draft.stream;
  VtkColumn *const end = file->columns + file->column_count;
  fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
        "byte_order=\"LittleEndian\" header_type=\"UInt64\">\n<UnstructuredGrid>\n<FieldData>\n",
        stream);
  print_field(stream, "TimeValue", "Float64", contents->time);
  print_field(stream, "format", "Int32", RESULT_FORMAT);
  print_field(stream, "dimension", "Int32", DIM);
  fprintf(stream, "</FieldData>\n<Piece NumberOfPoints=\"%" PRId64 "\" NumberOfCells=\"%d\">\n",
          contents->points, contents->cells);
  fputs("<PointData", stream);
  if (contents->scalars) fprintf(stream, " Scalars=\"%s\"", contents->scalars);
  if (contents->vectors) fprintf(stream, " Vectors=\"%s\"", contents->vectors);
  fputs(">\n", stream);
  for (const VtkColumn *column = file->columns; column < end; column++) {
    fprintf(stream, "%s<DataArray type=\"%s\" Name=\"%s\"", column->before, column->type,
            column->name);
    if (column->components > 1) fprintf(stream, " NumberOfComponents=\"%d\"", column->components);
    fprintf(stream, " format=\"appended\" offset=\"%" PRIu64 "\"/>\n", column->offset);
  }
  fputs("</Cells>\n</Piece>\n</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_", stream);
  if (fflush(stream) != 0) return false;
  file->start = ftello(stream);
  uint64_t place = file->start;
  for (int c = file->column_count - 1; c >= 0; c--) {
    const uint64_t bytes = column_bytes(&file->columns[c], contents);
    if (!write_at(file->descriptor, &bytes, sizeof bytes, place)) return false;
    place += sizeof bytes + bytes;
  }
  static const char last[] = "\n</AppendedData>\n</VTKFile>\n";
  return write_at(file->descriptor, last, sizeof last - 1, place);
}

StrakeStatus vtk_file_prepare(VtkFile *file, Arena *arena, const char *path,
                              const VtkContents *contents, StrakeError *error) {
  file->draft.path = path_make("%s", path);
  ALLOCATE(arena, file->columns, contents->array_count + OWN_COLUMNS, error);
  list_columns(file, contents);
  /* The data lie in the reverse of the tags' order. meshio walks the data, seeks the first tag with
   * each offset and gives it a new one, which must not hide a tag that it has yet to seek. */
  uint64_t total = 0;
  for (int c = file->column_count - 1; c >= 0; c--) {
    VtkColumn *column = &file->columns[c];
    column->offset = total;
    total += sizeof(uint64_t) + column_bytes(column, contents);
    ALLOCATE(arena, column->buffer,
             (size_t)column->item_bytes * contents->cells_at_once * contents->most_points, error);
  }
  return STRAKE_OK;
}

StrakeStatus vtk_file_begin(VtkFile *file, const VtkContents *contents, StrakeError *error) {
  const Path path = file->draft.path;
  TRY(draft_open(&file->draft, path.text, error));
  file->descriptor = file->draft.descriptor;
  return write_frame(file, contents) ? STRAKE_OK : fail_to_write(path.text, error);
}

void vtk_file_seek(VtkFile *file, int cells, int64_t points) {
  file->points_written = points;
  for (VtkColumn *column = file->columns; column < file->columns + file->column_count; column++)
    column->place = file->start + column->offset + sizeof(uint64_t) +
                    (uint64_t)column->item_bytes * (column->by_cell ? cells : points);
}

StrakeStatus vtk_file_open(VtkFile *file, Arena *arena, const char *path,
                           const VtkContents *contents, StrakeError *error) {
  TRY(vtk_file_prepare(file, arena, path, contents, error));
  TRY(vtk_file_begin(file, contents, error));
  vtk_file_seek(file, 0, 0);
  return STRAKE_OK;
}

void vtk_file_end_cell(VtkFile *file, uint8_t type, int points, uint8_t flag) {
  for (int p = 0; p < points; p++, file->points_written++)
    vtk_put(file->connectivity, &file->points_written);
  vtk_put(file->offsets, &file->points_written);
  vtk_put(file->types, &type);
  if (file->flags) vtk_put(file->flags, &flag);
}

StrakeStatus vtk_file_flush(VtkFile *file, StrakeError *error) {
  for (VtkColumn *column = file->columns; column < file->columns + file->column_count; column++) {
    if (!write_at(file->descriptor, column->buffer, column->filled, column->place))
      return fail_to_write(file->draft.path.text, error);
    column->place += column->filled;
    column->filled = 0;
  }
  return STRAKE_OK;
}
