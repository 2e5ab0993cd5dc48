/* A file that rank 0 has made, and that all ranks fill. Calls are collective and agreed. */
#ifndef STRAKE_OUTPUT_FILES_JOINT_FILE_H
#define STRAKE_OUTPUT_FILES_JOINT_FILE_H

#include "output/files/files.h"

typedef struct {
  const Ranks *ranks;
  const char *path; /* that the file will have, for messages */
  int writers;      /* the first so many ranks: all, or only one where some cannot reach the file */
  int descriptor;   /* -1 on the others */
} JointFile;

/* Opens rank 0's path_hidden(path, "tmp"). Ranks know it by a token of eight bytes at `spare`, a
 * place that must be written later. Close the file even after a failure. */
StrakeStatus joint_file_open(JointFile *file, const Ranks *ranks, const char *path, uint64_t spare,
                             StrakeError *error);

/* Returns the first failure, `status` included. What a `durable` file holds is on the disk. */
StrakeStatus joint_file_close(JointFile *file, bool durable, StrakeStatus status,
                              StrakeError *error);

#endif
