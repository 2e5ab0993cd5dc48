#include "mesh/chains.h"

#include "base/sets.h"
#include "mesh/solid/seams.h"

/* The faces that have a part, and their edges as mesh/solid/seams.h numbers them. */
typedef struct {
  const Mesh *mesh;
  int count, *faces, *across;
  bool *passed; /* by pair of opposite edges */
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

static Chain follow(const Walls *walls, int entry, Joint *joints) {
  Chain chain = {.joints = joints};
  int edge = entry;
  for (; edge >= 0 && !walls->passed[edge / 2]; edge = walls->across[edge ^ 1]) {
    walls->passed[edge / 2] = true;
    joints[chain.count++] = measure_joint(walls, edge ^ 1);
  }
  chain.closed = edge == entry;
  return chain;
}

StrakeStatus follow_chains(Arena *scratch, const Mesh *mesh, const int *part, BoundaryShape *shapes,
                           StrakeError *error) {
  Walls walls = {.mesh = mesh};
  ALLOCATE(scratch, walls.faces, mesh->face_count, error);
  for (int f = 0; f < mesh->face_count; f++)
    if (part[f] >= 0) walls.faces[walls.count++] = f;
  TRY(find_seams(scratch, mesh, walls.faces, walls.count, &walls.across, error));
  Joint *joints;
  int *piece;
  ChainForm *forms; /* of all the chains of a connected piece */
  ALLOCATE(scratch, walls.passed, 2 * walls.count, error);
  ALLOCATE(scratch, joints, 2 * walls.count, error);
  ALLOCATE(scratch, piece, walls.count, error);
  ALLOCATE(scratch, forms, walls.count, error);
  sets_separate(piece, walls.count);
  for (int edge = 0; edge < FACE_EDGES * walls.count; edge++)
    if (walls.across[edge] >= 0)
      sets_join(piece, edge / FACE_EDGES, walls.across[edge] / FACE_EDGES);
  /* Open chains come first, since what remains after them is loops. */
  for (int loops = 0; loops < 2; loops++)
    for (int entry = 0; entry < FACE_EDGES * walls.count; entry++) {
      if (walls.passed[entry / 2] || (!loops && walls.across[entry] >= 0)) continue;
      const Chain chain = follow(&walls, entry, joints);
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
