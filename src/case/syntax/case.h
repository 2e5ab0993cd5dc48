/* A case as the user describes it, in either dimension. docs/case-reference.md lists the keys.
 *
 * The INI reader and the expression compiler are our own, because inih cuts or joins lines and
 * muParser reads `0,2` as 2, both without an error. */
#ifndef STRAKE_CASE_SYNTAX_CASE_H
#define STRAKE_CASE_SYNTAX_CASE_H

#include "base/error.h"
#include "base/field.h"

#include <stddef.h>

/* Sections, keys and callbacks. Names are checked as they are added, values by setup_create. */
typedef struct Case Case;

/* These three leave `*description` NULL when they fail. */
StrakeStatus case_create(Case **description, StrakeError *error);
StrakeStatus case_read_file(const char *path, Case **description, StrakeError *error);
/* `path` names the text in messages and anchors relative paths; NULL: the working directory. */
StrakeStatus case_read_text(const char *text, size_t size, const char *path, Case **description,
                            StrakeError *error);
void case_destroy(Case *description); /* NULL is fine */

/* Sets `name`, such as "time.end" or "boundary wall.type", over any earlier value; an empty or
 * NULL value removes it. One of split.implicit, group and where replaces the others, and likewise
 * mesh.file and mesh.generator. A failure leaves the case as it was. */
StrakeStatus case_set(Case *description, const char *name, const char *value, StrakeError *error);
/* The same from "SECTION.KEY=VALUE", as --set gives it. */
StrakeStatus case_override(Case *description, const char *assignment, StrakeError *error);

/* The value of `name`, or NULL. A name that no case can have is an error. */
StrakeStatus case_get(const Case *description, const char *name, const char **value,
                      StrakeError *error);
/* The name of every key that the case gives, a line for each, for the caller to free. */
StrakeStatus case_write_names(const Case *description, char **text, StrakeError *error);

/* Callbacks. A field without `evaluate` detaches one. Contexts must outlive every Setup built from
 * the case; setup_create calls them to check their values. */
/* FLOW_VALUES, in place of [initial]. */
void case_attach_initial(Case *description, Field field);
/* VARIABLES rates, zero on entry, added to [source] and to a built-in solution's source. */
void case_attach_source(Case *description, Field field);
/* BOUNDARY_VALUES for the section [boundary NAME], which gives the type. On entry they hold that
 * section's values and defaults, so a callback need only write those that it changes. */
StrakeStatus case_attach_boundary(Case *description, const char *name, Field field,
                                  StrakeError *error);

bool case_has_callbacks(const Case *description);

/* Lists the accepted keys, section by section; false past the last. Named sections appear without
 * a name, and [constants], which takes any name, has the one key "NAME". */
bool case_key_at(int index, const char **section, const char **key);

#endif
