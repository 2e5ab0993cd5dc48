/* What the sensor needs to know of the flow inside an element. Slopes "in the element" are along
 * the regular axes of dg/reference.h, so they depend on no numbering of its vertices. */
#ifndef STRAKE_DG_SHOCKS_SURVEY_H
#define STRAKE_DG_SHOCKS_SURVEY_H

#include "dg/space.h"

typedef struct {
  Vector row[DIM];
} Symmetric;

/* The density's relative change has a part that goes with the pressure's, and one of entropy. */
typedef enum { OF_SOUND, OF_ENTROPY } ChangeKind;
enum { CHANGE_KINDS = 2 };

/* Mean squares over the element, but for the last three. */
typedef struct {
  Lanes slope_in_element[CHANGE_KINDS], slope_in_space[CHANGE_KINDS];
  Lanes compression, vorticity;
  Lanes pressure_slope, sound_slope; /* the second would give that compression in a sound wave */
  Lanes drift; /* the rate at which the flow brings other entropy to a point */
  Lanes sound, speed;
  Symmetric metric; /* the mean products of the regular axes' gradients */
  Lanes viscosity;  /* the mean kinematic one */
  Lanes most_mach;
} ElementSurvey;

ElementSurvey element_survey(const Space *space, const Batch *batch, const Lanes *coefficients);

#endif
