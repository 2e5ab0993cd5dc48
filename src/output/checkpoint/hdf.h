/* The little of HDF5 that checkpoints need: flat arrays and attributes in the root group.
 * HDF5 prints nothing during these calls, and its error handler is left as it was. */
#ifndef STRAKE_OUTPUT_CHECKPOINT_HDF_H
#define STRAKE_OUTPUT_CHECKPOINT_HDF_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef int64_t HdfFile;                                  /* negative when none is open */
typedef enum { HDF_REAL, HDF_INTEGER, HDF_BYTE } HdfKind; /* double, int64_t, char */

/* A new file with a zeroed user block. It reserves `bytes` of disk before HDF5 writes any, since
 * HDF5 does not survive a full disk. Sets errno on a failure. */
HdfFile hdf_create(const char *path, uint64_t user_block, uint64_t bytes);

/* Adds to the reserve of a new file. Sets errno on a failure. */
bool hdf_reserve_more(HdfFile file, uint64_t bytes);

HdfFile hdf_open(const char *path);
int hdf_descriptor(HdfFile file);

/* Always releases the file. False if some of what was written may be lost. */
bool hdf_close(HdfFile file);

bool hdf_write_attribute(HdfFile file, const char *name, HdfKind kind, size_t count,
                         const void *values);

/* False unless it exists with just this kind and count. */
bool hdf_read_attribute(HdfFile file, const char *name, HdfKind kind, size_t count, void *values);

bool hdf_create_array(HdfFile file, const char *name, HdfKind kind, size_t count);

/* Makes an array to be written without HDF5, and gives its place in the file. */
bool hdf_place_array(HdfFile file, const char *name, HdfKind kind, size_t count, uint64_t *place);

/* False unless it is a flat array of this kind, stored whole in the first `bytes` of this file. */
bool hdf_array_size(HdfFile file, const char *name, HdfKind kind, uint64_t bytes, size_t *count);

bool hdf_write_range(HdfFile file, const char *name, HdfKind kind, size_t first, size_t count,
                     const void *values);
bool hdf_read_range(HdfFile file, const char *name, HdfKind kind, size_t first, size_t count,
                    void *values);

#endif
