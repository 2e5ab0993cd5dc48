/* Shaded views of a wall, coloured by pressure, by friction and by heat flux. */
#include "base/tuples.h"
#include "report/picture.h"
#include "report/sections.h"
#include "report/solid/wall_raster.h"

enum { HEIGHT = 320, TRIAD_ROOM = 76, BAR_ROOM = 104, LEVELS = 256 };

/* From the side and a little above, turned upstream (-1) or downstream (1). A wall that faces
 * mainly one way is seen from there. */
static Camera place_camera(const Page *page, const WallTable *table, double turn) {
  const Slice slice = page->views ? page->views->domain.slice : (Slice){0, 1, 0};
  const int normal = slice_normal(slice);
  double facing[DIM] = {0}, area = 0, above[DIM] = {0};
  for (size_t row = 0; row < table->rows; row++) {
    area += table->area[row];
    for (int d = 0; d < DIM; d++) facing[d] -= table->area[row] * table->normal[d][row];
  }
  const double angle = json_number(page->results->summary, "reference.angle") * M_PI / 180;
  const double slip = json_number(page->results->summary, "reference.sideslip") * M_PI / 180;
  Camera camera = {.wind = {cos(angle) * cos(slip), sin(angle) * cos(slip), sin(slip)}};
  camera.eye[slice.right] = 0.55 * turn;
  camera.eye[slice.up] = 0.35;
  camera.eye[normal] = (slice.right + 1) % DIM == slice.up ? 0.76 : -0.76;
  for (int d = 0; d < DIM; d++)
    if (fabs(facing[d]) > (d == slice.right ? 0.7 : 0.3) * area)
      camera.eye[d] = copysign(fmax(fabs(camera.eye[d]), 0.6), facing[d]);
  above[slice.up] = 1;
  tuple_cross(above, camera.eye, camera.right);
  const double distance = tuple_norm(camera.eye), width = tuple_norm(camera.right);
  for (int d = 0; d < DIM; d++) camera.eye[d] /= distance, camera.right[d] /= width;
  tuple_cross(camera.eye, camera.right, camera.up);
  return camera;
}

static double hidden_share(const WallTable *table, const Camera *camera) {
  double hidden = 0, all = 0;
  for (size_t row = 0; row < table->rows; row++) {
    double away = 0;
    for (int d = 0; d < DIM; d++) away += table->normal[d][row] * camera->eye[d];
    all += table->area[row];
    if (away > 0) hidden += table->area[row];
  }
  return hidden / all;
}

static Range quantity_range(const WallTable *table, WallQuantity quantity) {
  Range range = range_empty();
  for (size_t row = 0; row < table->rows; row++) {
    const double friction[DIM] = {table->friction[0][row], table->friction[1][row],
                                  table->friction[2][row]};
    range_include(&range, quantity == WALL_FRICTION_SIZE
                              ? tuple_norm(friction)
                              : wall_quantity_column(table, quantity)[row]);
  }
  return range;
}

typedef struct {
  WallTable table;
  Camera camera;
  const char *from;
  bool separates;
  PictureLayout layout;
  WallPixel *pixels;
  Colour *colours;
} Scene;

static void paint(const Scene *scene, const ColourBar *bar) {
  Colour levels[LEVELS];
  for (int level = 0; level < LEVELS; level++)
    levels[level] = colour_at(bar->map, level / (LEVELS - 1.0));
  const Raster *raster = &scene->layout.raster;
  for (size_t i = 0; i < (size_t)raster->width * raster->height; i++) {
    const WallPixel *pixel = &scene->pixels[i];
    const double share = range_clamp((Range){0, 1}, range_share(bar->axis.range, pixel->value));
    const Colour colour = levels[lrint(share * (LEVELS - 1))];
    const double light = 0.55 + 0.45 * sqrt(fmin(pixel->facing, 1));
    scene->colours[i] =
        pixel->facing > 0 ? (Colour){(uint8_t)(light * colour.red), (uint8_t)(light * colour.green),
                                     (uint8_t)(light * colour.blue)}
                          : (Colour){243, 245, 248};
  }
}

/* Where the friction along the stream changes sign. */
static void mark_reversal(const Scene *scene) {
  const Raster *raster = &scene->layout.raster;
  wall_raster_fill(&scene->table, &scene->camera, raster, WALL_CF, scene->pixels);
  const size_t width = raster->width, steps[] = {1, width};
  const double apart = 0.03 * range_length(raster->view.x);
  for (size_t i = 0; i + width < width * raster->height; i++)
    for (int s = 0; s < 2; s++) {
      const WallPixel *a = &scene->pixels[i], *b = a + steps[s];
      if (a->facing > 0 && b->facing > 0 && fabs(a->nearness - b->nearness) < apart &&
          a->value * b->value < 0)
        scene->colours[i] = scene->colours[i + steps[s]] = (Colour){255, 255, 255};
    }
}

