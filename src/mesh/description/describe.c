#include "mesh/description/describe.h"

#include "mesh/description/survey.h"
#include "mesh/geometry.h"
#include "mesh/words.h"

#include <inttypes.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { JSON_FORMAT = 1 };

/* In the order of Shape. */
#if STRAKE_DIM == 2
static const char *const SHAPE_NAMES[] = {"triangles", "quadrilaterals"};
#else
static const char *const SHAPE_NAMES[] = {"hexahedra", "prisms", "pyramids", "tetrahedra"};
#endif

static void print_extreme(FILE *out, const Mesh *mesh, const char *label, Extreme extreme) {
  double at[DIM];
  mesh_element_centre(mesh, extreme.element, at);
  fprintf(out, "  %-22s %-10.4g element %" PRId64 " at ", label, extreme.value,
          mesh->elements[extreme.element].tag);
  for (int d = 0; d < DIM; d++) fprintf(out, "%s%.4g", d ? ", " : "(", at[d]);
  fputs(")\n", out);
}

static void print_groups(FILE *out, const Mesh *mesh, int dimension) {
  const bool faces = dimension < DIM;
  int width = 0;
  for (int g = 0; g < mesh->group_count; g++) {
    const int length = (int)strlen(mesh->groups[g].name);
    if (mesh->groups[g].dimension == dimension && length > width) width = length;
  }
  if (width == 0) return;
  if (width < 22) width = 22;
  fprintf(out, "\n%-*s %6s %9s  %s\n", width + 2, faces ? "Boundaries" : "Element groups", "number",
          faces ? "faces" : "elements", faces ? AREA_WORD : VOLUME_WORD);
  for (int g = 0; g < mesh->group_count; g++) {
    const MeshGroup *group = &mesh->groups[g];
    if (group->dimension != dimension) continue;
    const GroupSurvey survey = group_survey(mesh, group);
    fprintf(out, "  %-*s %6d %9d  %.7g", width, group->name, group->number, group->count,
            survey.size);
    if (survey.interior > 0) fprintf(out, "  (%d inside the mesh)", survey.interior);
    fputc('\n', out);
  }
}

static void print_text(FILE *out, const Mesh *mesh) {
  const Survey survey = mesh_survey(mesh);
  fprintf(out, "Elements                 %d", mesh->element_count);
  for (int s = 0, listed = 0; s < SHAPES; s++)
    if (DIM == 2 || survey.shapes[s] > 0)
      fprintf(out, "%s%d %s", listed++ ? ", " : " (", survey.shapes[s], SHAPE_NAMES[s]);
  fputs(")\n", out);
  fprintf(out, "Geometric order          %d (%d elements curved)\n", mesh->geometric_order,
          survey.curved);
  fprintf(out, "Faces                    %d (%d on the boundary)\n", mesh->face_count,
          survey.boundary_faces);
  if (survey.periodic_links > 0)
    fprintf(out, "%-24s %d\n", "Periodic " BORDER_WORD " pairs", survey.periodic_links);
  fprintf(out, "%-24s %.10g\n%-24s", DIM == 2 ? "Area" : "Volume", survey.volume, "Extent");
  for (int d = 0; d < DIM; d++)
    fprintf(out, " %c %.7g to %.7g%c", "xyz"[d], component(survey.bounds.low, d),
            component(survey.bounds.high, d), d + 1 < DIM ? ',' : '\n');
  print_groups(out, mesh, DIM - 1);
  print_groups(out, mesh, DIM);
  fputs("\nQuality\n", out);
  print_extreme(out, mesh, "least thickness", survey.thinnest);
  print_extreme(out, mesh, "greatest thickness", survey.thickest);
  print_extreme(out, mesh, "greatest aspect ratio", survey.aspect_ratio);
  print_extreme(out, mesh, "least Jacobian ratio", survey.jacobian_ratio);
}

