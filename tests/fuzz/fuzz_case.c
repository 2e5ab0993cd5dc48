/* Reads any bytes as a case, builds it, and checks that its effective text reads back the same.
 * Whatever follows the last '@' is an override. */
#include "case/case.h"
#include "case/syntax/description.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_round_trip(const Case *description) {
  char *first = NULL, *second = NULL;
  Case *copy = NULL;
  if (case_write_text(description, &first, NULL) != STRAKE_OK) abort();
  if (case_read_text(first, strlen(first), NULL, &copy, NULL) != STRAKE_OK) abort();
  if (case_write_text(copy, &second, NULL) != STRAKE_OK || strcmp(first, second) != 0) abort();
  free(first);
  free(second);
  case_destroy(copy);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  const char *text = (const char *)data, *mark = size ? memrchr(text, '@', size) : NULL;
  const size_t length = mark ? (size_t)(mark - text) : size;
  StrakeError error;
  Case *description;
  if (case_read_text(text, length, NULL, &description, &error) != STRAKE_OK) return 0;
  check_round_trip(description);
  char *override = mark ? strndup(mark + 1, size - length - 1) : NULL;
  if (override) case_override(description, override, &error);
  free(override);

  /* Opens no file, and keeps each run quick. */
  case_set(description, "mesh.file", NULL, &error);
  description->cell_limit = 64;
  Setup *setup;
  setup_create(description, &setup, &error);
  case_destroy(description);
  setup_destroy(setup);
  return 0;
}
