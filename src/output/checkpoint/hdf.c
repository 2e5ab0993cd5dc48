#include "output/checkpoint/hdf.h"

#include "output/files/files.h"

#include <errno.h>
#include <fcntl.h>
#include <hdf5.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* One thread at a time, since many builds of HDF5 have no lock of their own. */
#define QUIETLY(statement)                                                                         \
  _Pragma("omp critical(strake_hdf5)") H5E_BEGIN_TRY {                                             \
    statement;                                                                                     \
  }                                                                                                \
  H5E_END_TRY

static hid_t type_of(HdfKind kind) {
  if (kind == HDF_BYTE) return H5T_STD_U8LE;
  return kind == HDF_REAL ? H5T_IEEE_F64LE : H5T_STD_I64LE;
}

/* Takes any handle, or the negative result of a failed call. Calls on such a result fail in turn,
 * so only the last of a chain needs a check. */
static bool release(hid_t handle) {
  return handle >= 0 && H5Idec_ref(handle) >= 0;
}

/* Cluster file systems often have no locks, and a file never changes once it has its name. */
static hid_t open_unlocked(const char *path, unsigned mode) {
  const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
  H5Pset_fapl_sec2(access);
  H5Pset_file_locking(access, false, true);
  H5Pset_sieve_buf_size(access, 0); /* so that closing an array has no write left that can fail */
  const hid_t file = H5Fopen(path, mode, access);
  release(access);
  return file;
}

/* The bytes of an empty file, made in memory. */
static ssize_t empty_image(const char *name, void *image, size_t room) {
  const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
  const bool in_memory = H5Pset_fapl_core(access, room, false) >= 0;
  const hid_t file = in_memory ? H5Fcreate(name, H5F_ACC_TRUNC, H5P_DEFAULT, access) : -1;
  const ssize_t bytes =
      H5Fflush(file, H5F_SCOPE_LOCAL) < 0 ? -1 : H5Fget_file_image(file, image, room);
  release(file);
  release(access);
  return bytes;
}

static bool reserve(int descriptor, uint64_t bytes) {
  do errno = posix_fallocate(descriptor, 0, bytes);
  while (errno == EINTR);
  if (errno == EINVAL || errno == EOPNOTSUPP) return ftruncate(descriptor, bytes) == 0;
  return errno == 0;
}

HdfFile hdf_create(const char *path, uint64_t user_block, uint64_t bytes) {
  const int descriptor = file_create(path);
  if (descriptor < 0) return -1;
  char image[4096];
  ssize_t size;
  QUIETLY(size = empty_image(path, image, sizeof image));
  errno = EIO;
  const bool ready = size > 0 && reserve(descriptor, user_block + sizeof image + bytes) &&
                     write_at(descriptor, image, size, user_block);
  const int cause = ready ? EIO : errno;
  close(descriptor);
  hid_t file = -1;
  if (ready) QUIETLY(file = open_unlocked(path, H5F_ACC_RDWR));
  errno = cause;
  return file;
}

HdfFile hdf_open(const char *path) {
  hid_t file;
  QUIETLY(file = open_unlocked(path, H5F_ACC_RDONLY));
  return file;
}

static int descriptor_of(hid_t file) {
  void *handle = NULL;
  H5Fget_vfd_handle(file, H5P_DEFAULT, &handle);
  return handle ? *(int *)handle : -1;
}

int hdf_descriptor(HdfFile file) {
  int descriptor;
  QUIETLY(descriptor = descriptor_of(file));
  return descriptor;
}

bool hdf_reserve_more(HdfFile file, uint64_t bytes) {
  const int descriptor = hdf_descriptor(file);
  struct stat facts;
  return fstat(descriptor, &facts) == 0 && reserve(descriptor, (uint64_t)facts.st_size + bytes);
}

static bool flush_and_close(hid_t file) {
  unsigned mode = 0;
  H5Fget_intent(file, &mode);
  const bool flushed = !(mode & H5F_ACC_RDWR) || H5Fflush(file, H5F_SCOPE_LOCAL) >= 0;
  const int cause = errno;
  if (!flushed) {
    /* A failed close makes HDF5 crash at exit, so let its last writes go to memory. */
    const int sink = memfd_create("strake", MFD_CLOEXEC);
    if (sink >= 0) {
      dup2(sink, descriptor_of(file));
      close(sink);
    }
    H5Fflush(file, H5F_SCOPE_LOCAL); /* reports a failure, but puts its cache back in order */
  }
  const bool closed = H5Fclose(file) >= 0;
  errno = cause;
  return flushed && closed;
}

bool hdf_close(HdfFile file) {
  bool good = false;
  if (file >= 0) QUIETLY(good = flush_and_close(file));
  return good;
}

static hid_t flat_space(hsize_t count) {
  return H5Screate_simple(1, &count, NULL);
}

