#include "report/facts.h"

#include <math.h>
#include <string.h>

enum { TILE_CHARACTERS = 10 };

/* NULL if there is no such text or number. */
static const char *fact_value(const cJSON *object, const Fact *fact, ShortText *room) {
  const double number = json_number(object, fact->path);
  *room = rounded_text(number);
  return isfinite(number) ? room->text : json_text(object, fact->path);
}

static void write_pair(FILE *out, const char *const tags[3], const char *label, const char *value) {
  if (!value) return;
  fprintf(out, "<%s>", tags[0]);
  html_element(out, tags[1], label);
  html_element(out, tags[2], value);
  fprintf(out, "</%s>\n", tags[0]);
}

void fact_tile(FILE *out, const char *label, const char *value) {
  write_pair(out, (const char *const[]){"div", "dt", "dd"}, label, value);
}

void facts_tiles(FILE *out, const cJSON *object, const Fact *facts) {
  ShortText room;
  for (; facts->label; facts++) {
    const char *value = fact_value(object, facts, &room);
    const double number = json_number(object, facts->path);
    /* Five digits of round-off would not fit a tile. */
    if (fabs(number) < 1e-9 && number != 0) snprintf(room.text, sizeof room.text, "%.2g", number);
    if (value == room.text && strlen(value) > TILE_CHARACTERS)
      snprintf(room.text, sizeof room.text, "%.3g", number);
    fact_tile(out, facts->label, value);
  }
}

void facts_table(FILE *out, FigureWidth width, const char *title, const cJSON *object,
                 const Fact *facts) {
  ShortText room;
  while (facts->label && !fact_value(object, facts, &room)) facts++;
  if (!facts->label) return;
  html_begin_figure(out, width, title);
  fputs("<table>", out);
  for (; facts->label; facts++)
    write_pair(out, (const char *const[]){"tr", "th", "td"}, facts->label,
               fact_value(object, facts, &room));
  fputs("</table>", out);
  html_end_figure(out, NULL);
}
