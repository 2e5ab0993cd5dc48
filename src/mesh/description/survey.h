/* The figures that describe a mesh. */
#ifndef STRAKE_MESH_DESCRIPTION_SURVEY_H
#define STRAKE_MESH_DESCRIPTION_SURVEY_H

#include "mesh/box_tree.h"

/* A value and the element that has it. */
typedef struct {
  double value;
  int element;
} Extreme;

typedef struct {
  int shapes[SHAPES], curved, boundary_faces, periodic_links;
  double volume;
  Box bounds; /* of the nodes */
  Extreme thinnest, thickest, aspect_ratio;
  Extreme jacobian_ratio; /* least over greatest Jacobian, sampled within each element */
} Survey;

Survey mesh_survey(const Mesh *mesh);

typedef struct {
  int interior; /* faces with an element on both sides */
  double size;  /* length, area or volume */
} GroupSurvey;

GroupSurvey group_survey(const Mesh *mesh, const MeshGroup *group);

#endif
