#include "mesh/corners.h"

#include "mesh/outline.h"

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

/* A face, and the vertex at its end. Turns are positive towards the fluid. */
typedef struct {
  int face;
  double bend, corner;
  bool facet;
} Joint;

typedef struct {
  Joint *joints;
  int count;
  bool closed;
} Chain;

static void measure_turns(const Mesh *mesh, const Chain *chain) {
  for (int i = 0; i < chain->count; i++) {
    Joint *joint = &chain->joints[i];
    const Curve here = face_curve(mesh, joint->face, 0);
    const Curve next = face_curve(mesh, chain->joints[(i + 1) % chain->count].face, 0);
    const Coordinates leaving = curve_tangent(&here, 1), middle = curve_tangent(&here, 0);
    joint->bend = angle_between(curve_tangent(&here, -1), middle) + angle_between(middle, leaving);
    if (chain->closed || i + 1 < chain->count)
      joint->corner = angle_between(leaving, curve_tangent(&next, -1));
  }
}

static void mark_facets(const Chain *chain, FacetRule rule) {
  const int end = chain->closed ? 2 * chain->count : chain->count; /* a row may pass the start */
  int row = 0, unmarked = 0;
  double last = 0;
  for (int i = 0; i < end; i++) {
    const Joint *joint = &chain->joints[i % chain->count];
    const bool flat = fabs(joint->corner)<FLAT, sharp = fabs(joint->corner)> rule.sharpest;
    if (fabs(joint->bend) > FLAT || sharp || (flat ? !rule.split_sides : joint->corner * last < 0))
      row = 0;
    if (flat || sharp) continue;
    last = joint->corner;
    if (row++ == 0) unmarked = i;
    while (row >= rule.least_corners && unmarked <= i)
      chain->joints[unmarked++ % chain->count].facet = true;
  }
}

static bool is_smooth_body(const Chain *chain) {
  double turn = 0;
  for (const Joint *joint = chain->joints; joint < chain->joints + chain->count; joint++) {
    /* The tip of a thin plate turns right round, to either side. */
    if (!joint->facet && (joint->corner < -EDGE || joint->corner > M_PI - FLAT)) return false;
    turn += joint->bend + joint->corner;
  }
  return chain->closed && turn < 0;
}

static void describe_chain(const Mesh *mesh, const Chain *chain, const int *part,
                           BoundaryShape *shapes) {
  measure_turns(mesh, chain);
  for (size_t r = 0; r < sizeof FACET_RULES / sizeof *FACET_RULES; r++)
    mark_facets(chain, FACET_RULES[r]);
  const bool smooth_body = is_smooth_body(chain);
  for (const Joint *joint = chain->joints; joint < chain->joints + chain->count; joint++) {
    BoundaryShape *shape = &shapes[part[joint->face]];
    shape->on_smooth_body |= smooth_body;
    /* Of equal corners the first stands, whatever the round-off. */
    if (!joint->facet || fabs(joint->corner) <= shape->facet_angle + 1e-9) continue;
    const Curve curve = face_curve(mesh, joint->face, 0);
    shape->facet_angle = fabs(joint->corner);
    vector_store(curve.node[curve.order], shape->facet_at);
  }
}

static StrakeStatus follow_chains(Arena *scratch, const Mesh *mesh, const int *part,
                                  BoundaryShape *shapes, StrakeError *error) {
  int *leaving, count = 0; /* by vertex: a face + 1 */
  bool *reached, *listed;  /* by vertex, and by face */
  Joint *joints;
  ALLOCATE(scratch, leaving, mesh->vertex_count, error);
  ALLOCATE(scratch, reached, mesh->vertex_count, error);
  ALLOCATE(scratch, listed, mesh->face_count, error);
  for (int f = 0; f < mesh->face_count; f++) {
    if (part[f] < 0) continue;
    leaving[face_vertex(mesh, f, 0, 0)] = f + 1;
    reached[face_vertex(mesh, f, 0, 1)] = true;
    count++;
  }
  ALLOCATE(scratch, joints, count, error);
  /* Open chains come first, since what remains after them is loops. */
  for (int loops = 0; loops < 2; loops++)
    for (int first = 0; first < mesh->face_count; first++) {
      if (part[first] < 0 || listed[first]) continue;
      if (!loops && reached[face_vertex(mesh, first, 0, 0)]) continue;
      Chain chain = {.joints = joints};
      int face = first;
      for (; face >= 0 && !listed[face]; face = leaving[face_vertex(mesh, face, 0, 1)] - 1) {
        listed[face] = true;
        joints[chain.count++] = (Joint){.face = face};
      }
      chain.closed = face == first;
      describe_chain(mesh, &chain, part, shapes);
    }
  return STRAKE_OK;
}

StrakeStatus mesh_find_corners(const Mesh *mesh, const int *part, BoundaryShape *shapes,
                               StrakeError *error) {
  Arena scratch = {0};
  const StrakeStatus status = follow_chains(&scratch, mesh, part, shapes, error);
  arena_release(&scratch);
  return status;
}
