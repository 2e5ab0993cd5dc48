#include "suggest.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

/* Whether `edits` insertions, removals, changes or swaps of letters turn one word into the other.
 */
static bool within(const char *a, const char *b, int edits) {
  for (; *a && tolower((unsigned char)*a) == *b; a++) b++;
  if (!*a && !*b) return true;
  if (edits-- == 0) return false;
  if ((*a && within(a + 1, b, edits)) || (*b && within(a, b + 1, edits))) return true;
  if (!*a || !*b) return false;
  return within(a + 1, b + 1, edits) ||
         (a[0] == b[1] && a[1] == b[0] && within(a + 2, b + 2, edits));
}

void suggestion_offer(Suggestion *suggestion, const char *name) {
  const char *word = suggestion->word + strspn(suggestion->word, "-");
  const char *letters = name + strspn(name, "-");
  const size_t length = strlen(word);
  const bool shortened = length >= 3 && strncmp(word, letters, length) == 0;
  for (int edits = 0; edits <= (length <= 4 ? 1 : 2); edits++) {
    if (suggestion->best && edits >= suggestion->distance) return;
    if (!within(word, letters, edits) && !(shortened && edits == 1)) continue;
    suggestion->best = name;
    suggestion->distance = edits;
  }
}
