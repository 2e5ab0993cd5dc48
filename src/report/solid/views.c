#include "report/views.h"

#include "mesh/geometry.h"
#include "mesh/locate.h"
#include "report/solid/wall_table.h"

typedef struct {
  Range along[DIM];
} Box;

static Box box_empty(void) {
  return (Box){{range_empty(), range_empty(), range_empty()}};
}

static double extent(const Box *box, int axis) {
  return range_length(box->along[axis]);
}

static View box_view(const Box *box, Slice slice) {
  return (View){box->along[slice.right], box->along[slice.up], slice};
}

/* A piece of wall is a body if it is small beside the domain along two axes, as a wing is. */
static void include_bodies(const Wall *wall, const Box *domain, Box *body) {
  WallTable table;
  if (!wall_table(wall, &table)) return;
  for (size_t first = 0, next = 0; first < table.rows; first = next) {
    Box bounds = box_empty();
    do
      for (int d = 0; d < DIM; d++) range_include(&bounds.along[d], table.position[d][next]);
    while (++next < table.rows && table.part[next] == table.part[first]);
    int small = 0;
    for (int d = 0; d < DIM; d++) small += extent(&bounds, d) < 0.3 * extent(domain, d);
    for (int d = 0; small >= 2 && d < DIM; d++) {
      range_include(&body->along[d], bounds.along[d].low);
      range_include(&body->along[d], bounds.along[d].high);
    }
  }
}

/* The stream, or else the domain's length, runs to the right. The slice cuts across the span,
 * along which a body fills most of the domain, or else across the domain's thinnest way. Ties keep
 * x to the right and y up. */
static Slice main_slice(const CheckpointInfo *info, const Box *domain, const Box *body) {
  const double *wind = &info->freestream[FLOW_VELOCITY], clearly = 1.2;
  int right = 0;
  for (int d = 1; d < DIM; d++)
    if (body && info->has_freestream ? fabs(wind[d]) > clearly * fabs(wind[right])
                                     : extent(domain, d) > clearly * extent(domain, right))
      right = d;
  const int up = right == 1 ? 0 : 1, normal = slice_normal((Slice){right, up, 0});
  const bool other = body ? extent(body, up) / extent(domain, up) >
                                clearly * extent(body, normal) / extent(domain, normal)
                          : extent(domain, normal) > clearly * extent(domain, up);
  return (Slice){right, other ? normal : up, 0};
}

/* Through the middle, but along the plane of symmetry of a half body. It is a little off that, so
 * that it does not lie in the faces of a regular mesh. */
static double slice_level(const Box *domain, const Box *body, int axis) {
  const Range all = domain->along[axis], range = body ? body->along[axis] : all;
  const double near = 0.05 * range_length(range), off = 1e-7 * range_length(all);
  const bool low = range.low - all.low < near, high = all.high - range.high < near;
  if (low != high) return low ? all.low + off : all.high - off;
  return range_middle(range) + off;
}

static void choose_slices(const CheckpointInfo *info, const Box *domain, const Box *body,
                          Views *views) {
  const Slice first = main_slice(info, domain, body);
  const int normal = slice_normal(first);
  Slice slices[SLICES] = {first, {first.right, normal, 0}, {normal, first.up, 0}};
  for (int s = 0; s < SLICES; s++)
    slices[s].level = slice_level(domain, body, slice_normal(slices[s]));
  Box shown = *domain;
  if (body) {
    const View section = box_view(body, slices[0]);
    const double size = view_size(section), *wind = &info->freestream[FLOW_VELOCITY];
    views->body = square_about(range_middle(section.x), range_middle(section.y), 1.8 * size);
    views->body.slice = slices[0];
    if (info->has_freestream) {
      const View wake = body_and_wake(info, section, (double[]){wind[first.right], wind[first.up]});
      shown.along[first.right] = wake.x;
      shown.along[first.up] = wake.y;
      shown.along[normal] = range_about(range_middle(body->along[normal]),
                                        fmax(range_length(wake.y), 1.3 * extent(body, normal)));
      /* The cut across the stream shows the near wake. */
      const double behind =
          wind[first.right] < 0 ? section.x.low - 0.5 * size : section.x.high + 0.5 * size;
      const Range all = domain->along[first.right];
      const double unit = pow(10, floor(log10(size)) - 1),
                   level = unit * (round(behind / unit) + 1e-5);
      if (level > all.low && level < all.high) slices[2].level = level;
    }
  }
  views->domain = box_view(domain, slices[0]);
  for (int s = 0; s < SLICES; s++)
    views->flow[s] = view_within(box_view(&shown, slices[s]), box_view(domain, slices[s]));
}

