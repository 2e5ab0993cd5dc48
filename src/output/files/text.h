/* Numbers and users' names as text for result files, in any locale. */
#ifndef STRAKE_OUTPUT_FILES_TEXT_H
#define STRAKE_OUTPUT_FILES_TEXT_H

#include "base/arena.h"

#include <stdbool.h>

/* The version of every text format. */
enum { RESULT_FORMAT = 1 };

typedef struct {
  char text[40];
} NumberText;

/* Reads back to the same double. */
NumberText number_text(double value);

/* In place: what is not printable UTF-8 becomes '_'. */
void text_clean(char *text);

typedef enum { NAME_IN_TEXT, NAME_IN_FILE_NAME, NAME_IN_CSV } NameUse;

/* Versions of `names` that are safe for one use and differ by more than letter case. An earlier
 * name's version does not depend on later names. */
StrakeStatus names_for_use(Arena *arena, const char *const *names, int count, NameUse use,
                           const char ***safe, StrakeError *error);

#endif
