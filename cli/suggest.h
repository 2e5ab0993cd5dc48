/* Finds the name that a misspelt word was meant to be. */
#ifndef STRAKE_CLI_SUGGEST_H
#define STRAKE_CLI_SUGGEST_H

/* Start with `word` alone set, offer each name, then read `best`: NULL when none is near. */
typedef struct {
  const char *word, *best;
  int distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *name);

#endif