typedef struct {
  double score, position[DIM], normal[DIM], face_area;
} WallSpot;

/* Close to the slice, where that cuts the wall squarely, and best with the fluid above and
 * away from the domain's ends. */
static void find_spot(const Wall *wall, View domain, const Box *body, WallSpot *best) {
  const Slice slice = domain.slice;
  WallTable table;
  if (!wall_table(wall, &table)) return;
  const int normal = slice_normal(slice);
  for (size_t first = 0, end; first < table.rows; first = end) {
    end = wall_face_end(&table, first);
    double area = 0;
    for (size_t row = first; row < end; row++) area += table.area[row];
    for (size_t row = first; row < end; row++) {
      WallSpot spot = {.face_area = area};
      bool on_body = true;
      for (int d = 0; d < DIM; d++) {
        spot.position[d] = table.position[d][row];
        spot.normal[d] = table.normal[d][row];
        on_body =
            on_body && (!body || range_clamp(body->along[d], spot.position[d]) == spot.position[d]);
      }
      spot.score = 4 * fabs(spot.position[normal] - slice.level) / sqrt(area) +
                   spot.normal[slice.up] +
                   fabs(range_share(domain.x, spot.position[slice.right]) - 0.5);
      if (on_body && fabs(spot.normal[normal]) < 0.7 && spot.score < best->score) *best = spot;
    }
  }
}

static StrakeStatus choose_close_up(const Results *results, const Box *body, Arena *scratch,
                                    Views *views, StrakeError *error) {
  const Mesh *mesh = results->info->mesh;
  const Slice slice = views->domain.slice;
  WallSpot spot = {.score = INFINITY};
  for (int w = 0; w < results->wall_count; w++)
    find_spot(&results->walls[w], views->domain, body, &spot);
  if (!isfinite(spot.score + spot.position[slice.right] + spot.position[slice.up]))
    return STRAKE_OK;
  MeshLocator *locator;
  TRY(mesh_locator_create(scratch, mesh, &locator, error));
  const int element = mesh_locate(locator, spot.position).element;
  const double thickness = mesh_element_volume(mesh, element) / spot.face_area;
  const double largest = fmin(0.4 * view_size(body ? box_view(body, slice) : views->domain),
                              fmin(range_length(views->domain.x), range_length(views->domain.y)));
  const double size = fmin(fmin(6 * sqrt(spot.face_area), 80 * thickness), largest);
  views->wall = square_about(spot.position[slice.right] - 0.3 * size * spot.normal[slice.right],
                             spot.position[slice.up] - 0.3 * size * spot.normal[slice.up], size);
  views->wall.slice = slice;
  views->has_wall = range_length(views->wall.x) > 0 && range_length(views->wall.y) > 0;
  return STRAKE_OK;
}

StrakeStatus views_choose(const Results *results, Views *views, StrakeError *error) {
  const Mesh *mesh = results->info->mesh;
  Box domain = box_empty(), bodies = box_empty();
  for (size_t node = 0; node < mesh->node_count; node++)
    for (int d = 0; d < DIM; d++) range_include(&domain.along[d], mesh->nodes[node][d]);
  for (int w = 0; w < results->wall_count; w++)
    include_bodies(&results->walls[w], &domain, &bodies);
  int small = 0;
  for (int d = 0; d < DIM; d++)
    small += !range_is_empty(bodies.along[d]) && extent(&bodies, d) < 0.5 * extent(&domain, d);
  *views = (Views){.has_body = small >= 2};
  const Box *body = views->has_body ? &bodies : NULL;
  choose_slices(results->info, &domain, body, views);
  Arena scratch = {0};
  const StrakeStatus status = choose_close_up(results, body, &scratch, views, error);
  arena_release(&scratch);
  return status;
}
