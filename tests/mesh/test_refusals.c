#include "mesh/support.h"

#include "element/lattice.h"
#include "mesh/assembly/stages.h"

#include <sys/resource.h>

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define UNDER_ADDRESS_SANITIZER
#endif
#elif defined(__SANITIZE_ADDRESS__)
#define UNDER_ADDRESS_SANITIZER
#endif

typedef struct {
  const char *text, *words;
} Refusal;

static void assert_refused(const Refusal *refusals, size_t count, double scale) {
  for (size_t r = 0; r < count; r++) {
    StrakeError error;
    Mesh *mesh;
    assert_that(parse(refusals[r].text, scale, &mesh, &error) == STRAKE_BAD_INPUT,
                "not refused with \"%s\"", refusals[r].words);
    assert_that(strstr(error.message, refusals[r].words), "\"%s\" lacks \"%s\"", error.message,
                refusals[r].words);
    assert_null(mesh);
  }
}

TEST(bad_files_are_refused_by_cause) {
  static const Refusal REFUSALS[] = {
      {"", "empty"},
      {"# vtk DataFile Version 2.0\n", "VTK"},
      {"% comment\nNDIME= 2\n", "SU2"},
      {"Point(1) = {0, 0, 0};\n", "geometry script"},
      {"\x1F\x8B\x08", "gzip"},
      {"$NOD\n0\n$ENDNOD\n", "MSH 1"},
      {"words\n", "no $MeshFormat"},
      {"$MeshFormat\n3 0 8\n$EndMeshFormat\n", "version 3"},
      {FORMAT SQUARE_NODES ELEMENTS("1\n1 4 0 1 2 3 4"), "3D mesh"},
      {FORMAT NODES("4\n1 0 0 0\n2 1 0 0\n3 1 0 1\n4 0 0 1") SQUARE_CELL, "surface in 3D"},
      {FORMAT SQUARE_NODES ELEMENTS("1\n1 1 0 1 2"), "Physical Surface"},
      {FORMAT SQUARE_NODES ELEMENTS("1\n1 42 0 1 2"), "order is above 5"},
      {FORMAT SQUARE_NODES ELEMENTS("1\n1 20 0 1 2"), "SecondOrderIncomplete"},
      {FORMAT SQUARE_NODES ELEMENTS("1\n7 2 0 1 2 9"), "line 13: element 7 uses node 9"},
      {FORMAT NODES("1\n1 0,5 0 0"),
       "line 6: expected a number but found \"0,5\"; write a decimal"},
      {FORMAT NODES("1\n1 nan 0 0"), "finite"},
      {FORMAT NODES("2\n1 0 0 0\n1 1 0 0"), "node 1 is given twice"},
      {FORMAT NODES("1\n1 0 0 0\n2 1 0 0"), "more than its header counts"},
      {FORMAT NODES("2\n1 0 0 0"), "cut short"},
      {FORMAT SQUARE_NODES "$Elements\n1\n1 3 0 1 2 3 4", "no $EndElements"},
  };
  assert_refused(REFUSALS, sizeof REFUSALS / sizeof *REFUSALS, 1);
  StrakeError error;
  Mesh *mesh;
  assert_fails(mesh_read_gmsh(SAMPLES "absent", 1, &mesh, &error), STRAKE_BAD_INPUT,
               "absent: cannot");
  assert_fails(mesh_read_gmsh(SAMPLES, 1, &mesh, &error), STRAKE_BAD_INPUT, "folder");
}

#define TWO_CELLS(nodes)                                                                           \
  FORMAT NODES("8\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n" nodes)                                    \
      ELEMENTS("2\n1 3 0 1 2 3 4\n2 3 0 5 6 7 8")

TEST(bad_geometry_is_refused_at_any_scale) {
  static const Refusal REFUSALS[] = {
      /* The hub of a fan lies outside its square: turning that triangle alone would hide it. */
      {FORMAT NODES("5\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 .5 -.1 0")
           ELEMENTS("4\n11 2 0 2 1 5\n12 2 0 2 3 5\n13 2 0 3 4 5\n14 2 0 4 1 5"),
       "element 11 is folded"},
      {FORMAT NODES("4\n1 0 0 0\n2 1 0 0\n3 .4 .4 0\n4 0 1 0") SQUARE_CELL, "element 1 is folded"},
      {FORMAT SQUARE_NODES ELEMENTS("1\n1 3 0 1 2 4 3"), "folded"},
      {FORMAT SQUARE_NODES ELEMENTS("1\n1 3 0 1 2 3 3"), "degenerate"},
      {FORMAT NODES("3\n1 0 0 0\n2 1 0 0\n3 2 0 0") ELEMENTS("1\n1 2 0 1 2 3"), "degenerate"},
      {FORMAT NODES("5\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 0 -1 0")
           ELEMENTS("3\n1 2 0 1 2 3\n2 2 0 1 2 4\n3 2 0 2 1 5"),
       "share one side"},
      {FORMAT NODES("8\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 2 0 0\n6 2 .5 0\n7 2 1 0\n8 1 .5 0")
           ELEMENTS("3\n1 3 0 1 2 3 4\n2 3 0 2 5 6 8\n3 3 0 8 6 7 3"),
       "hanging node"},
      {TWO_CELLS("5 1 0 0\n6 2 0 0\n7 2 1 0\n8 1 1 0"), "duplicate nodes"},
      {TWO_CELLS("5 0 0 0\n6 1 0 0\n7 1 1 0\n8 0 1 0"), "overlap"},
      {TWO_CELLS("5 .4 .4 0\n6 .6 .4 0\n7 .6 .6 0\n8 .4 .6 0"), "overlap"},
      {TWO_CELLS("5 .2 -1 0\n6 .3 -1 0\n7 .3 9 0\n8 .2 9 0"), "overlap"},
      {FORMAT NODES("7\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 .5 0 0\n6 1 .5 0\n7 .45 .55 0")
           ELEMENTS("2\n1 9 0 1 2 3 5 6 7\n2 2 0 1 3 4"),
       "differently"},
  };
  for (int power = -12; power <= 12; power += 12)
    assert_refused(REFUSALS, sizeof REFUSALS / sizeof *REFUSALS, pow(10, power));
}

