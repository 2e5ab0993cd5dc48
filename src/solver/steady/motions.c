#include "solver/steady/motions.h"

#include "base/tuples.h"
#include "linear/dense.h"
#include "mesh/geometry.h"

#include <string.h>

/* A rigid motion is a sum of DIM translations, and then of these rotations. */
enum { SPINS = DIM == 2 ? 1 : 3, FREEDOMS = DIM + SPINS };

/* Adds to an orthonormal set what `vector` has beyond it, if anything. */
static void extend_basis(double basis[DIM][DIM], int *count, const double vector[DIM]) {
  if (*count == DIM) return;
  double *rest = basis[*count];
  memcpy(rest, vector, DIM * sizeof *rest);
  for (int pass = 0; pass < 2; pass++) {
    for (int i = 0; i < *count; i++) {
      const double part = tuple_dot(rest, basis[i]);
      for (int d = 0; d < DIM; d++) rest[d] -= part * basis[i][d];
    }
  }
  const double length = sqrt(tuple_dot(rest, rest));
  if (length <= STRAIGHT) return;
  for (int d = 0; d < DIM; d++) rest[d] /= length;
  ++*count;
}

static void block_turned_directions(const MeshFace *face, double basis[DIM][DIM], int *count) {
  double rotation[DIM][DIM];
  mesh_face_rotation(face, rotation);
  for (int d = 0; d < DIM && face->turn != 0; d++) {
    rotation[d][d] -= 1;
    extend_basis(basis, count, rotation[d]);
  }
}

static int find_translations(const Survey *survey, const double centre[DIM], Invariant *motions) {
  double basis[DIM][DIM];
  int count = 0;
  for (int p = 0; p < survey->rim_count; p++) extend_basis(basis, &count, survey->rim[p].normal);
  for (int f = 0; f < survey->periodic_count; f++)
    block_turned_directions(survey->periodic[f], basis, &count);
  const int blocked = count;
  for (int d = 0; d < DIM; d++) {
    double axis[DIM] = {0};
    axis[d] = 1;
    extend_basis(basis, &count, axis);
  }
  for (int i = blocked; i < count; i++) {
    motions[i - blocked] = (Invariant){.name = "momentum"};
    memcpy(motions[i - blocked].weight + MOMENTUM, basis[i], sizeof basis[i]);
    memcpy(motions[i - blocked].centre, centre, sizeof basis[i]);
  }
  return count - blocked;
}

static Invariant motion_of(const double share[FREEDOMS], const double centre[DIM]) {
  Invariant motion = {.name = "angular momentum"};
  memcpy(motion.weight + MOMENTUM, share, DIM * sizeof *share);
  memcpy(motion.spin + 3 - SPINS, share + DIM, SPINS * sizeof *share);
  memcpy(motion.centre, centre, sizeof motion.centre);
  return motion;
}

/* Of each freedom at a position. */
static void velocities_at(const double centre[DIM], const double position[DIM],
                          double velocity[FREEDOMS][DIM]) {
  for (int i = 0; i < FREEDOMS; i++) {
    double share[FREEDOMS] = {0}, weights[VARIABLES];
    share[i] = 1;
    const Invariant motion = motion_of(share, centre);
    invariant_weights(&motion, position, weights);
    memcpy(velocity[i], weights + MOMENTUM, sizeof velocity[i]);
  }
}

/* Quadratic forms of a motion: the square of what the region forbids, and of its speed at the
 * walls. */
typedef struct {
  double misfit[FREEDOMS][FREEDOMS], whole[FREEDOMS][FREEDOMS];
} Forms;

static void add_wall(const RimPoint *point, const double centre[DIM], Forms *forms) {
  double velocity[FREEDOMS][DIM];
  velocities_at(centre, point->position, velocity);
  for (int i = 0; i < FREEDOMS; i++) {
    for (int j = 0; j < FREEDOMS; j++) {
      forms->misfit[i][j] += point->area * tuple_dot(velocity[i], point->normal) *
                             tuple_dot(velocity[j], point->normal);
      forms->whole[i][j] += point->area * tuple_dot(velocity[i], velocity[j]);
    }
  }
}

