/* A periodic piece must give the same flow as the whole that repeats it. */
#include "flow/flow.h"

#include <unistd.h>

enum { RINGS = 2, CELLS_AROUND = 12 };

static int node_number(int ring, int ray) {
  return 1 + ring + (RINGS + 1) * (ray % CELLS_AROUND);
}

static void write_elements(FILE *file, int cells) {
  int count = 0;
  for (int ray = 0; ray < cells; ray++) {
    const int a = node_number(0, ray), b = node_number(0, ray + 1);
    fprintf(file, "%d 3 2 9 9 %d %d %d %d\n", ++count, a, a + 1, b + 1, b);
    fprintf(file, "%d 2 2 9 9 %d %d %d\n", ++count, a + 1, a + 2, b + 2);
    fprintf(file, "%d 2 2 9 9 %d %d %d\n", ++count, a + 1, b + 2, b + 1);
    fprintf(file, "%d 1 2 1 1 %d %d\n", ++count, a, b);
    fprintf(file, "%d 1 2 1 1 %d %d\n", ++count, a + RINGS, b + RINGS);
  }
  for (int end = 0; end < 2 && cells < CELLS_AROUND; end++) {
    for (int ring = 0; ring < RINGS; ring++) {
      const int a = node_number(ring, end * cells);
      fprintf(file, "%d 1 2 %d %d %d %d\n", ++count, 2 + end, 2 + end, a, a + 1);
    }
  }
}

/* Radii 1 to 2: a ring of quadrilaterals inside one of triangles. Group 1 is both rims, and groups
 * 2 and 3 are the cuts of a sector. */
static void write_sector(FILE *file, int cells) {
  const bool whole = cells == CELLS_AROUND;
  const int rays = cells + !whole;
  fprintf(file, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n%d\n", rays * (RINGS + 1));
  for (int ray = 0; ray < rays; ray++) {
    for (int ring = 0; ring <= RINGS; ring++) {
      const double radius = 1 + (double)ring / RINGS, angle = 0.3 + 2 * M_PI * ray / CELLS_AROUND;
      fprintf(file, "%d %.17g %.17g 0\n", node_number(ring, ray), radius * cos(angle),
              radius * sin(angle));
    }
  }
  fprintf(file, "$EndNodes\n$Elements\n%d\n", 5 * cells + (whole ? 0 : 2 * RINGS));
  write_elements(file, cells);
  fputs("$EndElements\n", file);
}

static Flow run_sector(const char *text, int cells, const char *overrides, const char *method) {
  char path[] = "sector-XXXXXX";
  FILE *file = fdopen(mkstemp(path), "w");
  assert_that(file, "cannot write a mesh in the working directory");
  write_sector(file, cells);
  assert_int_equal(fclose(file), 0);
  Flow flow =
      flow_prepare(text, "%smesh.file=%s; %s; %s",
                   cells < CELLS_AROUND ? "boundary 2.type=periodic; boundary 2.partner=3; " : "",
                   path, overrides, method);
  unlink(path);
  flow_solve(&flow, 1);
  return flow;
}

#define SWIRL                                                                                      \
  "[boundary 1]\ntype = dirichlet\n[gas]\nviscosity = 0.02\n[constants]\nr = hypot(x, y)\n"        \
  "angle = atan2(y, x)\n"

/* Circular Couette flow, with speed 0.1 r + 0.5 / r. A sink takes out the heat of friction. */
TEST(a_sector_holds_circular_couette_flow) {
  static const char text[] =
      SWIRL "spin = 0.1 + 0.5 / r^2\nlevel = exp(0.005 * r^2 + 0.1 * log(r) - 0.125 / r^2)\n"
            "[exact]\nrho = level\nu = -spin * y\nv = spin * x\np = level\n"
            "[source]\nenergy = -0.02 / r^4\n[time]\nend = 0.3\n[split]\nwhere = angle < 0.8\n";
  for (int m = 0; m < METHODS; m++) {
    Flow flow = run_sector(text, 2, "space.order=4", METHOD[m]);
    expect_at_most(&flow, "error", flow_largest_error(&flow), 5e-4);
    flow_destroy(&flow);
  }
}

/* The splits put an interface on the cut of the wider sectors. */
TEST(a_sector_equals_the_whole_ring) {
  static const char text[] = SWIRL
      "phase = n * (angle - 0.3)\nout = 0.1 * sin(phase)\naround = 0.3 + 0.1 * cos(phase + r)\n"
      "[exact]\nrho = 1 + 0.1 * cos(phase)\np = 0.8 + 0.05 * sin(phase + 1)\n"
      "u = (out * x - around * y) / r\nv = (out * y + around * x) / r\n"
      "[space]\norder = 2\n[time]\nend = 0.03\nstep = 0.005\n";
  static const struct {
    int cells;
    const char *overrides;
  } sectors[] = {{1, "constants.n=12; split.where=r < 1.5"},
                 {2, "constants.n=6; split.where=sin(phase) > 0"},
                 {6, "constants.n=2; split.where=cos(phase) > 0"}};
  for (int s = 0; s < COUNT(sectors); s++) {
    for (int m = 0; m < METHODS; m++) {
      Flow piece = run_sector(text, sectors[s].cells, sectors[s].overrides, METHOD[m]);
      Flow whole = run_sector(text, CELLS_AROUND, sectors[s].overrides, METHOD[m]);
      expect_at_most(&whole, "difference", flow_largest_difference(&piece, &whole), 1e-9);
      flow_destroy(&piece);
      flow_destroy(&whole);
    }
  }
}

TEST(a_mesh_one_or_two_cells_wide_equals_a_wider_one) {
  static const char text[] =
      "[mesh]\ngenerator = box\nperiodic = x, y\n[space]\norder = 2\n[gas]\nviscosity = 0.01\n"
      "[time]\nend = 0.03\nstep = 0.005\n[split]\nwhere = mod(x + 0.01, 1) < 0.5\n"
      "[initial]\nrho = 1 + 0.1 * sin(2 * pi * (x + y) + 1)\nu = 0.3 + 0.1 * cos(2 * pi * y + 1)\n"
      "v = 0.2 + 0.1 * sin(2 * pi * x + 1)\np = 0.8 + 0.05 * cos(2 * pi * x + 2)\n";
  static const struct {
    const char *shape;
    int cells[DIM];
  } tiles[] = {{"quad", {1, 1}}, {"triangle", {1, 1}}, {"quad", {2, 1}}, {"mixed", {2, 2}}};
  for (int t = 0; t < COUNT(tiles); t++) {
    const int *cells = tiles[t].cells;
    for (int m = 0; m < METHODS; m++) {
      Flow piece = flow_run(text, "mesh.shape=%s; mesh.cells=%d,%d; %s", tiles[t].shape, cells[0],
                            cells[1], METHOD[m]);
      Flow whole = flow_run(text, "mesh.shape=%s; mesh.cells=%d,%d; mesh.x=0,3; mesh.y=0,3; %s",
                            tiles[t].shape, 3 * cells[0], 3 * cells[1], METHOD[m]);
      expect_at_most(&whole, "difference", flow_largest_difference(&piece, &whole), 1e-9);
      flow_destroy(&piece);
      flow_destroy(&whole);
    }
  }
}

FLOW_MAIN(FLOW_TEST(a_sector_holds_circular_couette_flow),
          FLOW_TEST(a_sector_equals_the_whole_ring),
          FLOW_TEST(a_mesh_one_or_two_cells_wide_equals_a_wider_one))