static bool write_attribute(hid_t file, const char *name, hid_t type, size_t count,
                            const void *values) {
  const hid_t space = count == 1 ? H5Screate(H5S_SCALAR) : flat_space(count);
  const hid_t attribute = H5Acreate2(file, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
  const bool written = H5Awrite(attribute, type, values) >= 0;
  release(space);
  return release(attribute) && written;
}

bool hdf_write_attribute(HdfFile file, const char *name, HdfKind kind, size_t count,
                         const void *values) {
  bool good;
  QUIETLY(good = write_attribute(file, name, type_of(kind), count, values));
  return good;
}

static bool read_attribute(hid_t file, const char *name, hid_t type, size_t count, void *values) {
  const hid_t attribute = H5Aopen(file, name, H5P_DEFAULT);
  const hid_t stored = H5Aget_type(attribute), space = H5Aget_space(attribute);
  const bool good = H5Tequal(stored, type) > 0 &&
                    H5Sget_simple_extent_npoints(space) == (hssize_t)count &&
                    H5Aread(attribute, type, values) >= 0;
  release(space);
  release(stored);
  release(attribute);
  return good;
}

bool hdf_read_attribute(HdfFile file, const char *name, HdfKind kind, size_t count, void *values) {
  bool good;
  QUIETLY(good = read_attribute(file, name, type_of(kind), count, values));
  return good;
}

static bool create_array(hid_t file, const char *name, hid_t type, size_t count) {
  const hid_t space = flat_space(count);
  const hid_t array = H5Dcreate2(file, name, type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
  release(space);
  return release(array);
}

bool hdf_create_array(HdfFile file, const char *name, HdfKind kind, size_t count) {
  bool good;
  QUIETLY(good = create_array(file, name, type_of(kind), count));
  return good;
}

static bool place_array(hid_t file, const char *name, hid_t type, size_t count, uint64_t *place) {
  const hid_t space = flat_space(count), creation = H5Pcreate(H5P_DATASET_CREATE);
  H5Pset_alloc_time(creation, H5D_ALLOC_TIME_EARLY);
  H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER);
  const hid_t array = H5Dcreate2(file, name, type, space, H5P_DEFAULT, creation, H5P_DEFAULT);
  *place = H5Dget_offset(array);
  release(creation);
  release(space);
  return release(array) && (count == 0 || *place != HADDR_UNDEF);
}

bool hdf_place_array(HdfFile file, const char *name, HdfKind kind, size_t count, uint64_t *place) {
  bool good;
  QUIETLY(good = place_array(file, name, type_of(kind), count, place));
  return good;
}

/* Links, filters and outside storage could make HDF5 open other files or inflate a small one. */
static bool array_size(hid_t file, const char *name, hid_t type, uint64_t bytes, size_t *count) {
  H5L_info_t link;
  if (H5Lget_info(file, name, &link, H5P_DEFAULT) < 0 || link.type != H5L_TYPE_HARD) return false;
  const hid_t array = H5Dopen2(file, name, H5P_DEFAULT), creation = H5Dget_create_plist(array);
  const bool plain = H5Pget_layout(creation) == H5D_CONTIGUOUS && !H5Pget_external_count(creation);
  const hid_t stored = H5Dget_type(array), space = plain ? H5Dget_space(array) : -1;
  hsize_t size = 0;
  const size_t item = H5Tget_size(type);
  const bool good = H5Tequal(stored, type) > 0 && H5Sget_simple_extent_ndims(space) == 1 &&
                    H5Sget_simple_extent_dims(space, &size, NULL) == 1 && size <= bytes / item &&
                    H5Dget_storage_size(array) == size * item;
  *count = good ? size : 0;
  release(space);
  release(stored);
  release(creation);
  release(array);
  return good;
}

bool hdf_array_size(HdfFile file, const char *name, HdfKind kind, uint64_t bytes, size_t *count) {
  bool good;
  *count = 0;
  QUIETLY(good = array_size(file, name, type_of(kind), bytes, count));
  return good;
}

/* Reads if `into` is not NULL; else writes. */
static bool transfer(hid_t file, const char *name, hid_t type, hsize_t first, hsize_t count,
                     void *into, const void *from) {
  const hid_t array = H5Dopen2(file, name, H5P_DEFAULT);
  const hid_t stored = H5Dget_space(array), memory = flat_space(count);
  const bool good = H5Sselect_hyperslab(stored, H5S_SELECT_SET, &first, NULL, &count, NULL) >= 0 &&
                    (into ? H5Dread(array, type, memory, stored, H5P_DEFAULT, into)
                          : H5Dwrite(array, type, memory, stored, H5P_DEFAULT, from)) >= 0;
  release(memory);
  release(stored);
  return release(array) && good;
}

bool hdf_write_range(HdfFile file, const char *name, HdfKind kind, size_t first, size_t count,
                     const void *values) {
  bool good = true;
  if (count > 0) QUIETLY(good = transfer(file, name, type_of(kind), first, count, NULL, values));
  return good;
}

bool hdf_read_range(HdfFile file, const char *name, HdfKind kind, size_t first, size_t count,
                    void *values) {
  bool good = true;
  if (count > 0) QUIETLY(good = transfer(file, name, type_of(kind), first, count, values, NULL));
  return good;
}
