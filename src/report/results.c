#include "report/results.h"

#include "output/files/files.h"
#include "output/files/text.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum { MAX_SUMMARY_BYTES = 1 << 26 };

const cJSON *json_at(const cJSON *object, const char *path) {
  char key[64];
  const int length = (int)strcspn(path, ".");
  snprintf(key, sizeof key, "%.*s", length, path);
  const cJSON *item = cJSON_GetObjectItemCaseSensitive(object, key);
  return path[length] ? json_at(item, path + length + 1) : item;
}

double json_number(const cJSON *object, const char *path) {
  const cJSON *item = json_at(object, path);
  return cJSON_IsNumber(item) ? item->valuedouble : NAN;
}

const char *json_text(const cJSON *object, const char *path) {
  return cJSON_GetStringValue(json_at(object, path));
}

void results_add_fault(Results *results, const StrakeError *fault) {
  if (results->fault_count < MAX_FAULTS) results->faults[results->fault_count++] = *fault;
}

static bool find_file(const Results *results, const char *name, Path *path) {
  if (!name || strchr(name, '/')) return false;
  struct stat file;
  *path = path_in(results->folder, name);
  return stat(path->text, &file) == 0 && S_ISREG(file.st_mode);
}

Table results_table(Results *results, Arena *arena, const char *name) {
  Path path;
  Table table;
  StrakeError fault;
  if (!find_file(results, name, &path)) return (Table){0};
  if (table_read(arena, path.text, &table, &fault) == STRAKE_OK) return table;
  results_add_fault(results, &fault);
  return (Table){0};
}

static StrakeStatus read_summary(Results *results, const char *path, StrakeError *error) {
  FILE *file = fopen(path, "rbe");
  REQUIRE(file, error, STRAKE_BAD_INPUT, "%s: %s", path, strerror(errno));
  struct stat about;
  const bool fits = fstat(fileno(file), &about) == 0 && about.st_size <= MAX_SUMMARY_BYTES;
  char *text = fits ? arena_take(&results->arena, about.st_size + 1, 1) : NULL;
  cJSON *summary = text && fread(text, 1, about.st_size, file) > 0 ? cJSON_Parse(text) : NULL;
  fclose(file);

  const double format = json_number(summary, "format");
  if (format == RESULT_FORMAT) {
    results->summary = summary;
    return STRAKE_OK;
  }
  cJSON_Delete(summary);
  REQUIRE(!(format > RESULT_FORMAT), error, STRAKE_BAD_INPUT,
          "%s has format %g; use the newer Strake that wrote it", path, format);
  return FAIL(error, STRAKE_BAD_INPUT, "%s is damaged, or is not a summary of Strake's", path);
}

static StrakeStatus read_walls(Results *results, StrakeError *error) {
  const cJSON *forces = json_at(results->summary, "forces"), *wall;
  if (!cJSON_IsObject(forces)) return STRAKE_OK;
  ALLOCATE(&results->arena, results->walls, cJSON_GetArraySize(forces), error);
  cJSON_ArrayForEach(wall, forces) {
    const Table surface = results_table(results, &results->arena, json_text(wall, "surface_file"));
    results->walls[results->wall_count++] = (Wall){wall->string, wall, surface};
  }
  return STRAKE_OK;
}

StrakeStatus results_open(const char *folder, Results *results, StrakeError *error) {
  *results = (Results){.folder = folder};
  Path path;
  StrakeError fault;
  if (find_file(results, "summary.json", &path) &&
      read_summary(results, path.text, &fault) != STRAKE_OK)
    results_add_fault(results, &fault);
  if (find_file(results, "checkpoint.h5", &path)) {
    if (checkpoint_open(path.text, NULL, &results->checkpoint, &fault) == STRAKE_OK)
      results->info = checkpoint_info(results->checkpoint);
    else
      results_add_fault(results, &fault);
  }
  if (!results->summary && !results->info) {
    REQUIRE(!results->fault_count, error, STRAKE_BAD_INPUT, "%s", results->faults[0].message);
    return FAIL(error, STRAKE_BAD_INPUT,
                "%s holds no summary.json or checkpoint.h5; name the result folder of a run",
                folder);
  }
  results->steady =
      results->info ? results->info->steady : cJSON_IsTrue(json_at(results->summary, "steady"));
  return read_walls(results, error);
}

void results_close(Results *results) {
  checkpoint_close(results->checkpoint);
  cJSON_Delete(results->summary);
  arena_release(&results->arena);
}
