#include "output/checkpoint/envelope.h"

#include "output/checkpoint/checkpoint.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#define MAGIC "Strake checkpoint\n"

enum { BLOCK_BYTES = 1 << 16, SMALL_HISTORY_BYTES = 1 << 20, MAX_ROW_WIDTH = 1 << 20 };

/* Extends a CRC-32 over a range of one file, and copies the range to another unless that is -1. */
static bool pass_over(int from, uint64_t offset, uint64_t bytes, int to, uint64_t to_offset,
                      uint64_t *checksum) {
  unsigned char block[BLOCK_BYTES];
  for (uint64_t done = 0; done < bytes; done += sizeof block) {
    const size_t size = bytes - done < sizeof block ? bytes - done : sizeof block;
    if (!read_at(from, block, size, offset + done)) return false;
    if (to >= 0 && !write_at(to, block, size, to_offset + done)) return false;
    *checksum = crc32(*checksum, block, size);
  }
  return true;
}

static uint64_t header_checksum(const Envelope *envelope) {
  return crc32(0, (const unsigned char *)envelope, offsetof(Envelope, header_checksum));
}

static int compare_ranges(const void *a, const void *b) {
  const SummedRange *first = a, *second = b;
  return (first->offset > second->offset) - (first->offset < second->offset);
}

static bool image_checksum(int descriptor, const Envelope *envelope, SummedRanges summed,
                           uint64_t *checksum) {
  if (summed.count > 0) qsort(summed.ranges, summed.count, sizeof *summed.ranges, compare_ranges);
  uint64_t done = sizeof *envelope;
  *checksum = 0;
  for (size_t r = 0; r < summed.count; r++) {
    const SummedRange *range = &summed.ranges[r];
    if (range->bytes == 0) continue;
    if (!pass_over(descriptor, done, range->offset - done, -1, 0, checksum)) return false;
    *checksum = crc32_combine(*checksum, range->checksum, (z_off_t)range->bytes);
    done = range->offset + range->bytes;
  }
  return pass_over(descriptor, done, envelope->image_end - done, -1, 0, checksum);
}

static StrakeStatus read_header(int descriptor, Envelope *envelope, uint64_t *size,
                                StrakeError *error) {
  struct stat file;
  REQUIRE(fstat(descriptor, &file) == 0 && S_ISREG(file.st_mode) &&
              read_at(descriptor, envelope, sizeof *envelope, 0) &&
              memcmp(envelope->magic, MAGIC, sizeof MAGIC) == 0,
          error, STRAKE_BAD_INPUT,
          "not a Strake checkpoint; name the checkpoint.h5 of a result folder");
  REQUIRE(envelope->format <= CHECKPOINT_FORMAT, error, STRAKE_BAD_INPUT,
          "checkpoint format version %" PRIu64 " is newer than this Strake, which reads up to %d; "
          "use a newer Strake",
          envelope->format, CHECKPOINT_FORMAT);
  REQUIRE(envelope->header_checksum == header_checksum(envelope) && envelope->format > 0 &&
              envelope->image_end > ENVELOPE_HEADER_BYTES &&
              envelope->history_offset >= envelope->image_end && envelope->history_width > 0 &&
              envelope->history_width <= MAX_ROW_WIDTH,
          error, STRAKE_BAD_INPUT, "the checkpoint's header is damaged; use another copy");
  REQUIRE(envelope->dimension == 2 || envelope->dimension == 3, error, STRAKE_BAD_INPUT,
          "the checkpoint has %" PRIu64
          " space dimensions, and Strake has 2 or 3; use another copy",
          envelope->dimension);
  *size = file.st_size;
  return STRAKE_OK;
}

static StrakeStatus verify(int descriptor, Envelope *envelope, StrakeError *error) {
  uint64_t size = 0;
  TRY(read_header(descriptor, envelope, &size, error));
  REQUIRE(envelope->dimension == DIM, error, STRAKE_BAD_INPUT,
          "the checkpoint has %" PRIu64 " space dimensions, and the case has %d; "
          "use a checkpoint of a %dD run",
          envelope->dimension, DIM, DIM);
  const uint64_t row_bytes = envelope->history_width * sizeof(double);
  REQUIRE(envelope->history_offset <= size &&
              envelope->history_rows <= (size - envelope->history_offset) / row_bytes,
          error, STRAKE_BAD_INPUT, "the checkpoint is cut short; copy it again");
  uint64_t image = 0, history = 0;
  REQUIRE(image_checksum(descriptor, envelope, (SummedRanges){0}, &image) &&
              pass_over(descriptor, envelope->history_offset, envelope->history_rows * row_bytes,
                        -1, 0, &history),
          error, STRAKE_FAILURE, "cannot read the checkpoint: %s", strerror(errno));
  REQUIRE(image == envelope->image_checksum && history == envelope->history_checksum, error,
          STRAKE_BAD_INPUT,
          "the checkpoint is damaged or was edited: its checksum is wrong; use another copy");
  return STRAKE_OK;
}

static StrakeStatus open_to_read(const char *path, int *descriptor, StrakeError *error) {
  *descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  REQUIRE(*descriptor >= 0, error, STRAKE_BAD_INPUT, "cannot open the checkpoint: %s",
          strerror(errno));
  return STRAKE_OK;
}

StrakeStatus envelope_dimension(const char *path, int *dimension, StrakeError *error) {
  int descriptor;
  TRY(open_to_read(path, &descriptor, error));
  Envelope envelope;
  uint64_t size;
  const StrakeStatus status = read_header(descriptor, &envelope, &size, error);
  close(descriptor);
  if (status == STRAKE_OK) *dimension = (int)envelope.dimension;
  return status;
}

