#include "output/files/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

Path path_make(const char *format, ...) {
  Path path;
  va_list arguments;
  va_start(arguments, format);
  const int length = vsnprintf(path.text, sizeof path.text, format, arguments);
  va_end(arguments);
  if (length < 0 || length >= (int)sizeof path.text) path.text[0] = '\0';
  return path;
}

Path path_in(const char *folder, const char *name) {
  return path_make("%s/%s", folder, name);
}

static int folder_length(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? (int)(slash - path) + 1 : 0;
}

Path path_folder(const char *path) {
  return path_make("%.*s.", folder_length(path), path);
}

Path path_hidden(const char *path, const char *suffix) {
  const int length = folder_length(path);
  return path_make("%.*s.%s.%s", length, path, path + length, suffix);
}

static bool path_leads_to(const char *path, const struct stat *file) {
  struct stat found;
  return stat(path, &found) == 0 && found.st_dev == file->st_dev && found.st_ino == file->st_ino;
}

bool paths_are_same_file(const char *a, const char *b) {
  struct stat file;
  return stat(a, &file) == 0 && path_leads_to(b, &file);
}

bool file_is_at(int descriptor, const char *path) {
  struct stat file;
  return fstat(descriptor, &file) == 0 && path_leads_to(path, &file);
}

StrakeStatus fail_to_write(const char *path, StrakeError *error) {
  const int cause = errno;
  if (cause == ENOSPC || cause == EDQUOT || cause == EFBIG)
    return FAIL(error, STRAKE_FAILURE,
                "cannot write %s: the disk is full or a limit is reached (%s); free some space, "
                "then restart from the last checkpoint, which is unharmed",
                path, strerror(cause));
  return FAIL(error, STRAKE_FAILURE, "cannot write %s: %s", path, strerror(cause));
}

/* Whether to go on after one read or write, which adds to `done`. */
static bool count_transfer(ssize_t moved, size_t *done) {
  if (moved > 0) *done += (size_t)moved;
  if (moved == 0) errno = EIO;
  return moved > 0 || errno == EINTR;
}

bool write_at(int descriptor, const void *data, size_t bytes, uint64_t offset) {
  for (size_t done = 0; done < bytes;) {
    const char *next = (const char *)data + done;
    if (!count_transfer(pwrite(descriptor, next, bytes - done, offset + done), &done)) return false;
  }
  return true;
}

bool read_at(int descriptor, void *data, size_t bytes, uint64_t offset) {
  for (size_t done = 0; done < bytes;) {
    char *next = (char *)data + done;
    if (!count_transfer(pread(descriptor, next, bytes - done, offset + done), &done)) return false;
  }
  return true;
}

bool copy_bytes(int from, int to, uint64_t bytes) {
  char block[1 << 16];
  for (uint64_t done = 0; done < bytes; done += sizeof block) {
    const size_t size = bytes - done < sizeof block ? bytes - done : sizeof block;
    if (!read_at(from, block, size, done) || !write_at(to, block, size, done)) return false;
  }
  return true;
}

void read_start(const char *path, char *text, size_t room) {
  const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  const ssize_t length = descriptor < 0 ? 0 : pread(descriptor, text, room - 1, 0);
  text[length > 0 ? length : 0] = '\0';
  if (descriptor >= 0) close(descriptor);
}

int file_create(const char *path) {
  if (unlink(path) != 0 && errno != ENOENT) return -1;
  return open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
}

StrakeStatus draft_open(Draft *draft, const char *path, StrakeError *error) {
  draft->path = path_make("%s", path);
  draft->temporary = path_hidden(path, "tmp");
  draft->descriptor = file_create(draft->temporary.text);
  draft->stream = draft->descriptor < 0 ? NULL : fdopen(draft->descriptor, "w");
  if (draft->stream) return STRAKE_OK;
  const StrakeStatus status = fail_to_write(path, error);
  if (draft->descriptor >= 0) close(draft->descriptor);
  return status;
}

StrakeStatus draft_finish(Draft *draft, StrakeStatus status, StrakeError *error) {
  if (!draft->stream) return status;
  const bool intact = !ferror(draft->stream);
  const bool closed = fclose(draft->stream) == 0;
  draft->stream = NULL;
  if (status == STRAKE_OK &&
      !(intact && closed && !rename(draft->temporary.text, draft->path.text)))
    status = fail_to_write(draft->path.text, error);
  if (status != STRAKE_OK) unlink(draft->temporary.text);
  return status;
}
