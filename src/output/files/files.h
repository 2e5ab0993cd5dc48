/* Paths, whole reads and writes, and files that appear in one step. */
#ifndef STRAKE_OUTPUT_FILES_FILES_H
#define STRAKE_OUTPUT_FILES_FILES_H

#include "base/error.h"
#include "base/ranks.h"

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* Makes a call on rank 0 alone, and has the agreed status as its value. */
#define ON_ROOT(ranks, call, error)                                                                \
  ranks_agree(ranks, ranks_self(ranks) == 0 ? (call) : STRAKE_OK, error)

/* A path that does not fit is empty, so that any use of it fails. */
typedef struct {
  char text[PATH_MAX];
} Path;

Path path_make(const char *format, ...) __attribute__((format(printf, 1, 2)));
Path path_in(const char *folder, const char *name);
Path path_folder(const char *path);

/* "folder/.name.suffix" for "folder/name". */
Path path_hidden(const char *path, const char *suffix);

bool paths_are_same_file(const char *a, const char *b);
bool file_is_at(int descriptor, const char *path);

/* Reports errno, with the mend where the disk is full. */
StrakeStatus fail_to_write(const char *path, StrakeError *error);

/* These three return false and set errno unless they moved every byte. */
bool write_at(int descriptor, const void *data, size_t bytes, uint64_t offset);
bool read_at(int descriptor, void *data, size_t bytes, uint64_t offset);
bool copy_bytes(int from, int to, uint64_t bytes);

/* Reads the start of a regular file as text, which is empty if the file cannot be read. */
void read_start(const char *path, char *text, size_t room);

/* A new empty file for reading and writing, in place of any file or link; -1 on failure. */
int file_create(const char *path);

/* A file that is written under a temporary name. */
typedef struct {
  Path path, temporary;
  FILE *stream;
  int descriptor; /* of the stream */
} Draft;

StrakeStatus draft_open(Draft *draft, const char *path, StrakeError *error);

/* Gives the file its name if `status` and every write to the stream were good; else removes it.
 * Returns the first failure. Takes a draft that is zeroed or failed to open. */
StrakeStatus draft_finish(Draft *draft, StrakeStatus status, StrakeError *error);

#endif