static StrakeStatus write_quantity(FILE *out, const Scene *scene, WallQuantity quantity,
                                   StrakeError *error) {
  static const char *const names[][2] = {[WALL_CP] = {"Pressure", "Cp"},
                                         [WALL_HEAT] = {"Heat flux", "Into the fluid"},
                                         [WALL_FRICTION_SIZE] = {"Friction", "Size of Cf"}};
  const bool friction = quantity == WALL_FRICTION_SIZE, marked = friction && scene->separates;
  const Range all = quantity_range(&scene->table, quantity);
  if (range_is_empty(all) || (quantity != WALL_CP && all.low == 0 && all.high == 0))
    return STRAKE_OK;
  const double least = fmax(1e-8 * fabs(all.high), quantity == WALL_CP ? 1e-9 : 0);
  const Range scale = friction ? (Range){0, all.high} : range_at_least(all, least);
  const ColourBar bar = {{names[quantity][1], scale, false},
                         friction ? COLOURS_COOL : COLOURS_WARM};
  wall_raster_fill(&scene->table, &scene->camera, &scene->layout.raster, quantity, scene->pixels);
  paint(scene, &bar);
  if (marked) mark_reversal(scene);

  char title[64], caption[160];
  snprintf(title, sizeof title, "%s on the wall%s", names[quantity][0], scene->from);
  snprintf(caption, sizeof caption, "From %.4g to %.4g.%s", all.low, all.high,
           marked ? " White lines bound the reversed flow." : "");
  double axes[DIM][2];
  for (int d = 0; d < DIM; d++)
    axes[d][0] = scene->camera.right[d], axes[d][1] = scene->camera.up[d];
  const Picture picture = {title, caption, .bar = &bar, .colours = scene->colours, .triad = axes};
  PictureLayout layout = scene->layout;
  const double room = FIGURE_HALF - TRIAD_ROOM - colour_bar_width(&bar, HEIGHT);
  if (room < layout.frame.width) {
    layout.frame.height *= room / layout.frame.width;
    layout.frame.width = room;
  }
  return picture_write(out, &layout, &picture, error);
}

static StrakeStatus write_scene(FILE *out, Scene *scene, StrakeError *error) {
  const View outline = wall_outline(&scene->table, &scene->camera);
  const Frame frame = scene->layout.frame;
  const double unit =
      1.08 * fmax(range_length(outline.x) / frame.width, range_length(outline.y) / frame.height);
  if (!isnormal(unit) || unit < 0) return STRAKE_OK;
  scene->layout.raster.view =
      (View){.x = range_about(range_middle(outline.x), unit * frame.width),
             .y = range_about(range_middle(outline.y), unit * frame.height)};
  TRY(write_quantity(out, scene, WALL_CP, error));
  TRY(write_quantity(out, scene, WALL_FRICTION_SIZE, error));
  return scene->table.heat_flux ? write_quantity(out, scene, WALL_HEAT, error) : STRAKE_OK;
}

StrakeStatus wall_figures_write(Page *page, const Wall *wall, StrakeError *error) {
  enum { WIDTH = FIGURE_HALF - TRIAD_ROOM - BAR_ROOM };
  Scene scene = {.separates = json_at(wall->summary, "separation"),
                 .layout = {.width = FIGURE_HALF,
                            .frame = {TRIAD_ROOM, 10, WIDTH, HEIGHT},
                            .raster = {.width = 3 * WIDTH / 2, .height = 3 * HEIGHT / 2}}};
  if (!wall_table(wall, &scene.table)) return STRAKE_OK;
  const size_t count = (size_t)scene.layout.raster.width * scene.layout.raster.height;
  ALLOCATE(&page->scratch, scene.pixels, count, error);
  ALLOCATE(&page->scratch, scene.colours, count, error);
  const CheckpointInfo *info = page->results->info;
  const bool body = page->views && page->views->has_body && info->has_freestream;
  const double wind = body ? info->freestream[FLOW_VELOCITY + page->views->domain.slice.right] : 1;
  scene.camera = place_camera(page, &scene.table, -copysign(1, wind));
  const bool both_ends = body && hidden_share(&scene.table, &scene.camera) > 0.1;
  scene.from = both_ends ? ", from ahead" : "";
  TRY(write_scene(page->out, &scene, error));
  if (!both_ends) return STRAKE_OK;
  scene.camera = place_camera(page, &scene.table, copysign(1, wind));
  scene.from = ", from behind";
  return write_scene(page->out, &scene, error);
}
