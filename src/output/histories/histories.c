#include "output/histories/histories.h"

#include "output/files/files.h"
#include "output/files/text.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

const char *const force_names[WALL_COLUMNS] = {"cd",          "cl",          "cd_pressure",
                                               "cd_friction", "cl_pressure", "cl_friction",
                                               "cm",          "force_x",     "force_y",
#if STRAKE_DIM == 2
                                               "moment",
#else
                                               "force_z",     "moment",      "cs",
                                               "cs_pressure", "cs_friction", "moment_x",
                                               "moment_y",    "moment_z",    "cm_x",
                                               "cm_y",        "cm_z",
#endif
                                               "heat"};

static const char *const run_names[RUN_COLUMNS - 1] = {
    "steps",           "step",           "explicit_evaluations",
    "implicit_stages", "linear_solves",  "linear_iterations",
    "factorizations",  "rejected_steps", "residual"};

static const char *const probe_names[PROBE_COLUMNS] = {"rho", "u",           "v",
#if STRAKE_DIM == 3
                                                       "w",
#endif
                                                       "p",   "temperature", "mach", "vorticity"};

/* The time and a range of the journal's columns, as text. */
typedef struct HistoryFile {
  const char *path;
  size_t first, width;
  int sum_of;  /* so many such ranges, of those that are not NaN; 0 for one as it is */
  size_t rows; /* written so far, in `bytes` with the header */
  uint64_t bytes;
} HistoryFile;

typedef struct {
  const HistoryFile *file;
  FILE *stream; /* NULL: only count the bytes */
  uint64_t bytes;
} Printer;

static void print(Printer *printer, const char *text) {
  printer->bytes += strlen(text);
  if (printer->stream) fputs(text, printer->stream);
}

static double column_value(const HistoryFile *file, const double *first) {
  double sum = *first;
  for (int i = 1; i < file->sum_of; i++) {
    const double next = first[i * file->width];
    if (!isnan(next)) sum = isnan(sum) ? next : sum + next;
  }
  return sum;
}

static bool print_row(void *context, const double *row) {
  _Static_assert(RESULT_FORMAT == 1, "the constant columns");
  Printer *printer = context;
  print(printer, number_text(row[COLUMN_TIME]).text);
  for (size_t c = 0; c < printer->file->width; c++) {
    print(printer, ",");
    print(printer, number_text(column_value(printer->file, row + printer->file->first + c)).text);
  }
  print(printer, DIM == 2 ? ",1,2\n" : ",1,3\n");
  return !printer->stream || !ferror(printer->stream);
}

static StrakeStatus extend_file(HistoryFile *file, const Journal *journal, StrakeError *error) {
  if (file->rows == journal->rows) return STRAKE_OK;
  Printer printer = {file, fopen(file->path, "ae"), 0};
  if (!printer.stream) return fail_to_write(file->path, error);
  const bool printed = journal_scan(journal, file->rows, print_row, &printer);
  if (fclose(printer.stream) != 0 || !printed) {
    const StrakeStatus status = fail_to_write(file->path, error);
    if (truncate(file->path, file->bytes) != 0) error_prefix(error, "a history may end mid-line");
    return status;
  }
  file->rows = journal->rows;
  file->bytes += printer.bytes;
  return STRAKE_OK;
}

static bool flush_journal(Histories *histories) {
  Journal *journal = &histories->journal;
  if (!write_at(journal->descriptor, histories->pending,
                journal_bytes(journal, histories->pending_rows),
                journal_bytes(journal, journal->rows)))
    return false;
  journal->rows += histories->pending_rows;
  histories->pending_rows = 0;
  return true;
}

static StrakeStatus fail_in_journal(const Histories *histories, StrakeError *error) {
  return fail_to_write(histories->files[0].path, error);
}

StrakeStatus histories_flush(Histories *histories, StrakeError *error) {
  if (!flush_journal(histories)) return fail_in_journal(histories, error);
  for (int f = 0; f < histories->file_count; f++)
    TRY(extend_file(&histories->files[f], &histories->journal, error));
  return STRAKE_OK;
}

static double *take_row(Histories *histories) {
  if (histories->pending_rows == histories->pending_room && !flush_journal(histories)) return NULL;
  double *row = histories->pending + histories->pending_rows++ * histories->journal.width;
  for (size_t c = 0; c < histories->journal.width; c++) row[c] = NAN;
  return row;
}

StrakeStatus histories_add_row(Histories *histories, double **row, StrakeError *error) {
  *row = take_row(histories);
  return *row ? STRAKE_OK : fail_in_journal(histories, error);
}

/* -1 where the row holds no count. */
static long steps_in_row(const Journal *journal, size_t row) {
  double count;
  const uint64_t place = journal_bytes(journal, row) + COLUMN_STEPS * sizeof count;
  const bool read = read_at(journal->descriptor, &count, sizeof count, place);
  return read && count >= 0 && count <= 0x1p53 ? (long)count : -1;
}

