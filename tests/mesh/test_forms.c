/* Every ordinary form of file gives the same mesh as a clean one. */
#include "mesh/support.h"

#include "mesh/description/describe.h"

static void assert_unit_square(Mesh *mesh, int elements) {
  assert_int_equal(mesh->element_count, elements);
  assert_near(mesh_volume(mesh), 1, 1e-14);
  assert_int_equal(open_faces(mesh), 4);
  mesh_destroy(mesh);
}

TEST(every_version_and_order_gives_one_strip) {
  static const struct {
    const char *path;
    int order;
  } FILES[] = {{SAMPLES "strip-22-text.msh", 5},        {SAMPLES "strip-22-binary.msh", 4},
               {SAMPLES "strip-22-parametric.msh", 2},  {SAMPLES "strip-40-text.msh", 3},
               {SAMPLES "strip-41-text.msh", 1},        {SAMPLES "strip-41-binary.msh", 3},
               {SAMPLES "strip-41-eight-nodes.msh", 2}, {SAMPLES "strip-41-partitioned.msh", 1}};
  for (size_t f = 0; f < sizeof FILES / sizeof *FILES; f++) {
    StrakeError error;
    Mesh *mesh = read_mesh(FILES[f].path);
    assert_int_equal(mesh->element_count, 6);
    assert_int_equal(mesh->geometric_order, FILES[f].order);
    for (int e = 0; e < 6; e++) assert_int_equal(mesh->elements[e].order, 1);
    assert_near(mesh_volume(mesh), 2, 1e-11);
    assert_int_equal(group_size(mesh, "lower wall"), 2);
    assert_int_equal(group_size(mesh, "ends"), 4);
    assert_int_equal(group_size(mesh, "3"), 2);
    assert_int_equal(group_size(mesh, "cut"), 2);
    assert_int_equal(group_size(mesh, "unnamed"), 2);
    assert_int_equal(group_size(mesh, "all"), 6);
    assert_int_equal(group_size(mesh, "quadrilaterals"), 2);
    assert_ok(mesh_join_as_filed(mesh, NULL, &error));
    assert_int_equal(open_faces(mesh), 4);
    assert_int_equal(group_size(mesh, "ends"), 2);
    assert_sound(mesh, 1e-14);
    mesh_destroy(mesh);
  }
}

TEST(odd_text_gives_the_unit_square) {
  static const char *const TEXTS[] = {
      "\xEF\xBB\xBF" FORMAT SQUARE_NODES SQUARE_CELL,
      SQUARE_CELL "$Comments\n$Nodes is next\n$EndComments\n" SQUARE_NODES "\n\n" FORMAT,
      "$MeshFormat\r\n2.2 0 8\r\n$EndMeshFormat\r\n$Nodes\r\n4\r\n1 0 0 0\r\n2 1 0 0\r\n3 1 1 0\r\n"
      "4 0 1 0\r\n$EndNodes\r\n$Elements\r\n1\r\n1 3 0 1 2 3 4\r\n$EndElements",
      FORMAT NODES("4\n9000000000 0 0 0\n7 1 0 0\n0 1 1 0\n500 0 1 0")
          ELEMENTS("1\n8 3 0 9000000000 7 0 500"),
      FORMAT NODES("2\n1 0 0 0\n2 1 0 0") NODES("3\n2 1 0 0\n3 1 1 0\n4 0 1 0") SQUARE_CELL,
      FORMAT NODES("5\n1 0 0 -10\n2 1 0 -10\n3 1 1 -10\n4 0 1 -10\n5 0 0 3") SQUARE_CELL,
      FORMAT NODES(" 4\n1\t-0. .0 0\n+2 1.0D+00 0 0 \n3 10e-1 +1 0\n4 0 1E0 0") SQUARE_CELL,
      FORMAT SQUARE_NODES ELEMENTS("2\n1 15 2 1 1 1\n1 3 5 1 1 2 1 -2 4 3 2 1"),
      "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n" NODES(
          "1 4 1 4\n2 1 0 4\n1\n2\n3\n4\n0 0 0\n1 0 0\n1 1 0\n0 1 0")
          ELEMENTS("1 1 1 1\n2 1 3 1\n1 1 2 3 4"),
  };
  for (size_t t = 0; t < sizeof TEXTS / sizeof *TEXTS; t++) assert_unit_square(parsed(TEXTS[t]), 1);
  assert_unit_square(parsed(FORMAT SQUARE_NODES ELEMENTS("2\n1 2 0 1 2 3\n1 2 0 1 4 3")), 2);
}

TEST(utf16_is_read) {
  static const char TEXT[] = FORMAT SQUARE_NODES SQUARE_CELL;
  for (size_t big = 0; big < 2; big++) {
    char wide[2 * sizeof TEXT] = {0};
    wide[big] = '\xFF';
    wide[1 - big] = '\xFE';
    for (size_t i = 0; TEXT[i]; i++) wide[2 + 2 * i + big] = TEXT[i];
    StrakeError error;
    Mesh *mesh;
    assert_ok(gmsh_parse(wide, sizeof wide, 1, &mesh, &error));
    assert_unit_square(mesh, 1);
  }
}

