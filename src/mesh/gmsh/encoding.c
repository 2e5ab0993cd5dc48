#include "mesh/gmsh/gmsh.h"

#include <string.h>

static char *put_utf8(char *to, uint32_t code) {
  static const unsigned char LEAD[] = {0, 0xC0, 0xE0, 0xF0};
  const int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  *to++ = (char)(LEAD[more] | code >> (6 * more));
  for (int n = more - 1; n >= 0; n--) *to++ = (char)(0x80 | (code >> (6 * n) & 0x3F));
  return to;
}

static bool starts_with(const char *bytes, size_t size, const char *mark, size_t length) {
  return size >= length && memcmp(bytes, mark, length) == 0;
}

StrakeStatus decode_text(Arena *arena, const char **bytes, size_t *size, StrakeError *error) {
  const bool little =
      starts_with(*bytes, *size, "\xFF\xFE", 2) || starts_with(*bytes, *size, "$\0", 2);
  const bool big =
      starts_with(*bytes, *size, "\xFE\xFF", 2) || starts_with(*bytes, *size, "\0$", 2);
  if (little || big) {
    const unsigned char *from = (const unsigned char *)*bytes;
    char *text;
    ALLOCATE(arena, text, *size / 2 * 3, error);
    char *to = text;
    uint32_t high = 0;
    for (size_t i = 0; i + 1 < *size; i += 2) {
      const uint32_t unit = from[i + big] | (uint32_t)from[i + little] << 8;
      if (unit >> 10 == 0x37 && high)
        to = put_utf8(to, 0x10000 + ((high & 0x3FF) << 10 | (unit & 0x3FF)));
      else if (unit >> 10 != 0x36)
        to = put_utf8(to, unit);
      high = unit >> 10 == 0x36 ? unit : 0;
    }
    *bytes = text;
    *size = (size_t)(to - text);
  }
  while (starts_with(*bytes, *size, "\xEF\xBB\xBF", 3)) {
    *bytes += 3;
    *size -= 3;
  }
  return STRAKE_OK;
}

/* The length of the UTF-8 character that starts here, or 0 if it is none. */
static size_t utf8_length(const unsigned char *at, size_t room) {
  static const uint32_t LEAST[] = {0, 0, 0x80, 0x800, 0x10000};
  if (*at < 0xC0 || *at > 0xF4) return *at < 0x80;
  const size_t length = 2 + (*at >= 0xE0) + (*at >= 0xF0);
  uint32_t code = *at & (0x7FU >> length);
  for (size_t i = 1; i < length; i++) {
    if (i >= room || at[i] >> 6 != 2) return 0;
    code = code << 6 | (at[i] & 0x3F);
  }
  return code >= LEAST[length] && code <= 0x10FFFF && code >> 11 != 0x1B ? length : 0;
}

char *decode_name(Arena *arena, const char *bytes, size_t size) {
  const unsigned char *from = (const unsigned char *)bytes;
  char *name = arena_take(arena, 2 * size + 1, 1), *to = name;
  for (size_t i = 0; name && i < size;) {
    const size_t length = utf8_length(from + i, size - i);
    if (length > 1) {
      to = mempcpy(to, from + i, length);
      i += length;
    } else {
      to = put_utf8(to, from[i] < ' ' ? ' ' : from[i]);
      i++;
    }
  }
  return name;
}

StrakeStatus refuse_other_format(const char *bytes, size_t size, StrakeError *error) {
  static const char CONVERT[] = "convert it to Gmsh's format, for example with Gmsh or meshio";
  static const struct {
    const char *mark;
    size_t within; /* bytes from the start; 0: at the very start */
    const char *kind, *mend;
  } FORMATS[] = {
      {"\x1F\x8B", 0, "compressed with gzip", "unpack it"},
      {"PK\x03\x04", 0, "a zip archive", "unpack it"},
      {"BZh", 0, "compressed with bzip2", "unpack it"},
      {"\xFD\x37zXZ", 0, "compressed with xz", "unpack it"},
      {"version https://git-lfs", 0, "a Git LFS pointer", "run `git lfs pull`"},
      {"$NOD", 0, "in the old MSH 1 format", "save it again with `gmsh -format msh41`"},
      {"\x89HDF", 0, "an HDF5 file (CGNS, MED or PyFR)", CONVERT},
      {"CDF", 0, "an Exodus file", CONVERT},
      {"ADF Database", 64, "a CGNS file", CONVERT},
      {"# vtk", 0, "a VTK file", CONVERT},
      {"<VTKFile", 1024, "a VTK file", CONVERT},
      {"NDIME", 4096, "an SU2 mesh", CONVERT},
      {"FoamFile", 4096, "an OpenFOAM file", CONVERT},
      {"GAMBIT", 1024, "a Gambit neutral file", CONVERT},
      {"MeshVersionFormatted", 1024, "a Medit mesh", CONVERT},
      {"*Heading", 1024, "an Abaqus file", CONVERT},
      {"solid", 0, "an STL file", "mesh the space that the fluid fills with Gmsh"},
      {"ISO-10303", 0, "a STEP geometry", "mesh it with `gmsh -2` or `gmsh -3`"},
      {"(", 0, "an ANSYS Fluent mesh", CONVERT},
      {"Point(", 4096, "a Gmsh geometry script", "mesh it with `gmsh -2` or `gmsh -3`"},
      {"SetFactory", 4096, "a Gmsh geometry script", "mesh it with `gmsh -2` or `gmsh -3`"},
      {"<html", 1024, "a web page", "download the raw file"},
  };
  REQUIRE(size > 0, error, STRAKE_BAD_INPUT, "the file is empty; export the mesh again");
  for (size_t f = 0; f < sizeof FORMATS / sizeof *FORMATS; f++) {
    const size_t length = strlen(FORMATS[f].mark), reach = FORMATS[f].within + length;
    REQUIRE(!memmem(bytes, reach < size ? reach : size, FORMATS[f].mark, length), error,
            STRAKE_BAD_INPUT,
            "this is not a mesh in Gmsh's MSH 2 or 4 format: it seems to be %s; %s",
            FORMATS[f].kind, FORMATS[f].mend);
  }
  return FAIL(error, STRAKE_BAD_INPUT,
              "this is not a mesh in Gmsh's MSH 2 or 4 format: it has no $MeshFormat section; %s",
              CONVERT);
}