long histories_last_steps(const Histories *histories) {
  const Journal *journal = &histories->journal;
  return journal->rows > 0 ? steps_in_row(journal, journal->rows - 1) : -1;
}

StrakeStatus histories_rewind(Histories *histories, long steps, StrakeError *error) {
  Journal *journal = &histories->journal;
  if (!flush_journal(histories)) return fail_in_journal(histories, error);
  size_t kept = journal->rows;
  while (kept > 0 && steps_in_row(journal, kept - 1) >= steps) kept--;
  for (int f = 0; f < histories->file_count; f++) {
    HistoryFile *file = &histories->files[f];
    if (file->rows <= kept) continue;
    Journal written = *journal;
    written.rows = file->rows;
    Printer dropped = {.file = file};
    if (!journal_scan(&written, kept, print_row, &dropped) ||
        truncate(file->path, file->bytes - dropped.bytes) != 0)
      return fail_to_write(file->path, error);
    file->bytes -= dropped.bytes;
    file->rows = kept;
  }
  journal->rows = kept;
  return STRAKE_OK;
}

static void print_escaped(FILE *stream, const char *text) {
  for (const char *c = text; *c; c++) {
    if (*c == '"') fputc('"', stream);
    fputc(*c, stream);
  }
}

/* "OWNER_name", or just the name; quoted where it must be. */
static void print_heading(FILE *stream, const char *owner, const char *name) {
  const char *quote = strpbrk(owner ? owner : name, ",;\"") ? "\"" : "";
  fprintf(stream, ",%s", quote);
  if (owner) {
    print_escaped(stream, owner);
    fputc('_', stream);
  }
  print_escaped(stream, name);
  fputs(quote, stream);
}

/* Columns that repeat `names` for each of the owners, or hold them once if `owners` is NULL. */
typedef struct {
  size_t first, width;
  const char *const *names;
  size_t name_count;
  const char *const *owners;
  int sum_of;
} Heading;

static StrakeStatus start_file(Histories *histories, Arena *arena, const Path *path,
                               Heading heading, StrakeError *error) {
  HistoryFile *file = &histories->files[histories->file_count];
  *file = (HistoryFile){arena_copy_text(arena, path->text), heading.first, heading.width,
                        .sum_of = heading.sum_of};
  REQUIRE(file->path, error, STRAKE_FAILURE, "out of memory for the histories");
  Draft draft;
  TRY(draft_open(&draft, file->path, error));
  fputs("time", draft.stream);
  for (size_t c = 0; c < heading.width; c++)
    print_heading(draft.stream, heading.owners ? heading.owners[c / heading.name_count] : NULL,
                  heading.names[c % heading.name_count]);
  fputs(CONSTANT_COLUMNS, draft.stream);
  file->bytes = ftello(draft.stream);
  TRY(draft_finish(&draft, STRAKE_OK, error));
  histories->file_count++;
  return STRAKE_OK;
}

static StrakeStatus start_integrals(Histories *histories, Arena *arena, StrakeError *error) {
  const NameList *list = &histories->columns.integrals;
  if (list->count == 0) return STRAKE_OK;
  /* The file's own columns come first, and so keep their names. */
  static const char *const own[] = {"time", "format", "dimension"};
  enum { OWN = sizeof own / sizeof *own };
  const char **names, **safe;
  ALLOCATE(arena, names, OWN + list->count, error);
  for (int i = 0; i < OWN + list->count; i++) names[i] = i < OWN ? own[i] : list->names[i - OWN];
  TRY(names_for_use(arena, names, OWN + list->count, NAME_IN_CSV, &safe, error));
  const Path path = path_in(histories->folder, "integrals.csv");
  const Heading heading = {integral_column(&histories->columns, 0), list->count, safe + OWN,
                           list->count, .owners = NULL};
  return start_file(histories, arena, &path, heading, error);
}

static StrakeStatus start_files(Histories *histories, Arena *arena, StrakeError *error) {
  const NameList *walls = &histories->columns.walls, *probes = &histories->columns.probes;
  const char **owners;
  TRY(names_for_use(arena, probes->names, probes->count, NAME_IN_CSV, &owners, error));
  TRY(names_for_use(arena, walls->names, walls->count, NAME_IN_FILE_NAME, &histories->wall_stems,
                    error));
  ALLOCATE(arena, histories->files, walls->count + 4, error);
  Path path = path_in(histories->folder, "history.csv");
  const Heading run = {COLUMN_STEPS, RUN_COLUMNS - 1, run_names, RUN_COLUMNS - 1, .owners = NULL};
  TRY(start_file(histories, arena, &path, run, error));
  for (int w = 0; w < walls->count; w++) {
    path = path_make("%s/forces-%s.csv", histories->folder, histories->wall_stems[w]);
    const Heading wall = {wall_column(w), WALL_COLUMNS, force_names, WALL_COLUMNS, .owners = NULL};
    TRY(start_file(histories, arena, &path, wall, error));
  }
  path = path_in(histories->folder, TOTAL_FORCES_FILE);
  const Heading total = {wall_column(0), WALL_COLUMNS, force_names, WALL_COLUMNS,
                         .sum_of = walls->count};
  if (walls->count > 1) TRY(start_file(histories, arena, &path, total, error));
  path = path_in(histories->folder, "probes.csv");
  const Heading all_probes = {probe_column(&histories->columns, 0),
                              (size_t)probes->count * PROBE_COLUMNS, probe_names, PROBE_COLUMNS,
                              .owners = owners};
  TRY(start_file(histories, arena, &path, all_probes, error));
  return start_integrals(histories, arena, error);
}

