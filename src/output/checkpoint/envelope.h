/* The bytes of a checkpoint round its HDF5 image: a header in the user block, with checksums that
 * are verified before HDF5 sees the file, and the rows of the histories after the image. */
#ifndef STRAKE_OUTPUT_CHECKPOINT_ENVELOPE_H
#define STRAKE_OUTPUT_CHECKPOINT_ENVELOPE_H

#include "output/files/files.h"
#include "output/histories/journal.h"

enum { ENVELOPE_HEADER_BYTES = 512 };

typedef struct {
  char magic[24];
  uint64_t format, dimension;
  uint64_t image_end;
  uint64_t history_offset, history_width, history_rows;
  uint64_t image_checksum, history_checksum;
  uint64_t header_checksum;
} Envelope;

/* Opens a file and verifies every byte. Its descriptor is then that of `history`. */
StrakeStatus envelope_open(const char *path, Envelope *envelope, Journal *history,
                           StrakeError *error);

/* From the header alone: 2 or 3. */
StrakeStatus envelope_dimension(const char *path, int *dimension, StrakeError *error);

/* Completes the header of a file whose image is written, and whose envelope has the history's place
 * and checksum. Returns false and sets errno on a failure. */
bool envelope_seal(int descriptor, Envelope *envelope);

typedef struct {
  bool open;
  int descriptor;
  Envelope envelope;
} SealedFile;

/* A run's last two checkpoints. Once the histories outweigh the state, the older is kept under a
 * hidden name and becomes the next, so that only new rows are written. Starts zeroed. */
typedef struct {
  SealedFile newest, spare;
} CheckpointRelay;

/* Bytes of an image whose CRC-32 is known, so that they need not be read back. */
typedef struct {
  uint64_t offset, bytes, checksum;
} SummedRange;

typedef struct {
  size_t count;
  SummedRange *ranges; /* apart, and in any order */
} SummedRanges;

/* Turns the HDF5 image at path_hidden(path, "tmp") into the checkpoint at `path`, durably and in
 * one step. `history` and `relay` may be NULL. */
StrakeStatus envelope_publish(const char *path, SummedRanges summed, const Journal *history,
                              CheckpointRelay *relay, StrakeError *error);

/* Rows from `rows` on have changed. */
void relay_rewind(CheckpointRelay *relay, size_t rows);

/* Removes the hidden file beside `path`. */
void relay_close(CheckpointRelay *relay, const char *path);

#endif
