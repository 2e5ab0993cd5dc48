/* The file is mapped, so a wrong one is refused before it costs memory. */
#include "mesh/file_dimension.h"
#include "mesh/gmsh/gmsh.h"
#include "mesh/sources.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_FILE_GIGABYTES = 32 };

typedef struct {
  void *bytes;
  size_t size;
} Mapping;

static StrakeStatus map_open_file(int file, Mapping *mapping, StrakeError *error) {
  struct stat facts;
  REQUIRE(file >= 0 && fstat(file, &facts) == 0, error, STRAKE_BAD_INPUT,
          "cannot open the mesh: %s; check the path", strerror(errno));
  REQUIRE(S_ISREG(facts.st_mode), error, STRAKE_BAD_INPUT,
          "this is %s; give the path of a .msh file",
          S_ISDIR(facts.st_mode) ? "a folder" : "not an ordinary file");
  REQUIRE(facts.st_size <= (off_t)MAX_FILE_GIGABYTES << 30, error, STRAKE_BAD_INPUT,
          "the file passes the limit of %d GiB; use a smaller mesh", MAX_FILE_GIGABYTES);
  mapping->size = (size_t)facts.st_size;
  if (mapping->size == 0) return refuse_other_format("", 0, error);
  mapping->bytes = mmap(NULL, mapping->size, PROT_READ, MAP_PRIVATE, file, 0);
  REQUIRE(mapping->bytes != MAP_FAILED, error, STRAKE_FAILURE,
          "cannot map the file's %zu bytes: %s", mapping->size, strerror(errno));
  return STRAKE_OK;
}

static StrakeStatus map_file(const char *path, Mapping *mapping, StrakeError *error) {
  *mapping = (Mapping){0};
  const int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  const StrakeStatus status = map_open_file(file, mapping, error);
  if (file >= 0) close(file);
  return status;
}

static StrakeStatus read_file(const char *path, double scale, Mesh **mesh, StrakeError *error) {
  REQUIRE(scale > 0 && isfinite(scale), error, STRAKE_BAD_INPUT,
          "the scale is %g; it must be positive", scale);
  Mapping mapping;
  TRY(map_file(path, &mapping, error));
  const StrakeStatus status = gmsh_parse(mapping.bytes, mapping.size, scale, mesh, error);
  munmap(mapping.bytes, mapping.size);
  return status;
}

StrakeStatus mesh_read_gmsh(const char *path, double scale, Mesh **mesh, StrakeError *error) {
  *mesh = NULL;
  const StrakeStatus status = read_file(path, scale, mesh, error);
  if (status != STRAKE_OK) error_prefix(error, "%s", path);
  return status;
}

int mesh_file_dimension(const char *path) {
  Mapping mapping;
  if (map_file(path, &mapping, NULL) != STRAKE_OK) return 2;
  const int dimension = gmsh_dimension(mapping.bytes, mapping.size);
  munmap(mapping.bytes, mapping.size);
  return dimension;
}
