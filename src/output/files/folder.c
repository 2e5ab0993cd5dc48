#include "output/files/folder.h"

#include "output/histories/histories.h"
#include "output/walls/surface.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LONGEST_FILE_NAME = 256 };

/* NFS grants an exclusive lock only on a file that is open for writing. The file stays after the
 * run, since a second run could otherwise lock it while a third locks its successor. */
static int open_lock_file(const char *folder) {
  const Path path = path_in(folder, ".strake.lock");
  const int flags = O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK;
  const int descriptor = open(path.text, O_RDWR | O_CREAT | flags, 0666);
  if (descriptor >= 0 || errno != EACCES) return descriptor;
  /* Another user's, in a shared folder: local file systems lock that too. */
  const int readable = open(path.text, O_RDONLY | flags);
  errno = EACCES;
  return readable;
}

StrakeStatus folder_lock(const char *folder, int *lock, StrakeError *error) {
  *lock = -1;
  REQUIRE(*folder && strlen(folder) < PATH_MAX - LONGEST_FILE_NAME, error, STRAKE_BAD_INPUT,
          "the result folder's name is empty or too long");
  int cause = 0;
  for (size_t end = 1; end <= strlen(folder); end++)
    if (folder[end] == '/' || !folder[end])
      if (mkdir(path_make("%.*s", (int)end, folder).text, 0777) != 0 && errno != EEXIST)
        cause = errno;
  *lock = open_lock_file(folder);
  REQUIRE(*lock >= 0, error, errno == ENOTDIR ? STRAKE_BAD_INPUT : STRAKE_FAILURE,
          "cannot %s the result folder %s: %s; choose another with --output",
          cause || errno == ENOTDIR ? "make" : "write to", folder, strerror(cause ? cause : errno));
  /* Some cluster file systems have no locks; only a lock that is held counts. */
  if (flock(*lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return STRAKE_OK;
  close(*lock);
  *lock = -1;
  return FAIL(error, STRAKE_BAD_INPUT,
              "another run is writing to %s; wait for it, or choose another folder with --output",
              folder);
}

/* One of the first few values. */
static long summary_integer(const char *folder, const char *key, int base) {
  char start[512];
  read_start(path_in(folder, "summary.json").text, start, sizeof start);
  const char *found = strstr(start, key);
  if (!found) return 0;
  found += strlen(key);
  return strtol(found + strspn(found, ": \t\""), NULL, base);
}

long folder_run_id(const char *folder) {
  return summary_integer(folder, "\"run_id\"", 16);
}

long folder_summary_dimension(const char *folder) {
  return summary_integer(folder, "\"dimension\"", 10);
}

static bool is_field(const char *name, size_t *number) {
  static const char prefix[] = "fields-";
  if (strncmp(name, prefix, strlen(prefix))) return false;
  *number = strtoul(name + strlen(prefix), NULL, 10);
  return strcmp(name, path_make(FIELD_FILE_NAME, *number).text) == 0;
}

static bool has_fixed_name(const char *name) {
  static const char *const names[] = {"summary.json", "history.csv",   "probes.csv", "fields.pvd",
                                      "average.vtu",  "checkpoint.h5", "report.html"};
  for (size_t i = 0; i < sizeof names / sizeof *names; i++)
    if (strcmp(name, names[i]) == 0) return true;
  size_t number;
  return is_field(name, &number);
}

/* A user's files may have these names too, so their contents decide. */
static const struct {
  const char *pattern, *start, *later;
} shared_names[] = {
    {"forces-*.csv", FORCE_HEADER_START, ""},
    {TOTAL_FORCES_FILE, FORCE_HEADER_START, ""},
    {"surface-*.csv", PLANE_SURFACE_COLUMNS, ""},
    {"surface-*.csv", SOLID_SURFACE_COLUMNS, ""},
    {"surface-*.vtu", "<?xml", "Name=\"" SURFACE_FRICTION_ARRAY "\" format=\"appended\" offset="},
    {"integrals.csv", "time,", CONSTANT_COLUMNS},
};
enum { SHARED_NAMES = sizeof shared_names / sizeof *shared_names };

static bool has_shared_name(const char *name) {
  for (int i = 0; i < SHARED_NAMES; i++)
    if (fnmatch(shared_names[i].pattern, name, 0) == 0) return true;
  return false;
}

static bool is_result(const char *folder, const char *name) {
  for (int i = 0; i < SHARED_NAMES; i++) {
    if (fnmatch(shared_names[i].pattern, name, 0) != 0) continue;
    char text[1 << 16];
    read_start(path_in(folder, name).text, text, sizeof text);
    const char *start = shared_names[i].start;
    if (strncmp(text, start, strlen(start)) == 0 && strstr(text, shared_names[i].later))
      return true;
  }
  return has_fixed_name(name);
}

static bool is_temporary(const char *name) {
  const char *suffix = strrchr(name, '.');
  if (name[0] != '.' || suffix == name) return false;
  if (strcmp(suffix, ".tmp") && strcmp(suffix, ".spare") && strcmp(suffix, ".journal"))
    return false;
  const Path final = path_make("%.*s", (int)(suffix - name) - 1, name + 1);
  return has_fixed_name(final.text) || has_shared_name(final.text);
}

/* The next result file in the listing, other than the spared one; NULL after the last. */
static const char *next_result(DIR *listing, const char *folder, const char *spared) {
  for (const struct dirent *entry; (entry = readdir(listing));)
    if (is_result(folder, entry->d_name) &&
        !(spared && paths_are_same_file(path_in(folder, entry->d_name).text, spared)))
      return entry->d_name;
  return NULL;
}

bool folder_has_results(const char *folder, const char *spared) {
  DIR *listing = opendir(folder);
  if (!listing) return false;
  const bool found = next_result(listing, folder, spared) != NULL;
  closedir(listing);
  return found;
}

static StrakeStatus remove_file(const char *folder, const char *name, StrakeError *error) {
  const Path path = path_in(folder, name);
  REQUIRE(unlink(path.text) == 0 || errno == ENOENT, error, STRAKE_FAILURE, "cannot remove %s: %s",
          path.text, strerror(errno));
  return STRAKE_OK;
}

StrakeStatus folder_remove_results(const char *folder, const char *spared, StrakeError *error) {
  DIR *listing = opendir(folder);
  if (!listing) return fail_to_write(folder, error);
  StrakeStatus status = STRAKE_OK;
  /* The summary says whose the other files are, so it goes last. */
  for (const char *name; status == STRAKE_OK && (name = next_result(listing, folder, spared));)
    if (strcmp(name, "summary.json")) status = remove_file(folder, name, error);
  closedir(listing);
  return status == STRAKE_OK ? remove_file(folder, "summary.json", error) : status;
}

StrakeStatus folder_remove_leftovers(const char *folder, size_t first_field, StrakeError *error) {
  DIR *listing = opendir(folder);
  if (!listing) return fail_to_write(folder, error);
  StrakeStatus status = STRAKE_OK;
  for (const struct dirent *entry; status == STRAKE_OK && (entry = readdir(listing));) {
    size_t number;
    if (is_temporary(entry->d_name) || (is_field(entry->d_name, &number) && number >= first_field))
      status = remove_file(folder, entry->d_name, error);
  }
  closedir(listing);
  return status;
}
