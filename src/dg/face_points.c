#include "dg/face_points.h"

void face_turn(const Rotation *turn, bool back, Lanes *entries, ptrdiff_t stride) {
  Vector turned = {0};
  EACH(i, 0, DIM) {
    EACH(j, 0, DIM)
    turned.along[i] += (back ? turn->row[j].along[i] : turn->row[i].along[j]) * entries[j * stride];
  }
  EACH(i, 0, DIM) entries[i * stride] = turned.along[i];
}

void face_turn_points(const FaceBatch *face, SideContent content, bool back, Point *points) {
  const Rotation *turn = face->turn;
  for (Point *point = points; point < points + face->reference->points; point++) {
    if (content != SIDE_TENSOR) face_turn(turn, back, &point->value.of[MOMENTUM], 1);
    if (content == SIDE_VALUES) continue;
    for (int d = 0; d < DIM; d++) face_turn(turn, back, &point->derivative[d].of[MOMENTUM], 1);
    if (content == SIDE_DERIVATIVES) continue;
    for (int v = 0; v < VARIABLES; v++)
      face_turn(turn, back, (Lanes *)point->derivative + v, VARIABLES);
  }
}
