#include "mesh/chains.h"

#include "base/sets.h"
#include "mesh/solid/seams.h"

/* The faces that have a part, and their edges as mesh/solid/seams.h numbers them. */
typedef struct {
  const Mesh *mesh;
  int count, *faces, *across;
  bool has_triangles;
  bool *passed; /* by pair of opposite edges, or for sections by edge */
} Walls;

static double bend_between(SeamView before, SeamView after) {
  return atan2(-dot(after.heading, before.outward), dot(after.heading, before.heading));
}

static Joint measure_joint(const Walls *walls, int edge) {
  const int face = walls->faces[edge / FACE_EDGES];
  SeamView view[3];
  for (int n = 0; n < 3; n++) view[n] = seam_view(walls->mesh, face, edge % FACE_EDGES, n - 1);
  const int across = walls->across[edge];
  return (Joint){.face = face,
                 .bend = bend_between(view[0], view[1]) + bend_between(view[1], view[2]),
                 .corner = across < 0 ? 0 : seam_angle(walls->mesh, walls->faces, edge, across),
                 .at = view[2].position};
}

static Chain follow_row(const Walls *walls, int entry, Joint *joints) {
  Chain chain = {.joints = joints};
  int edge = entry;
  for (; edge >= 0 && !walls->passed[edge / 2]; edge = walls->across[edge ^ 1]) {
    walls->passed[edge / 2] = true;
    joints[chain.count++] = measure_joint(walls, edge ^ 1);
  }
  chain.closed = edge == entry;
  return chain;
}

/* The plane that halves an edge at right angles. */
typedef struct {
  Coordinates point, normal;
} Plane;

static Coordinates edge_end(const Walls *walls, int edge, int end) {
  const MeshFace *face = &walls->mesh->faces[walls->faces[edge / FACE_EDGES]];
  const Shape shape = walls->mesh->elements[face->element[0]].shape;
  const int corner = edge_corner(shape_side_shape(shape, face->side[0]), edge % FACE_EDGES, end);
  return element_corner(walls->mesh, face->element[0],
                        vertex_of_side(shape, face->side[0], corner));
}

/* The edge by which a section leaves a face. */
static int way_out(const Walls *walls, Plane plane, int entry) {
  const int first = entry - entry % FACE_EDGES;
  const int edges = face_corner_count(walls->mesh, walls->faces[entry / FACE_EDGES]);
  for (int edge = first; edge < first + edges; edge++) {
    int above = 0;
    for (int end = 0; end < 2; end++)
      above += dot(minus(edge_end(walls, edge, end), plane.point), plane.normal) > 0;
    if (above == 1 && edge != entry) return edge;
  }
  return entry;
}

static Joint measure_passage(const Walls *walls, int entry, int leaving) {
  const int face = walls->faces[entry / FACE_EDGES], across = walls->across[leaving];
  const SeamView in = seam_view(walls->mesh, face, entry % FACE_EDGES, 1),
                 out = seam_view(walls->mesh, face, leaving % FACE_EDGES, 1);
  const double bend = atan2(norm(cross(in.outward, out.outward)), dot(in.outward, out.outward));
  return (Joint){
      .face = face,
      .bend = copysign(bend, dot(minus(out.outward, in.outward), minus(out.position, in.position))),
      .corner = across < 0 ? 0 : seam_angle(walls->mesh, walls->faces, leaving, across),
      .at = out.position};
}

/* The whole section through an edge: back to where it starts, and then forwards. */
static Chain follow_section(const Walls *walls, int seed, Joint *joints) {
  const Coordinates start = edge_end(walls, seed, 0), end = edge_end(walls, seed, 1);
  const Plane plane = {times(0.5, plus(start, end)), minus(end, start)};
  int entry = seed;
  for (int steps = 0; steps < walls->count && walls->across[entry] >= 0; steps++) {
    entry = way_out(walls, plane, walls->across[entry]);
    if (entry == seed) break;
  }
  Chain chain = {.joints = joints};
  for (int edge = entry; edge >= 0 && !chain.closed && chain.count < walls->count;) {
    const int leaving = way_out(walls, plane, edge);
    walls->passed[edge] = walls->passed[leaving] = true;
    joints[chain.count++] = measure_passage(walls, edge, leaving);
    edge = walls->across[leaving];
    chain.closed = edge == entry;
  }
  return chain;
}

/* Open rows come first, since what remains after them is loops. */
static bool starts_chain(const Walls *walls, int entry, bool loops) {
  if (walls->has_triangles) return !loops && walls->across[entry] >= 0 && !walls->passed[entry];
  return !walls->passed[entry / 2] && (loops || walls->across[entry] < 0);
}

StrakeStatus follow_chains(Arena *scratch, const Mesh *mesh, const int *part, BoundaryShape *shapes,
                           StrakeError *error) {
  Walls walls = {.mesh = mesh};
  ALLOCATE(scratch, walls.faces, mesh->face_count, error);
  for (int f = 0; f < mesh->face_count; f++)
    if (part[f] >= 0) walls.faces[walls.count++] = f;
  for (int i = 0; i < walls.count; i++)
    walls.has_triangles |= shape_of_face(mesh, walls.faces[i]) == TRIANGULAR_FACE;
  TRY(find_seams(scratch, mesh, walls.faces, walls.count, &walls.across, error));
  Joint *joints;
  int *piece;
  ChainForm *forms; /* of all the chains of a connected piece */
  ALLOCATE(scratch, walls.passed, FACE_EDGES * walls.count, error);
  ALLOCATE(scratch, joints, 2 * walls.count, error);
  ALLOCATE(scratch, piece, walls.count, error);
  ALLOCATE(scratch, forms, walls.count, error);
  sets_separate(piece, walls.count);
  for (int edge = 0; edge < FACE_EDGES * walls.count; edge++)
    if (walls.across[edge] >= 0)
      sets_join(piece, edge / FACE_EDGES, walls.across[edge] / FACE_EDGES);
  for (int loops = 0; loops < 2; loops++)
    for (int entry = 0; entry < FACE_EDGES * walls.count; entry++) {
      if (!starts_chain(&walls, entry, loops)) continue;
      const Chain chain =
          (walls.has_triangles ? follow_section : follow_row)(&walls, entry, joints);
      const ChainForm form = describe_chain(&chain, part, shapes);
      ChainForm *whole = &forms[sets_find(piece, entry / FACE_EDGES)];
      whole->has_edge |= form.has_edge;
      whole->rounds_body |= form.rounds_body;
    }
  for (int i = 0; i < walls.count; i++) {
    const ChainForm whole = forms[sets_find(piece, i)];
    shapes[part[walls.faces[i]]].on_smooth_body |= whole.rounds_body && !whole.has_edge;
  }
  return STRAKE_OK;
}
