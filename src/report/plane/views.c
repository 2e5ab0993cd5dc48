#include "report/views.h"

#include "mesh/geometry.h"
#include "mesh/locate.h"

typedef struct {
  View body;
  bool has_point, point_on_body;
  double point[DIM]; /* a quarter of the way along a wall: on a body, the middle of its top */
} WallSurvey;

static void survey_wall(const Table *surface, double domain_size, WallSurvey *survey) {
  const double *x = table_column(surface, "x"), *y = table_column(surface, "y");
  const double *part = table_column(surface, "part");
  if (!x || !y || !part) return;
  for (size_t first = 0, next = 0; first < surface->row_count; first = next) {
    View bounds = {.x = range_empty(), .y = range_empty()};
    do {
      range_include(&bounds.x, x[next]);
      range_include(&bounds.y, y[next]);
    } while (++next < surface->row_count && part[next] == part[first]);

    const bool is_body = view_size(bounds) > 0 && view_size(bounds) < 0.25 * domain_size;
    if (is_body) view_include(&survey->body, bounds);
    const size_t quarter = first + (next - first) / 4;
    if (!isfinite(x[quarter] + y[quarter])) continue;
    if (!survey->has_point || (is_body && !survey->point_on_body))
      *survey = (WallSurvey){survey->body, true, is_body, {x[quarter], y[quarter]}};
  }
}

/* A few cells along the wall, or fewer where that would hide how thin they are. */
static View close_up(const Mesh *mesh, MeshPlace place, double largest) {
  const int element = place.element;
  double corner[DIM], centre[DIM], point[DIM], length = 0, nearest = INFINITY;
  mesh_map(mesh, element, place.reference, point, NULL);
  mesh_element_centre(mesh, element, centre);
  int wall_side = 0;
  for (int side = 0; side < shape_sides(mesh->elements[element].shape); side++) {
    double middle[DIM];
    shape_edge_point(mesh->elements[element].shape, side, 0, middle);
    const double distance = hypot(middle[0] - place.reference[0], middle[1] - place.reference[1]);
    if (distance < nearest) wall_side = side;
    nearest = fmin(nearest, distance);
    length = fmax(length, mesh_side_area(mesh, element, side));
  }
  double reference[DIM];
  shape_edge_point(mesh->elements[element].shape, wall_side, 0, reference);
  mesh_map(mesh, element, reference, point, NULL);
  shape_edge_point(mesh->elements[element].shape, wall_side, 1, reference);
  mesh_map(mesh, element, reference, corner, NULL);

  const double thickness = mesh_element_volume(mesh, element) / length;
  const double size = fmin(fmin(6 * length, 80 * thickness), largest);
  const double shift = 0.3 * size / hypot(centre[0] - point[0], centre[1] - point[1]);
  return square_about(corner[0] + shift * (centre[0] - point[0]),
                      corner[1] + shift * (centre[1] - point[1]), size);
}

StrakeStatus views_choose(const Results *results, Views *views, StrakeError *error) {
  const CheckpointInfo *info = results->info;
  View domain = {.x = range_empty(), .y = range_empty()};
  for (size_t node = 0; node < info->mesh->node_count; node++) {
    range_include(&domain.x, info->mesh->nodes[node][0]);
    range_include(&domain.y, info->mesh->nodes[node][1]);
  }
  *views = (Views){.domain = domain, .flow = {domain}};

  WallSurvey survey = {.body = {.x = range_empty(), .y = range_empty()}};
  for (int w = 0; w < results->wall_count; w++)
    survey_wall(&results->walls[w].surface, view_size(domain), &survey);
  const View body = survey.body;
  views->has_body = view_size(body) > 0 && view_size(body) < 0.5 * view_size(domain);
  if (views->has_body) {
    views->body = square_about(range_middle(body.x), range_middle(body.y), 1.8 * view_size(body));
    if (info->has_freestream)
      views->flow[0] =
          view_within(body_and_wake(info, body, &info->freestream[FLOW_VELOCITY]), domain);
  }
  if (!survey.has_point) return STRAKE_OK;

  Arena scratch = {0};
  MeshLocator *locator;
  const StrakeStatus status = mesh_locator_create(&scratch, info->mesh, &locator, error);
  if (status == STRAKE_OK) {
    const double narrowest = fmin(range_length(domain.x), range_length(domain.y));
    const double largest = fmin(0.4 * view_size(views->has_body ? body : domain), narrowest);
    views->wall = close_up(info->mesh, mesh_locate(locator, survey.point), largest);
    views->has_wall = range_length(views->wall.x) > 0 && range_length(views->wall.y) > 0;
  }
  arena_release(&scratch);
  return status;
}