TEST(thin_cells_and_thin_walls_are_accepted) {
  static const char *const TEXTS[] = {
      FORMAT NODES("4\n1 0 0 0\n2 1 0 0\n3 1.5 1e-9 0\n4 .5 1e-9 0")
          ELEMENTS("2\n1 2 0 1 2 4\n2 2 0 2 3 4"),
      FORMAT NODES("4\n1 0 0 0\n2 1 0 0\n3 .5000001 .5 0\n4 0 1 0") SQUARE_CELL,
      FORMAT NODES("8\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 1 0 0\n6 2 0 0\n7 2 1 0\n8 1 1 0")
          ELEMENTS("4\n1 3 0 1 2 3 4\n2 3 0 5 6 7 8\n3 1 1 1 2 3\n4 1 1 1 5 8"),
  };
  for (size_t t = 0; t < sizeof TEXTS / sizeof *TEXTS; t++) mesh_destroy(parsed(TEXTS[t]));
}

/* The map (r, ((r - a)^2 + (s - b)^2 / 3 + least) (s - b)) has the Jacobian
 * (r - a)^2 + (s - b)^2 + least, whose small dip no lattice of samples would find. */
TEST(a_jacobian_that_dips_anywhere_is_found) {
  uint64_t seed = 1;
  for (int trial = 0; trial < 60; trial++) {
    double nodes[MAX_ELEMENT_NODES][DIM];
    MeshElement cell = {.shape = trial % 2, .order = 3 + trial % 3};
    const Mesh mesh = {.element_count = 1, .elements = &cell, .nodes = nodes};
    const Coordinates dip = {-0.5 + 0.45 * random_signed(&seed),
                             -0.5 + 0.45 * random_signed(&seed)};
    for (int sign = -1; sign <= 1; sign += 2) {
      for (int n = 0; n < shape_modes(cell.shape, cell.order); n++) {
        lattice_point(cell.shape, cell.order, n, nodes[n]);
        const Coordinates from = minus(vector_load(nodes[n]), dip);
        nodes[n][1] = (from.x * from.x + from.y * from.y / 3 + sign * 1e-8) * from.y;
      }
      assert_int_equal(mesh_check_element(&mesh, 0, NULL), sign > 0 ? STRAKE_OK : STRAKE_BAD_INPUT);
    }
  }
}

TEST(huge_headers_are_refused_under_a_memory_cap) {
  static const Refusal REFUSALS[] = {
      {FORMAT "$Nodes\n1000000000000\n1 0 0 0\n", "1000000000000 nodes, outside the limit"},
      {"$MeshFormat\n4.1 0 8\n$EndMeshFormat\n" NODES("1 1000000000000 1 1000000000000"), "limit"},
      {FORMAT NODES("400000000\n1 0 0 0"), "no room"},
      {FORMAT SQUARE_NODES ELEMENTS("1000000000000"), "limit"},
  };
  struct rlimit before;
  assert_int_equal(getrlimit(RLIMIT_AS, &before), 0);
#ifndef UNDER_ADDRESS_SANITIZER /* which reserves terabytes of addresses */
  assert_int_equal(setrlimit(RLIMIT_AS, &(struct rlimit){1000000000, before.rlim_max}), 0);
#endif
  assert_refused(REFUSALS, sizeof REFUSALS / sizeof *REFUSALS, 1);
  assert_int_equal(setrlimit(RLIMIT_AS, &before), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(bad_files_are_refused_by_cause),
      cmocka_unit_test(bad_geometry_is_refused_at_any_scale),
      cmocka_unit_test(thin_cells_and_thin_walls_are_accepted),
      cmocka_unit_test(a_jacobian_that_dips_anywhere_is_found),
      cmocka_unit_test(huge_headers_are_refused_under_a_memory_cap),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