StrakeStatus envelope_open(const char *path, Envelope *envelope, Journal *history,
                           StrakeError *error) {
  int descriptor;
  TRY(open_to_read(path, &descriptor, error));
  flock(descriptor, LOCK_SH | LOCK_NB); /* keeps a run that is going from reusing this file */
  const StrakeStatus status = verify(descriptor, envelope, error);
  if (status == STRAKE_OK)
    *history = (Journal){descriptor, envelope->history_offset, envelope->history_width,
                         envelope->history_rows};
  else
    close(descriptor);
  return status;
}

static bool seal(int descriptor, Envelope *envelope, SummedRanges summed) {
  memcpy(envelope->magic, MAGIC, sizeof MAGIC);
  if (!image_checksum(descriptor, envelope, summed, &envelope->image_checksum)) return false;
  envelope->header_checksum = header_checksum(envelope);
  return write_at(descriptor, envelope, sizeof *envelope, 0);
}

bool envelope_seal(int descriptor, Envelope *envelope) {
  return seal(descriptor, envelope, (SummedRanges){0});
}

static void forget(SealedFile *file) {
  if (file->open) close(file->descriptor);
  file->open = false;
}

/* The spare must still be ours alone: not moved, linked or being read. */
static bool can_reuse(const SealedFile *spare, const char *path, uint64_t image_end) {
  struct stat file;
  return spare->open && image_end <= spare->envelope.history_offset &&
         file_is_at(spare->descriptor, path) && fstat(spare->descriptor, &file) == 0 &&
         file.st_nlink == 1 &&
         (flock(spare->descriptor, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK);
}

static bool append_history(SealedFile *file, const Journal *history) {
  Envelope *envelope = &file->envelope;
  const uint64_t had = journal_bytes(history, envelope->history_rows);
  const uint64_t all = journal_bytes(history, history->rows);
  envelope->history_width = history->width;
  envelope->history_rows = history->rows;
  return pass_over(history->descriptor, history->offset + had, all - had, file->descriptor,
                   envelope->history_offset + had, &envelope->history_checksum);
}

static void sync_folder(const char *path) {
  const int folder = open(path_folder(path).text, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0) return;
  fsync(folder);
  close(folder);
}

/* Closes the checkpoint at `path`, and may keep it as the spare, open under that name alone. NFS
 * replaces a file whose name is in use in two steps, between which the name leads nowhere. */
static void retire_newest(CheckpointRelay *relay, const char *path, bool keep) {
  const Path spare = path_hidden(path, "spare");
  forget(&relay->spare);
  unlink(spare.text);
  if (keep && relay->newest.open && link(path, spare.text) == 0 &&
      file_is_at(relay->newest.descriptor, spare.text)) {
    const int descriptor = open(spare.text, O_RDWR | O_CLOEXEC);
    relay->spare = (SealedFile){descriptor >= 0, descriptor, relay->newest.envelope};
  }
  forget(&relay->newest);
}

static bool publish(SealedFile *file, const char *path, SummedRanges summed, const Journal *history,
                    CheckpointRelay *relay) {
  const Path temporary = path_hidden(path, "tmp"), spare = path_hidden(path, "spare");
  file->descriptor = open(temporary.text, O_RDWR | O_CLOEXEC);
  file->open = file->descriptor >= 0;
  struct stat image;
  if (!file->open || fstat(file->descriptor, &image) != 0) return false;
  const uint64_t end = image.st_size, bytes = journal_bytes(history, history->rows);
  const bool long_history = relay && bytes > SMALL_HISTORY_BYTES && bytes > end;
  /* The slack lets the image grow, as the list of fields does. */
  file->envelope = (Envelope){.format = CHECKPOINT_FORMAT,
                              .dimension = DIM,
                              .history_offset = long_history ? end + end / 4 : end};
  if (long_history && can_reuse(&relay->spare, spare.text, end)) {
    const bool moved = copy_bytes(file->descriptor, relay->spare.descriptor, end) &&
                       rename(spare.text, temporary.text) == 0;
    if (!moved) return false;
    forget(file);
    *file = relay->spare;
    relay->spare.open = false;
  }
  file->envelope.image_end = end;
  if (!append_history(file, history) || !seal(file->descriptor, &file->envelope, summed) ||
      fsync(file->descriptor) != 0)
    return false;
  flock(file->descriptor, LOCK_UN);
  if (relay) retire_newest(relay, path, long_history);
  return rename(temporary.text, path) == 0;
}

StrakeStatus envelope_publish(const char *path, SummedRanges summed, const Journal *history,
                              CheckpointRelay *relay, StrakeError *error) {
  const Journal none = {.descriptor = -1, .width = 1};
  SealedFile file = {0};
  if (!publish(&file, path, summed, history ? history : &none, relay)) {
    const StrakeStatus status = fail_to_write(path, error);
    forget(&file);
    if (relay) relay_close(relay, path);
    return status;
  }
  sync_folder(path);
  if (relay)
    relay->newest = file;
  else
    forget(&file);
  return STRAKE_OK;
}

void relay_rewind(CheckpointRelay *relay, size_t rows) {
  if (relay->newest.envelope.history_rows > rows) forget(&relay->newest);
  if (relay->spare.envelope.history_rows > rows) forget(&relay->spare);
}

void relay_close(CheckpointRelay *relay, const char *path) {
  forget(&relay->newest);
  forget(&relay->spare);
  unlink(path_hidden(path, "spare").text);
}