/* Lists the present names, then the earlier ones that have gone; `places` says where each earlier
 * name is now. Repeated names pair off in order. */
static StrakeStatus merge_names(Arena *arena, const NameList *present, const NameList *earlier,
                                NameList *merged, int **places, StrakeError *error) {
  bool *paired;
  ALLOCATE(arena, paired, present->count, error);
  ALLOCATE(arena, *places, earlier->count, error);
  ALLOCATE(arena, merged->names, present->count + earlier->count, error);
  for (merged->count = 0; merged->count < present->count; merged->count++)
    merged->names[merged->count] = present->names[merged->count];
  for (int e = 0; e < earlier->count; e++) {
    int p = 0;
    while (p < present->count && (paired[p] || strcmp(present->names[p], earlier->names[e]))) p++;
    if (p < present->count) {
      paired[p] = true;
    } else {
      p = merged->count++;
      merged->names[p] = arena_copy_text(arena, earlier->names[e]);
      REQUIRE(merged->names[p], error, STRAKE_FAILURE, "out of memory for the histories");
    }
    (*places)[e] = p;
  }
  return STRAKE_OK;
}

typedef struct {
  Histories *histories;
  const Columns *earlier;
  int *wall_places, *probe_places, *integral_places;
  size_t wall_columns; /* of the earlier rows */
} Import;

static bool import_row(void *context, const double *old) {
  const Import *import = context;
  double *row = take_row(import->histories);
  if (!row) return false;
  memcpy(row, old, RUN_COLUMNS * sizeof *row);
  old += RUN_COLUMNS;
  for (int w = 0; w < import->earlier->walls.count; w++, old += import->wall_columns)
    memcpy(row + wall_column(import->wall_places[w]), old, import->wall_columns * sizeof *row);
  for (int p = 0; p < import->earlier->probes.count; p++, old += PROBE_COLUMNS)
    memcpy(row + probe_column(&import->histories->columns, import->probe_places[p]), old,
           PROBE_COLUMNS * sizeof *row);
  for (int i = 0; i < import->earlier->integrals.count; i++)
    row[integral_column(&import->histories->columns, import->integral_places[i])] = old[i];
  return true;
}

StrakeStatus histories_open(Histories *histories, Arena *arena, const char *folder,
                            const Columns *columns, const Columns *earlier_columns,
                            const Journal *earlier, StrakeError *error) {
  const Columns none = {0};
  *histories = (Histories){.folder = folder, .journal.descriptor = -1};
  Import import = {.histories = histories, .earlier = earlier_columns ? earlier_columns : &none};
  TRY(merge_names(arena, &columns->walls, &import.earlier->walls, &histories->columns.walls,
                  &import.wall_places, error));
  TRY(merge_names(arena, &columns->probes, &import.earlier->probes, &histories->columns.probes,
                  &import.probe_places, error));
  TRY(merge_names(arena, &columns->integrals, &import.earlier->integrals,
                  &histories->columns.integrals, &import.integral_places, error));
  import.wall_columns = WALL_COLUMNS - (earlier && earlier->width != row_width(import.earlier));
  Journal *journal = &histories->journal;
  journal->width = row_width(&histories->columns);
  histories->pending_room = 1 + 16384 / journal->width;
  ALLOCATE(arena, histories->pending, histories->pending_room * journal->width, error);

  const Path path = path_in(folder, ".history.csv.journal");
  journal->descriptor = file_create(path.text);
  if (journal->descriptor < 0) return fail_to_write(path.text, error);
  unlink(path.text);
  if (earlier && !journal_scan(earlier, 0, import_row, &import))
    return fail_to_write(path.text, error);
  TRY(start_files(histories, arena, error));
  return histories_flush(histories, error);
}

void histories_close(Histories *histories) {
  if (!histories->folder || histories->journal.descriptor < 0) return;
  if (histories->file_count > 0) histories_flush(histories, NULL);
  close(histories->journal.descriptor);
  histories->folder = NULL;
}
