#include "base/tuples.h"
#include "output/fields/vtk_file.h"
#include "output/files/text.h"
#include "output/walls/solid/face_loads.h"

enum { FACES_AT_ONCE = 256 };

static void print_numbers(FILE *stream, const double *values, int count, double divisor) {
  for (int i = 0; i < count; i++) {
    fputs(number_text(values[i] / divisor).text, stream);
    fputc(',', stream);
  }
}

static StrakeStatus write_table(const Surface *surface, const char *path, StrakeError *error) {
  const ForceScales *reference = &surface->reference;
  Draft draft;
  TRY(draft_open(&draft, path, error));
  bool triangles = false;
  for (int f = 0; f < surface->face_count; f++)
    triangles = triangles || surface->faces[f].fit->shape == TRIANGULAR_FACE;
  fprintf(draft.stream, SOLID_SURFACE_COLUMNS "%s,heat_flux,format,dimension\n",
          triangles ? ",corners" : "");
  for (int f = 0; f < surface->face_count; f++) {
    const SurfaceFace *face = &surface->faces[f];
    for (const WallPoint *point = face->points; point < face->points + face->count; point++) {
      const double coefficients[] = {pressure_coefficient(reference, point),
                                     friction_coefficient(reference, point)};
      print_numbers(draft.stream, point->position, DIM, 1);
      print_numbers(draft.stream, coefficients, 2, 1);
      print_numbers(draft.stream, point->friction, DIM, reference->dynamic_pressure);
      print_numbers(draft.stream, point->normal, DIM, 1);
      print_numbers(draft.stream, &point->area, 1, 1);
      fprintf(draft.stream, "%d,%d,", f, face->part);
      if (triangles) fprintf(draft.stream, "%d,", face_corners(face->fit->shape));
      print_numbers(draft.stream, &point->heat_flux, 1, 1);
      fprintf(draft.stream, "%d,%d\n", RESULT_FORMAT, DIM);
    }
  }
  return draft_finish(&draft, STRAKE_OK, error);
}

enum { CP, CF, CF_VECTOR, CF_MAGNITUDE, HEAT_FLUX, ARRAYS };

static const VtkArray arrays[ARRAYS] = {
    {"cp", 1}, {"cf", 1}, {"cf_vector", 3}, {SURFACE_FRICTION_ARRAY, 1}, {"heat_flux", 1}};

/* Holds both the geometry and, up to MAX_ORDER, the polynomial of the loads. */
static int cell_degree(const FaceLoads *face) {
  const int loads = face->fit->degree < MAX_ORDER ? face->fit->degree : MAX_ORDER;
  const int geometry = face->mesh->elements[face->element].order;
  return loads > geometry ? loads : geometry;
}

static void put_face(VtkFile *file, const ForceScales *reference, const FaceLoads *face) {
  const int degree = cell_degree(face);
  const bool square = face->fit->shape == SQUARE_FACE;
  const VtkPolygon cell = square ? vtk_quadrilateral(degree) : vtk_triangle(degree);
  /* Cells face the fluid, for a viewer's lighting. */
  const int mirror = square ? ORIENTATION_FLIP_FIRST : ORIENTATION_SWAP;
  const int orientation = face_turns_outward(face) ? mirror : ORIENTATION_SAME;
  for (int p = 0; p < cell.count; p++) {
    double in_cell[SIDE_DIM], along[SIDE_DIM];
    for (int c = 0; c < SIDE_DIM; c++) in_cell[c] = (2.0 * cell.at[p][c] - degree) / degree;
    orient_point(orientation, in_cell, along);
    const WallPoint load = face_load_at(face, along);
    double friction[DIM];
    for (int d = 0; d < DIM; d++) friction[d] = load.friction[d] / reference->dynamic_pressure;
    vtk_put(&file->columns[CP], &(double){pressure_coefficient(reference, &load)});
    vtk_put(&file->columns[CF], &(double){friction_coefficient(reference, &load)});
    vtk_put(&file->columns[CF_VECTOR], friction);
    vtk_put(&file->columns[CF_MAGNITUDE], &(double){tuple_norm(friction)});
    vtk_put(&file->columns[HEAT_FLUX], &load.heat_flux);
    vtk_put(file->positions, load.position);
  }
  vtk_file_end_cell(file, cell.type, cell.count, 0);
}

static StrakeStatus write_cells(VtkFile *file, Arena *arena, const Surface *surface,
                                const char *path, double time, StrakeError *error) {
  VtkContents contents = {.array_count = ARRAYS,
                          .arrays = arrays,
                          .scalars = arrays[CP].name,
                          .vectors = arrays[CF_VECTOR].name,
                          .time = time,
                          .cells = surface->face_count,
                          .cells_at_once = FACES_AT_ONCE,
                          .most_points = ON_SIDE(MAX_ORDER + 1)};
  for (int f = 0; f < surface->face_count; f++) {
    const FaceLoads face = face_loads(surface->mesh, &surface->faces[f]);
    contents.points += face_modes(face.fit->shape, cell_degree(&face));
  }
  TRY(vtk_file_open(file, arena, path, &contents, error));
  for (int f = 0; f < surface->face_count; f++) {
    const FaceLoads face = face_loads(surface->mesh, &surface->faces[f]);
    put_face(file, &surface->reference, &face);
    if ((f + 1) % FACES_AT_ONCE == 0) TRY(vtk_file_flush(file, error));
  }
  return vtk_file_flush(file, error);
}

StrakeStatus surface_write(const Surface *surface, const char *stem, double time,
                           StrakeError *error) {
  TRY(write_table(surface, path_make("%s.csv", stem).text, error));
  Arena arena = {0};
  VtkFile file = {0};
  const StrakeStatus status =
      write_cells(&file, &arena, surface, path_make("%s.vtu", stem).text, time, error);
  arena_release(&arena);
  return draft_finish(&file.draft, status, error);
}