static void add_periodic_face(const Mesh *mesh, const MeshFace *face, const double centre[DIM],
                              Forms *forms) {
  double velocity[2][FREEDOMS][DIM], rotation[DIM][DIM], area = 0;
  for (int half = 0; half < 2; half++) {
    double middle[SIDE_DIM], position[DIM], normal[DIM];
    face_centre(shape_of_face(mesh, (int)(face - mesh->faces)), middle);
    area += mesh_side_map(mesh, face->element[half], face->side[half], middle, position, normal);
    velocities_at(centre, position, velocity[half]);
  }
  mesh_face_rotation(face, rotation);
  for (int i = 0; i < FREEDOMS; i++) {
    for (int d = 0; d < DIM; d++) velocity[0][i][d] -= tuple_dot(rotation[d], velocity[1][i]);
    for (int j = 0; j <= i; j++) {
      forms->misfit[j][i] = forms->misfit[i][j] += area * tuple_dot(velocity[0][i], velocity[0][j]);
    }
  }
}

static double form_of(double form[FREEDOMS][FREEDOMS], const double *a, const double *b) {
  double sum = 0;
  for (int i = 0; i < FREEDOMS; i++) {
    for (int j = 0; j < FREEDOMS; j++) sum += a[i] * form[i][j] * b[j];
  }
  return sum;
}

/* Mixes the motions by Jacobi's rotations, until their misfits are independent. */
static void separate(Forms *forms, double share[SPINS][FREEDOMS]) {
  enum { SWEEPS = 8 };
  for (int step = 0; step < SWEEPS * SPINS && SPINS > 1; step++) {
    double *a = share[step % SPINS], *b = share[(step + 1) % SPINS];
    const double angle = 0.5 * atan2(2 * form_of(forms->misfit, a, b),
                                     form_of(forms->misfit, a, a) - form_of(forms->misfit, b, b));
    const double turn = remainder(angle, M_PI_2);
    for (int i = 0; i < FREEDOMS; i++) {
      const double first = cos(turn) * a[i] + sin(turn) * b[i];
      b[i] = cos(turn) * b[i] - sin(turn) * a[i];
      a[i] = first;
    }
  }
}

/* Gives each spin the translation that fits best, which puts its axis in place. */
static bool place_axes(const Forms *forms, const Invariant *translations, int count,
                       double share[SPINS][FREEDOMS]) {
  double matrix[DIM][DIM], work[DIM * DIM];
  int pivots[DIM];
  for (int i = 0; i < DIM; i++) {
    for (int j = 0; j < DIM; j++) {
      matrix[i][j] = forms->misfit[i][j];
      for (const Invariant *free = translations; free < translations + count; free++) {
        matrix[i][j] +=
            forms->whole[0][0] * free->weight[MOMENTUM + i] * free->weight[MOMENTUM + j];
      }
    }
  }
  if (!dense_invert(DIM, matrix[0], work, pivots)) return false;
  for (int s = 0; s < SPINS; s++) {
    share[s][DIM + s] = 1;
    for (int d = 0; d < DIM; d++) share[s][d] = -tuple_dot(matrix[d], forms->misfit[DIM + s]);
  }
  return true;
}

int find_free_motions(const Survey *survey, Invariant motions[DIM]) {
  double centre[DIM] = {0};
  for (int p = 0; p < survey->rim_count; p++) {
    for (int d = 0; d < DIM; d++) centre[d] += survey->rim[p].position[d] / survey->rim_count;
  }
  int count = find_translations(survey, centre, motions);
  Forms forms = {0};
  for (int p = 0; p < survey->rim_count; p++) add_wall(&survey->rim[p], centre, &forms);
  for (int f = 0; f < survey->periodic_count; f++)
    add_periodic_face(survey->mesh, survey->periodic[f], centre, &forms);
  double share[SPINS][FREEDOMS] = {0};
  if (survey->rim_count == 0 || !place_axes(&forms, motions, count, share)) return count;
  separate(&forms, share);
  for (int s = 0; s < SPINS && count < DIM; s++) {
    if (form_of(forms.misfit, share[s], share[s]) >
        ROUND * ROUND * form_of(forms.whole, share[s], share[s]))
      continue;
    motions[count++] = motion_of(share[s], centre);
  }
  return count;
}
