#include "case/syntax/ascii.h"

#include <stdint.h>
#include <string.h>

enum { BYTE_ORDER_MARK = 0xFEFF, REPLACEMENT = 0xFFFD, DOS_END_OF_FILE = 0x1A };

typedef struct {
  const unsigned char *at, *end;
  int width; /* bytes in a code unit */
  bool big_endian;
} Decoder;

/* A case starts with a byte-order mark or an ASCII character, so zero bytes give the width. */
static Decoder detect(const unsigned char *bytes, size_t size) {
  Decoder decoder = {bytes, bytes + size, 1, false};
  if (size < 2) return decoder;
  const bool little_mark = bytes[0] == 0xFF && bytes[1] == 0xFE;
  const bool big_mark = bytes[0] == 0xFE && bytes[1] == 0xFF;
  if (!little_mark && !big_mark && bytes[0] && bytes[1]) return decoder;
  decoder.big_endian = big_mark || bytes[0] == 0;
  const int high = decoder.big_endian ? 0 : 2;
  decoder.width = size >= 4 && !bytes[high] && !bytes[high + 1] ? 4 : 2;
  return decoder;
}

static uint32_t next_unit(Decoder *decoder) {
  if (decoder->end - decoder->at < decoder->width) {
    decoder->at = decoder->end;
    return 0; /* a file cut short */
  }
  uint32_t unit = 0;
  for (int i = 0; i < decoder->width; i++)
    unit = unit << 8 | decoder->at[decoder->big_endian ? i : decoder->width - 1 - i];
  decoder->at += decoder->width;
  return unit;
}

static bool is_character(uint32_t code) {
  return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
}

static uint32_t next_wide(Decoder *decoder) {
  const uint32_t unit = next_unit(decoder);
  if (is_character(unit)) return unit;
  Decoder ahead = *decoder;
  const uint32_t low = next_unit(&ahead);
  if (unit > 0xDBFF || low < 0xDC00 || low > 0xDFFF) return REPLACEMENT;
  *decoder = ahead;
  return 0x10000 + ((unit - 0xD800) << 10) + (low - 0xDC00);
}

/* A byte that starts no valid UTF-8 sequence is Latin-1. */
static uint32_t next_narrow(Decoder *decoder) {
  static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
  const uint32_t first = *decoder->at++;
  const int more = (first >= 0xC0) + (first >= 0xE0) + (first >= 0xF0);
  if (more == 0 || first > 0xF4 || decoder->end - decoder->at < more) return first;
  uint32_t code = first & (0x3FU >> more);
  for (int i = 0; i < more; i++) {
    if ((decoder->at[i] & 0xC0) != 0x80) return first;
    code = code << 6 | (decoder->at[i] & 0x3FU);
  }
  if (code < least[more] || !is_character(code)) return first;
  decoder->at += more;
  return code;
}

static void append_utf8(Text *text, uint32_t code) {
  static const uint32_t lead[] = {0, 0xC0, 0xE0, 0xF0};
  const int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  char bytes[4];
  bytes[0] = (char)(lead[more] | code >> (6 * more));
  for (int i = 1; i <= more; i++) bytes[i] = (char)(0x80 | (code >> (6 * (more - i)) & 0x3F));
  text_append(text, bytes, (size_t)more + 1);
}

/* Text pasted from a typeset page brings spaces and signs that only look like ASCII. */
static uint32_t plain_form(uint32_t code) {
  if (code == '\r') return '\n';
  if (code == '\f' || code == 0xA0 || code == 0x2009 || code == 0x202F) return ' ';
  if (code == 0x2212) return '-';
  if (code == 0x201C || code == 0x201D) return '"';
  return code < ' ' && code != '\n' && code != '\t' ? 1 : code;
}

StrakeStatus text_decode(const char *bytes, size_t size, char **result, StrakeError *error) {
  Decoder decoder = detect((const unsigned char *)bytes, size);
  Text text = {0};
  for (uint32_t previous = 0; decoder.at < decoder.end;) {
    const uint32_t code = decoder.width == 1 ? next_narrow(&decoder) : next_wide(&decoder);
    const bool dropped = code == BYTE_ORDER_MARK || (code == '\n' && previous == '\r') ||
                         (code == DOS_END_OF_FILE && decoder.at == decoder.end);
    if (!dropped) append_utf8(&text, plain_form(code));
    previous = code;
  }
  return text_finish(&text, result, error);
}

void message_mend(StrakeError *error) {
  if (!error) return;
  unsigned char *out = (unsigned char *)error->message;
  Decoder decoder = {out, out + strlen(error->message), 1, false};
  while (decoder.at < decoder.end) {
    const unsigned char *start = decoder.at;
    if (next_narrow(&decoder) >= 0x80 && decoder.at == start + 1) continue;
    while (start < decoder.at) *out++ = *start++;
  }
  *out = 0;
}
