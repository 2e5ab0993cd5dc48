#include "report/element_raster.h"
#include "report/picture.h"
#include "report/sections.h"
#include "report/slice_holes.h"

/* A pixel's colour is its region's, under one of several strengths of ink. */
enum { OUTSIDE, EXPLICIT, IMPLICIT, REGIONS, INKS = 16 };

typedef struct {
  uint8_t *pixels, region;
} Fill;

static void plot_region(void *context, size_t pixel, const double values[CHANNELS]) {
  (void)values;
  const Fill *fill = context;
  fill->pixels[pixel] = fill->region;
}

static uint8_t blend(uint8_t from, uint8_t to, int ink) {
  return (uint8_t)(from + (to - from) * ink / (INKS - 1));
}

static void make_palette(Colour *palette) {
  static const Colour paper[REGIONS] = {{214, 218, 224}, {255, 255, 255}, {255, 190, 110}};
  static const Colour line[REGIONS] = {{40, 50, 64}, {40, 50, 64}, {176, 74, 0}};
  for (int r = 0; r < REGIONS; r++)
    for (int ink = 0; ink < INKS; ink++)
      palette[r * INKS + ink] =
          (Colour){blend(paper[r].red, line[r].red, ink), blend(paper[r].green, line[r].green, ink),
                   blend(paper[r].blue, line[r].blue, ink)};
}

static StrakeStatus write_view(Page *page, View view, FigureWidth width, const char *title,
                               const char *caption, StrakeError *error) {
  const CheckpointInfo *info = page->results->info;
  const PictureLayout layout = picture_layout(view, width, 14, 2);
  const Raster *raster = &layout.raster;
  const size_t count = (size_t)raster->width * raster->height;
  uint8_t *pixels, *ink;
  ALLOCATE(&page->scratch, pixels, count, error);
  ALLOCATE(&page->scratch, ink, count, error);

  for (int element = 0; element < info->mesh->element_count; element++) {
    if (!raster_sees(raster, info->mesh, element)) continue;
    Fill fill = {pixels, info->implicit[element] ? IMPLICIT : EXPLICIT};
    raster_fill(raster, info->mesh, element, &(Brush){NULL, plot_region, &fill, 12});
    raster_outline(raster, info->mesh, element, ink);
  }
  TRY(slice_close_holes(raster, info->mesh, &pixels, 1, error));
  for (size_t i = 0; i < count; i++) pixels[i] = (uint8_t)(pixels[i] * INKS + ink[i] * INKS / 256);

  Picture picture = {.title = title, .caption = caption, .pixels = pixels};
  make_palette(picture.palette);
  return picture_write(page->out, &layout, &picture, error);
}

/* ": 2 prisms, 1 pyramid"; nothing in 2D, or for hexahedra alone. */
static void list_shapes(const Mesh *mesh, char *text, size_t size) {
  static const char *const names_by_vertices[][2] = {[4] = {"tetrahedron", "tetrahedra"},
                                                     [5] = {"pyramid", "pyramids"},
                                                     [6] = {"prism", "prisms"},
                                                     [8] = {"hexahedron", "hexahedra"}};
  int counts[SHAPES] = {0};
  for (int e = 0; e < mesh->element_count; e++) counts[mesh->elements[e].shape]++;
  if (DIM == 2 || counts[PRODUCT_SHAPE] == mesh->element_count) return;
  for (int shape = 0, used = 0; shape < SHAPES; shape++)
    if (counts[shape])
      used += snprintf(text + used, size - used, "%s %d %s", used ? "," : ":", counts[shape],
                       names_by_vertices[shape_vertices((Shape)shape)][counts[shape] > 1]);
}

StrakeStatus section_mesh(Page *page, StrakeError *error) {
  const Views *views = page->views;
  if (!views) return STRAKE_OK;
  const CheckpointInfo *info = page->results->info;
  int implicit = 0;
  for (int e = 0; e < info->mesh->element_count; e++) implicit += info->implicit[e];
  const int count = info->mesh->element_count;
  char shapes[128] = "", caption[256];
  list_shapes(info->mesh, shapes, sizeof shapes);
  if (implicit > 0 && implicit < count)
    snprintf(caption, sizeof caption, "%d elements%s; the %d implicit ones are orange.", count,
             shapes, implicit);
  else
    snprintf(caption, sizeof caption, "%d elements%s, all %s.", count, shapes,
             implicit ? "implicit" : "explicit");

  const bool wide = range_length(views->domain.x) > 2.5 * range_length(views->domain.y);
  const FigureWidth width =
      views->has_body && views->has_wall && !wide ? FIGURE_THIRD : FIGURE_HALF;
  char heading[80] = "Mesh";
  if (DIM == 3)
    snprintf(heading, sizeof heading, "Mesh in the plane %s", slice_text(views->flow[0]).text);
  html_begin_section(page->out, heading);
  TRY(write_view(page, views->domain, wide ? FIGURE_FULL : width, "The domain", caption, error));
  if (views->has_body) TRY(write_view(page, views->body, width, "Round the body", "", error));
  if (views->has_wall) TRY(write_view(page, views->wall, width, "Close-up of the wall", "", error));
  html_end_section(page->out);
  return STRAKE_OK;
}