/* Names are valid UTF-8 without control characters. */
static void print_json_name(FILE *out, const char *name) {
  for (const char *c = name; *c; c++) {
    if (*c == '"' || *c == '\\') fputc('\\', out);
    fputc(*c, out);
  }
}

static void print_json_groups(FILE *out, const Mesh *mesh, int dimension) {
  fprintf(out, "  \"%s\": [", dimension < DIM ? "boundaries" : "element_groups");
  int listed = 0;
  for (int g = 0; g < mesh->group_count; g++) {
    const MeshGroup *group = &mesh->groups[g];
    if (group->dimension != dimension) continue;
    const GroupSurvey survey = group_survey(mesh, group);
    fprintf(out, "%s\n    {\"name\": \"", listed++ ? "," : "");
    print_json_name(out, group->name);
    fprintf(out, "\", \"number\": %d, ", group->number);
    if (dimension < DIM)
      fprintf(out, "\"faces\": %d, \"interior_faces\": %d, \"area\": %.16g}", group->count,
              survey.interior, survey.size);
    else
      fprintf(out, "\"elements\": %d, \"volume\": %.16g}", group->count, survey.size);
  }
  fputs(listed ? "\n  ],\n" : "],\n", out);
}

static void print_json(FILE *out, const Mesh *mesh) {
  const Survey survey = mesh_survey(mesh);
  const struct {
    const char *key;
    double value;
  } figures[] = {{"curved_elements", survey.curved},
                 {"geometric_order", mesh->geometric_order},
                 {"faces", mesh->face_count},
                 {"boundary_faces", survey.boundary_faces},
                 {"periodic_links", survey.periodic_links},
                 {"volume", survey.volume}};
  fprintf(out, "{\n  \"format\": %d,\n  \"dimension\": %d,\n  \"elements\": %d,\n", JSON_FORMAT,
          DIM, mesh->element_count);
  for (int s = 0; s < SHAPES; s++)
    fprintf(out, "  \"%s\": %d,\n", SHAPE_NAMES[s], survey.shapes[s]);
  for (size_t f = 0; f < sizeof figures / sizeof *figures; f++)
    fprintf(out, "  \"%s\": %.16g,\n", figures[f].key, figures[f].value);
  fputs("  \"bounds\": [", out);
  for (int d = 0; d < DIM; d++)
    fprintf(out, "[%.16g, %.16g]%s", component(survey.bounds.low, d),
            component(survey.bounds.high, d), d + 1 < DIM ? ", " : "],\n");
  print_json_groups(out, mesh, DIM - 1);
  print_json_groups(out, mesh, DIM);
  fprintf(out,
          "  \"quality\": {\"min_thickness\": %.6g, \"max_thickness\": %.6g, "
          "\"max_aspect_ratio\": %.6g, \"min_jacobian_ratio\": %.6g}\n}\n",
          survey.thinnest.value, survey.thickest.value, survey.aspect_ratio.value,
          survey.jacobian_ratio.value);
}

static StrakeStatus capture(void (*print)(FILE *, const Mesh *), const Mesh *mesh, char **text,
                            StrakeError *error) {
  *text = NULL;
  locale_t plain = newlocale(LC_ALL_MASK, "C", NULL);
  REQUIRE(plain, error, STRAKE_FAILURE, "out of memory");
  size_t size;
  FILE *out = open_memstream(text, &size);
  bool written = false;
  if (out) {
    locale_t before = uselocale(plain);
    print(out, mesh);
    uselocale(before);
    written = !ferror(out);
    written = fclose(out) == 0 && written;
  }
  freelocale(plain);
  if (written) return STRAKE_OK;
  free(*text);
  *text = NULL;
  return FAIL(error, STRAKE_FAILURE, "out of memory");
}

StrakeStatus mesh_describe_text(const Mesh *mesh, char **text, StrakeError *error) {
  return capture(print_text, mesh, text, error);
}

StrakeStatus mesh_describe_json(const Mesh *mesh, char **text, StrakeError *error) {
  return capture(print_json, mesh, text, error);
}
