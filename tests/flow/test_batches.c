/* How elements are dealt to the lanes of their batches. */
#include "dg/space.h"
#include "flow/flow.h"

static const char BOX[] = "[mesh]\ngenerator = box\nperiodic = x, y\n"
                          "[initial]\nrho = 1\nu = 0\nv = 0\np = 1\n[time]\nend = 1\n";

static const Space *explicit_space(Setup *setup) {
  SpaceInputs inputs = {.mesh = setup->mesh,
                        .problem = &setup->problem,
                        .method = setup->settings.space,
                        .threads = 1};
  inputs.method.quadrature = space_quadrature_degree(setup->mesh, &inputs.method);
  inputs.implicit = arena_take(&setup->arena, setup->mesh->element_count, sizeof(bool));
  inputs.owner = arena_take(&setup->arena, setup->mesh->element_count, sizeof(int));
  Space *space = NULL;
  StrakeError error;
  assert_int_equal(space_create(&setup->arena, &inputs, &space, &error), STRAKE_OK);
  return space;
}

/* A row is DEPTH batches. Each meets the one above lane for lane, and all but the last the next.
 * The box is square, since a flat one is ordered across its rows. */
TEST(rows_of_a_box_meet_lane_for_lane) {
  enum { DEPTH = 5, ROWS = DEPTH * LANES };
  Flow flow = flow_prepare(BOX, "mesh.cells=%d, %d", DEPTH * LANES, ROWS);
  const Space *space = explicit_space(flow.setup);
  int aligned = 0;
  for (int f = 0; f < space->face_batch_count; f++)
    aligned += space->faces[f].aligned[LEFT] && space->faces[f].aligned[RIGHT];
  assert_in_range(aligned, ROWS * (2 * DEPTH - 1), ROWS * 2 * DEPTH);
  flow_destroy(&flow);
}

TEST(every_element_has_one_lane_whatever_is_left_over) {
  for (int across = 2; across < 40; across++) {
    Flow flow = flow_prepare(BOX, "mesh.cells=%d, 7; space.order=1", across);
    const Space *space = explicit_space(flow.setup);
    int lanes = 0;
    for (int b = 0; b < space->batch_count; b++) lanes += space->batches[b].count;
    assert_int_equal(lanes, 7 * across);
    for (int e = 0; e < 7 * across; e++) {
      const Place place = space->element_place[e];
      assert_in_range(place.batch, 0, space->batch_count - 1);
      assert_int_equal(space->batches[place.batch].element[place.lane], e);
    }
    flow_destroy(&flow);
  }
}

FLOW_MAIN(FLOW_TEST(rows_of_a_box_meet_lane_for_lane),
          FLOW_TEST(every_element_has_one_lane_whatever_is_left_over))