/* Writes numbers big-endian: each letter of `layout` is an int, a long or a double. */
static void put_binary(FILE *out, const char *layout, const double *values) {
  for (; *layout; layout++, values++) {
    uint64_t bits = (uint64_t)(int64_t)*values;
    if (*layout == 'd') memcpy(&bits, values, sizeof bits);
    for (int byte = *layout == 'i' ? 3 : 7; byte >= 0; byte--)
      fputc((int)(bits >> 8 * byte & 0xFF), out);
  }
}

TEST(big_endian_binary_40_is_read) {
  char *bytes;
  size_t size;
  FILE *out = open_memstream(&bytes, &size);
  fputs("$MeshFormat\n4 1 8\n", out);
  put_binary(out, "i", (double[]){1});
  fputs("\n$EndMeshFormat\n$Entities\n", out);
  put_binary(out, "lllliddddddlil", (double[]){0, 0, 1, 0, 5, 0, 0, 0, 1, 1, 0, 1, 9, 0});
  fputs("\n$EndEntities\n$Nodes\n", out);
  put_binary(out, "lliiil", (double[]){1, 4, 5, 2, 0, 4});
  put_binary(out, "idddidddidddiddd", (double[]){1, 0, 0, 0, 2, 1, 0, 0, 3, 1, 1, 0, 4, 0, 1, 0});
  fputs("\n$EndNodes\n$Elements\n", out);
  put_binary(out, "lliiiliiiii", (double[]){1, 1, 5, 2, 3, 1, 1, 1, 2, 3, 4});
  fputs("\n$EndElements\n", out);
  fclose(out);
  StrakeError error;
  Mesh *mesh;
  assert_ok(gmsh_parse(bytes, size, 1, &mesh, &error));
  assert_int_equal(group_size(mesh, "9"), 1);
  assert_unit_square(mesh, 1);
  free(bytes);
}

/* A parabola of height 0.3 on a side of length 1 adds an area of 0.2. */
TEST(a_curved_eight_node_cell_has_its_area) {
  Mesh *mesh = parsed(FORMAT NODES("8\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 .5 -.3 0\n6 1 .5 0\n"
                                   "7 .5 1 0\n8 0 .5 0") ELEMENTS("1\n1 16 0 1 2 3 4 5 6 7 8"));
  double centre[DIM];
  mesh_element_centre(mesh, 0, centre);
  assert_near(mesh_volume(mesh), 1.2, 1e-14);
  assert_near(centre[1], 0.35, 1e-15);
  mesh_destroy(mesh);
}

TEST(lowering_an_element_opens_no_gap) {
  Mesh *mesh = parsed(FORMAT NODES("9\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 .5 -.1 0\n6 1 .5 0\n"
                                   "7 .50000000002 .49999999997 0\n8 .5 1 0\n9 0 .5 0")
                          ELEMENTS("2\n1 9 0 1 2 3 5 6 7\n2 9 0 1 3 4 7 8 9"));
  assert_int_equal(mesh->elements[0].order, 2);
  assert_true(mesh->elements[1].affine);
  mesh_destroy(mesh);
}

TEST(groups_keep_their_names_and_are_described) {
  Mesh *mesh = parsed(
      FORMAT NAMES("4\n1 1 \"wall\"\n1 2 \"wall\"\n1 3 \"d\xE9"
                   "but \"a\"\\\"\n2 1 bare name")
          SQUARE_NODES ELEMENTS("4\n1 1 1 1 1 2\n2 1 1 2 3 2\n3 1 1 3 3 4\n4 3 1 1 1 2 3 4"));
  assert_int_equal(mesh->group_count, 5);
  assert_string_equal(mesh->groups[1].name, "wall");
  assert_int_equal(group_size(mesh, "bare name"), 1);
  assert_int_equal(group_size(mesh, "unnamed"), 1);
  StrakeError error;
  char *text;
  assert_ok(mesh_describe_json(mesh, &text, &error));
  assert_non_null(strstr(text, "{\"name\": \"d\xC3\xA9"
                               "but \\\"a\\\"\\\\\", \"number\": 3, "
                               "\"faces\": 1, \"interior_faces\": 0, \"area\": 1}"));
  assert_non_null(strstr(text, "\"quadrilaterals\": 1,"));
  assert_non_null(strstr(text, "\"volume\": 1,"));
  assert_non_null(strstr(text, "\"max_aspect_ratio\": 1,"));
  free(text);
  assert_ok(mesh_describe_text(mesh, &text, &error));
  assert_non_null(strstr(text, "1 (0 triangles, 1 quadrilaterals)"));
  assert_non_null(strstr(text, "bare name"));
  free(text);
  mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_version_and_order_gives_one_strip),
      cmocka_unit_test(odd_text_gives_the_unit_square),
      cmocka_unit_test(utf16_is_read),
      cmocka_unit_test(big_endian_binary_40_is_read),
      cmocka_unit_test(a_curved_eight_node_cell_has_its_area),
      cmocka_unit_test(lowering_an_element_opens_no_gap),
      cmocka_unit_test(groups_keep_their_names_and_are_described),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
