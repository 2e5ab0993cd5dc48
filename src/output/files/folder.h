/* Which files of a result folder are Strake's, and whose they are. For rank 0 only. */
#ifndef STRAKE_OUTPUT_FILES_FOLDER_H
#define STRAKE_OUTPUT_FILES_FOLDER_H

#include "output/files/files.h"

/* Makes the folder with its parents, and locks it until `lock` is closed; that is -1 on failure. */
StrakeStatus folder_lock(const char *folder, int *lock, StrakeError *error);

/* The run and the dimension that its summary names; zero if none does. */
long folder_run_id(const char *folder);
long folder_summary_dimension(const char *folder);

/* In these two, the file at `spared` does not count; it may be NULL. */
bool folder_has_results(const char *folder, const char *spared);
StrakeStatus folder_remove_results(const char *folder, const char *spared, StrakeError *error);

/* Removes temporary files, and the field files numbered `first_field` or more. */
StrakeStatus folder_remove_leftovers(const char *folder, size_t first_field, StrakeError *error);

#define FIELD_FILE_NAME "fields-%06zu.vtu"

#endif
