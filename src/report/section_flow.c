#include "report/flow_raster.h"
#include "report/picture.h"
#include "report/sections.h"

#include <string.h>

typedef struct {
  const char *title;
  ColourMap map;
} Quantity;

static const Quantity quantities[CHANNELS] = {
    [MACH] = {"Mach number", COLOURS_COOL},
    [PRESSURE] = {"Pressure", COLOURS_WARM},
    [VORTICITY] = {"Vorticity", COLOURS_DIVERGING},
    [TEMPERATURE] = {"Temperature", COLOURS_WARM},
    [SCHLIEREN] = {"Schlieren |∇ρ| / ρ", COLOURS_INK},
    [ADDED_VISCOSITY] = {"Added kinematic viscosity", COLOURS_WARM},
};

enum { USUAL_BAR_WIDTH = 104 };

static ColourBar colour_bar(View view, int quantity, const FlowChannel *channel) {
  static const char *const components[] = {"Vorticity ∂w/∂y − ∂v/∂z", "Vorticity ∂u/∂z − ∂w/∂x",
                                           "Vorticity ∂v/∂x − ∂u/∂y"};
  if (channel->magnitude)
    return (ColourBar){{"Size of the vorticity", channel->scale, false}, COLOURS_WARM};
  const char *label = quantity == VORTICITY ? components[DIM == 2 ? 2 : slice_normal(view.slice)]
                                            : quantities[quantity].title;
  return (ColourBar){{label, channel->scale, false}, quantities[quantity].map};
}

static void describe(char *caption, size_t size, const FlowChannel *channel, size_t pixel_count) {
  const Range all = channel->extremes, scale = channel->scale;
  const double slack = 0.03 * range_length(scale);
  const bool saturates = all.low < scale.low - slack || all.high > scale.high + slack;
  const bool not_physical = memchr(channel->pixels, PIXEL_NOT_PHYSICAL, pixel_count);
  const double contrast = fmax(fabs(all.low), fabs(all.high)) / range_length(scale);
  const int digits = (int)range_clamp((Range){3, 12}, 3.5 + log10(contrast));
  snprintf(caption, size, "Values in view: %.*g to %.*g%s.%s", digits, all.low, digits, all.high,
           saturates ? "; those beyond the scale take its end colours" : "",
           not_physical ? " Magenta marks a state that is not physical." : "");
}

static StrakeStatus write_quantity(FILE *out, PictureLayout layout, int quantity,
                                   const FlowChannel *channel, StrakeError *error) {
  const ColourBar bar = colour_bar(layout.raster.view, quantity, channel);
  char caption[256];
  describe(caption, sizeof caption, channel, (size_t)layout.raster.width * layout.raster.height);
  Picture picture = {quantities[quantity].title, caption, channel->pixels, .bar = &bar};
  picture.palette[PIXEL_OUTSIDE] = (Colour){150, 156, 165};
  picture.palette[PIXEL_NOT_PHYSICAL] = (Colour){255, 0, 255};
  for (int level = FIRST_LEVEL; level <= LAST_LEVEL; level++)
    picture.palette[level] =
        colour_at(bar.map, range_share((Range){FIRST_LEVEL, LAST_LEVEL}, level));
  return picture_write(out, &layout, &picture, error);
}

static bool walls_give_heat(const Results *results) {
  const cJSON *wall;
  cJSON_ArrayForEach(wall, json_at(results->summary, "forces")) {
    if (fabs(json_number(wall, "heat")) > 0) return true;
  }
  return false;
}

/* Later slices leave out the pressure. */
static StrakeStatus write_slice(Page *page, int slice, StrakeError *error) {
  Results *results = page->results;
  const View view = page->views->flow[slice];
  const FigureWidth width =
      range_length(view.x) > 1.6 * range_length(view.y) ? FIGURE_FULL : FIGURE_HALF;
  PictureLayout layout = picture_layout(view, width, USUAL_BAR_WIDTH, 1.5);
  FlowChannel channels[CHANNELS];
  StrakeError fault;
  if (flow_raster_make(&page->scratch, results->checkpoint, &layout.raster, results->wall_count > 0,
                       channels, &fault) != STRAKE_OK) {
    if (slice == 0) results_add_fault(results, &fault);
    return STRAKE_OK;
  }

  /* Only now are the numbers on the colour bars known. All frames make room for the widest. */
  double right = USUAL_BAR_WIDTH;
  const SolverProgress *progress = &results->info->progress;
  const bool shown[CHANNELS] = {[VORTICITY] = true,
                                [MACH] = true,
                                [PRESSURE] = slice == 0,
                                [TEMPERATURE] = walls_give_heat(results),
                                [SCHLIEREN] = progress->met_shock || progress->capturing,
                                [ADDED_VISCOSITY] = progress->capturing};
  for (int c = 0; c < CHANNELS; c++) {
    if (!shown[c] && c != PRESSURE) continue;
    const ColourBar bar = colour_bar(view, c, &channels[c]);
    right = fmax(right, colour_bar_width(&bar, layout.frame.height));
  }
  layout.frame = picture_layout(view, width, right, 1).frame;

  char heading[160], plane[64] = "";
  if (DIM == 3) snprintf(plane, sizeof plane, ", in the plane %s", slice_text(view).text);
  if (results->steady)
    snprintf(heading, sizeof heading, "Flow after %ld iterations%s", results->info->progress.steps,
             plane);
  else
    snprintf(heading, sizeof heading, "Flow at time %s%s",
             rounded_text(results->info->progress.time).text, plane);
  html_begin_section(page->out, heading);
  static const int order[CHANNELS] = {SCHLIEREN, VORTICITY,   MACH,
                                      PRESSURE,  TEMPERATURE, ADDED_VISCOSITY};
  for (const int *c = order; c < order + CHANNELS; c++) {
    if (shown[*c]) TRY(write_quantity(page->out, layout, *c, &channels[*c], error));
  }
  html_end_section(page->out);
  return STRAKE_OK;
}

StrakeStatus section_flow(Page *page, StrakeError *error) {
  for (int slice = 0; page->views && slice < SLICES; slice++) {
    TRY(write_slice(page, slice, error));
    arena_release(&page->scratch);
  }
  return STRAKE_OK;
}
