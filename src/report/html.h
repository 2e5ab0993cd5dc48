/* Pieces of the page. A write error stays in the stream until it is closed. */
#ifndef STRAKE_REPORT_HTML_H
#define STRAKE_REPORT_HTML_H

#include <stdio.h>

/* A figure's share of a row; also its width in the units of its drawing. */
typedef enum { FIGURE_THIRD = 354, FIGURE_HALF = 540, FIGURE_FULL = 1100 } FigureWidth;

typedef struct {
  char text[40];
} ShortText;

/* Whole numbers in full, others to five digits, a dash for NaN. */
ShortText rounded_text(double value);
ShortText duration_text(double seconds);

/* Escaped for an element's content or a quoted attribute. All text from files goes through it. */
void html_text(FILE *out, const char *text);
void html_element(FILE *out, const char *tag, const char *text);
void html_notice(FILE *out, const char *text);
void html_base64(FILE *out, const unsigned char *bytes, size_t count);

void html_begin_page(FILE *out, const char *title);
void html_end_page(FILE *out);

/* A heading, then rows of figures. */
void html_begin_section(FILE *out, const char *heading);
void html_end_section(FILE *out);
void html_begin_figure(FILE *out, FigureWidth width, const char *title);
void html_end_figure(FILE *out, const char *caption);

#endif
