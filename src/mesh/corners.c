#include "mesh/chains.h"

#define DEGREES(angle) ((angle)*M_PI / 180)

/* A lesser turn is no corner, and a greater one that juts into the fluid is an edge. */
static const double FLAT = DEGREES(0.1), EDGE = DEGREES(20);

/* Corners stand for a curve when enough of them in a row turn gently the same way. */
typedef struct {
  int least_corners;
  double sharpest;
  bool split_sides; /* several faces may lie between two corners */
} FacetRule;

/* Ramps and chamfers have long sides too, so a polygon with those needs more evidence. */
static const FacetRule FACET_RULES[] = {{3, DEGREES(61), false}, {6, DEGREES(31), true}};

static void mark_facets(const Chain *chain, FacetRule rule) {
  const int end = chain->closed ? 2 * chain->count : chain->count; /* a row may pass the start */
  int row = 0, unmarked = 0;
  double last = 0;
  for (int i = 0; i < end; i++) {
    const Joint *joint = &chain->joints[i % chain->count];
    const bool flat = fabs(joint->corner) < FLAT;
    const bool sharp = fabs(joint->corner) > rule.sharpest;
    if (fabs(joint->bend) > FLAT || sharp || (flat ? !rule.split_sides : joint->corner * last < 0))
      row = 0;
    if (flat || sharp) continue;
    last = joint->corner;
    if (row++ == 0) unmarked = i;
    while (row >= rule.least_corners && unmarked <= i)
      chain->joints[unmarked++ % chain->count].facet = true;
  }
}

ChainForm describe_chain(const Chain *chain, const int *part, BoundaryShape *shapes) {
  for (size_t r = 0; r < sizeof FACET_RULES / sizeof *FACET_RULES; r++)
    mark_facets(chain, FACET_RULES[r]);
  ChainForm form = {0};
  double turn = 0;
  for (const Joint *joint = chain->joints; joint < chain->joints + chain->count; joint++) {
    turn += joint->bend + joint->corner;
    /* The tip of a thin plate turns right round, to either side. */
    form.has_edge |= !joint->facet && (joint->corner < -EDGE || joint->corner > M_PI - FLAT);
    BoundaryShape *shape = &shapes[part[joint->face]];
    /* Of equal corners the first stands, whatever the round-off. */
    if (!joint->facet || fabs(joint->corner) <= shape->facet_angle + 1e-9) continue;
    shape->facet_angle = fabs(joint->corner);
    vector_store(joint->at, shape->facet_at);
  }
  form.rounds_body = chain->closed && turn < -M_PI;
  return form;
}

StrakeStatus mesh_find_corners(const Mesh *mesh, const int *part, BoundaryShape *shapes,
                               StrakeError *error) {
  Arena scratch = {0};
  const StrakeStatus status = follow_chains(&scratch, mesh, part, shapes, error);
  arena_release(&scratch);
  return status;
}
