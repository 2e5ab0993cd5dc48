#include "output/histories/journal.h"

#include "output/files/files.h"

#include <stdlib.h>

bool journal_scan(const Journal *journal, size_t first, RowVisitor *visit, void *context) {
  if (first >= journal->rows) return true;
  const size_t block_rows = 1 + 8192 / journal->width;
  double *block = malloc(journal_bytes(journal, block_rows));
  bool good = block != NULL;
  for (size_t row = first; good && row < journal->rows; row += block_rows) {
    const size_t rows = journal->rows - row < block_rows ? journal->rows - row : block_rows;
    good = read_at(journal->descriptor, block, journal_bytes(journal, rows),
                   journal->offset + journal_bytes(journal, row));
    for (size_t r = 0; good && r < rows; r++) good = visit(context, block + r * journal->width);
  }
  free(block);
  return good;
}
