#include "output/fields/series.h"

#include "output/files/folder.h"
#include "output/files/text.h"

#include "base/dimension.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static Path field_path(const char *folder, size_t number) {
  return path_make("%s/" FIELD_FILE_NAME, folder, number);
}

Path series_path(const Series *series, size_t number) {
  return field_path(series->folder, number);
}

static StrakeStatus write_index(const Series *series, StrakeError *error) {
  Draft draft;
  TRY(draft_open(&draft, path_in(series->folder, "fields.pvd").text, error));
  fprintf(draft.stream,
          "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\" "
          "strake_format=\"%d\" dimension=\"%d\">\n<Collection>\n",
          RESULT_FORMAT, DIM);
  for (size_t f = 0; f < series->count; f++)
    if (series->present[f])
      fprintf(draft.stream, "<DataSet timestep=\"%s\" part=\"0\" file=\"" FIELD_FILE_NAME "\"/>\n",
              number_text(series->marks[f].time).text, f);
  fputs("</Collection>\n</VTKFile>\n", draft.stream);
  return draft_finish(&draft, STRAKE_OK, error);
}

static StrakeStatus append(Series *series, FieldMark mark, bool present, StrakeError *error) {
  if (series->count == series->room) {
    const size_t room = 2 * series->room + 64;
    FieldMark *marks = realloc(series->marks, room * sizeof *marks);
    if (marks) series->marks = marks;
    bool *flags = realloc(series->present, room * sizeof *flags);
    if (flags) series->present = flags;
    REQUIRE(marks && flags, error, STRAKE_FAILURE, "out of memory for the list of fields");
    series->room = room;
  }
  series->marks[series->count] = mark;
  series->present[series->count++] = present;
  return STRAKE_OK;
}

/* Field files are replaced and never changed, so two folders can share one through a hard link. */
static StrakeStatus bring_file(const char *from, const char *to, StrakeError *error) {
  struct stat file;
  if (lstat(from, &file) != 0 || !S_ISREG(file.st_mode) || paths_are_same_file(from, to))
    return STRAKE_OK;
  if (link(from, to) == 0) return STRAKE_OK;
  const int source = open(from, O_RDONLY | O_CLOEXEC);
  if (source < 0) return STRAKE_OK;
  Draft draft;
  StrakeStatus status = draft_open(&draft, to, error);
  if (status == STRAKE_OK && !copy_bytes(source, draft.descriptor, file.st_size))
    status = fail_to_write(to, error);
  close(source);
  return draft_finish(&draft, status, error);
}

StrakeStatus series_continue(Series *series, const FieldMark *marks, size_t count,
                             const char *source, StrakeError *error) {
  for (size_t f = 0; f < count; f++) {
    const Path path = series_path(series, f);
    if (source) TRY(bring_file(field_path(source, f).text, path.text, error));
    TRY(append(series, marks[f], access(path.text, F_OK) == 0, error));
  }
  return write_index(series, error);
}

bool series_ends_at(Series *series, long steps) {
  if (series->count == 0 || series->marks[series->count - 1].steps != (double)steps) return false;
  if (series->present[series->count - 1]) return true;
  series->count--;
  return false;
}

StrakeStatus series_add(Series *series, FieldMark mark, StrakeError *error) {
  TRY(append(series, mark, true, error));
  return write_index(series, error);
}

StrakeStatus series_rewind(Series *series, long steps, StrakeError *error) {
  const size_t before = series->count;
  while (series->count > 0 && series->marks[series->count - 1].steps >= (double)steps)
    series->count--;
  if (series->count == before) return STRAKE_OK;
  if (before > series->dropped) series->dropped = before;
  return write_index(series, error);
}

void series_remove_dropped(Series *series) {
  for (size_t f = series->count; f < series->dropped; f++) unlink(series_path(series, f).text);
  series->dropped = 0;
}

size_t series_file_count(const Series *series) {
  size_t files = 0;
  for (size_t f = 0; f < series->count; f++) files += series->present[f];
  return files;
}

void series_release(Series *series) {
  free(series->marks);
  free(series->present);
  *series = (Series){0};
}
