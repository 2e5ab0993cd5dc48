#include "element/orientation.h"

/* Where each of the two new coordinates comes from. */
enum { A, B, C, MINUS_A, MINUS_B, SOURCES };
static const unsigned char SOURCE[][2] = {{A, B},
                                          {MINUS_A, B},
                                          {A, MINUS_B},
                                          {MINUS_A, MINUS_B},
                                          {B, A},
                                          {B, MINUS_A},
                                          {MINUS_B, A},
                                          {MINUS_B, MINUS_A},
                                          [ORIENTATION_TO_CB] = {C, B},
                                          [ORIENTATION_TO_AC] = {A, C},
                                          [ORIENTATION_TO_BC] = {B, C},
                                          [ORIENTATION_TO_CA] = {C, A}};

bool orientation_suits(FaceShape face, int orientation) {
  if (face == PRODUCT_FACE) return orientation < ORIENTATION_TO_CB;
  return orientation >= ORIENTATION_TO_CB || orientation % ORIENTATION_SWAP == 0;
}

/* Row j of a triangular grid starts here. */
static int row_start(int count, int j) {
  return j * count - j * (j - 1) / 2;
}

int orient_index(FaceShape face, int orientation, int count, int index) {
  const bool product = face == PRODUCT_FACE;
  int j = product ? index / count : 0;
  while (!product && index >= row_start(count, j + 1)) j++;
  const int i = index - (product ? j * count : row_start(count, j)), last = count - 1;
  const int from[SOURCES] = {i, j, last - i - j, last - i, last - j};
  const int first = from[SOURCE[orientation][0]], second = from[SOURCE[orientation][1]];
  return first + (product ? second * count : row_start(count, second));
}

static void orient(int orientation, double sum, const double from[SIDE_DIM], double to[SIDE_DIM]) {
  const double a = from[0], b = from[SIDE_DIM - 1];
  const double sources[SOURCES] = {a, b, sum - a - b, -a, -b};
  for (int c = 0; c < SIDE_DIM; c++) to[c] = sources[SOURCE[orientation][c]];
}

void orient_point(int orientation, const double from[SIDE_DIM], double to[SIDE_DIM]) {
  orient(orientation, -1, from, to);
}

void orient_step(int orientation, const double from[SIDE_DIM], double to[SIDE_DIM]) {
  orient(orientation, 0, from, to);
}

/* Every orientation takes this step to another place. */
static const double PROBE[] = {2, 5};

static int orientation_carrying(const double from[SIDE_DIM], const double to[SIDE_DIM]) {
  for (int orientation = 1; orientation < ORIENTATIONS; orientation++) {
    double image[SIDE_DIM];
    orient_step(orientation, from, image);
    if (image[0] == to[0] && image[SIDE_DIM - 1] == to[SIDE_DIM - 1]) return orientation;
  }
  return ORIENTATION_SAME;
}

int orientation_inverse(int orientation) {
  if (orientation == ORIENTATION_SAME) return orientation;
  double image[SIDE_DIM];
  orient_step(orientation, PROBE, image);
  return orientation_carrying(image, PROBE);
}

int orientation_then(int first, int second) {
  double between[SIDE_DIM], image[SIDE_DIM];
  orient_step(first, PROBE, between);
  orient_step(second, between, image);
  return orientation_carrying(PROBE, image);
}

int orientation_between(FaceShape face, const int *first, const int *second) {
  const int corners = face_modes(face, 1);
  for (int orientation = 0; orientation < ORIENTATIONS; orientation++) {
    if (!orientation_suits(face, orientation)) continue;
    int corner = 0;
    while (corner < corners && first[corner] == second[orient_index(face, orientation, 2, corner)])
      corner++;
    if (corner == corners) return orientation;
  }
  return -1;
}
