#include "mesh/field_reader.h"

#include "mesh/geometry.h"

#include <string.h>

void field_reader_start(FieldReader *reader, const Field *field, int width, double time,
                        FieldItems items) {
  reader->field = field;
  reader->width = width;
  reader->time = time;
  reader->items = items;
  reader->failed = false;
  reader->first = reader->next = reader->end = 0;
}

static void read_ahead(FieldReader *reader) {
  const Field *field = reader->field;
  const FieldItems *items = &reader->items;
  const int most_items = field->evaluate_many ? READ_AHEAD : 1;
  int held = 0, points = 0;
  reader->first = reader->end;
  while (reader->end < items->count && held < most_items && points < READ_AHEAD) {
    reader->start[held++] = points;
    points += items->place(items->context, reader->end++, reader->positions + points);
  }
  reader->start[held] = points;
  if (points == 0) return;
  memset(reader->values, 0, (size_t)points * reader->width * sizeof *reader->values);
  reader->failed |= !field_evaluate_many(field, points, DIM, (const double *)reader->positions,
                                         reader->time, reader->width, reader->values);
}

FieldPoints field_reader_next(FieldReader *reader) {
  if (reader->next == reader->end) read_ahead(reader);
  const int *start = &reader->start[reader->next++ - reader->first];
  return (FieldPoints){start[1] - start[0], reader->positions + start[0],
                       reader->values + start[0] * reader->width};
}

static int place_centre(const void *mesh, int element, double (*positions)[DIM]) {
  mesh_element_centre(mesh, element, positions[0]);
  return 1;
}

FieldItems items_at_centres(const Mesh *mesh) {
  return (FieldItems){mesh->element_count, place_centre, mesh};
}

static int place_rule(const void *context, int element, double (*positions)[DIM]) {
  const ElementRules *rules = context;
  const Quadrature *rule = &rules->rules[rules->mesh->elements[element].shape];
  for (int p = 0; p < rule->count; p++)
    mesh_map(rules->mesh, element, rule->point[p], positions[p], NULL);
  return rule->count;
}

FieldItems items_at_quadrature(ElementRules *rules, const Mesh *mesh, int degree) {
  rules->mesh = mesh;
  for (int shape = 0; shape < SHAPES; shape++)
    quadrature_for_shape((Shape)shape, degree, &rules->rules[shape]);
  return (FieldItems){mesh->element_count, place_rule, rules};
}

static int place_on_face(const void *context, int face, double (*positions)[DIM]) {
  const ChosenFaces *faces = context;
  if (faces->labels[face] != faces->label) return 0;
  const MeshFace *joint = &faces->mesh->faces[face];
  double middle[SIDE_DIM], normal[DIM];
  face_centre(shape_of_face(faces->mesh, face), middle);
  mesh_side_map(faces->mesh, joint->element[0], joint->side[0],
                faces->along ? faces->along : middle, positions[0], normal);
  return 1;
}

FieldItems items_on_faces(const ChosenFaces *faces) {
  return (FieldItems){faces->mesh->face_count, place_on_face, faces};
}
