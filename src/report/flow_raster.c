#include "report/flow_raster.h"

#include "element/basis.h"
#include "element/lattice.h"
#include "output/stencil.h"
#include "report/element_raster.h"
#include "report/slice_holes.h"

#include <stdlib.h>

enum { CHUNK = 256, SURVEY_COARSENING = 7 };

typedef struct {
  const CheckpointInfo *info;
  Basis bases[SHAPES];
  int element;
  const double *coefficients;
  double added_viscosity;
  FlowChannel *channels;
  int normal;                         /* the axis out of the picture */
  double squared_normal, squared_all; /* sums over the samples of vorticity */
  double *survey[CHANNELS];           /* by pixel of a coarse raster */
} Painter;

/* As sample_element, but without making the basis anew for each point. */
static void sample_flow(void *context, const double reference[DIM], double position[DIM],
                        double values[CHANNELS]) {
  Painter *painter = context;
  const CheckpointInfo *info = painter->info;
  const MeshElement *cell = &info->mesh->elements[painter->element];
  Stencil stencil;
  stencil.modes = painter->bases[cell->shape].modes;
  stencil.nodes = shape_modes(cell->shape, cell->order);
  basis_evaluate(&painter->bases[cell->shape], reference, stencil.value, stencil.gradient);
  lattice_evaluate(cell->shape, cell->order, reference, stencil.node_value, stencil.node_gradient);
  const PointGeometry geometry = stencil_geometry(&stencil, info->mesh, painter->element);
  const FlowSample flow = stencil_flow(&stencil, &geometry, &info->gas, painter->coefficients);
  for (int d = 0; d < DIM; d++) position[d] = geometry.position[d];
  values[MACH] = flow.density > 0 && flow.pressure > 0 ? flow.mach : NAN;
  values[PRESSURE] = flow.pressure;
  values[TEMPERATURE] = flow.temperature;
  values[SCHLIEREN] =
      info->progress.met_shock || info->progress.capturing
          ? stencil_density_slope(&stencil, geometry, painter->coefficients) / flow.density
          : 0;
  values[ADDED_VISCOSITY] = painter->added_viscosity;
  const double normal = flow.curl[painter->normal];
  values[VORTICITY] = painter->channels[VORTICITY].magnitude ? flow.vorticity : normal;
  painter->squared_normal += normal * normal;
  painter->squared_all += flow.vorticity * flow.vorticity;
}

static void plot_survey(void *context, size_t pixel, const double values[CHANNELS]) {
  const Painter *painter = context;
  for (int c = 0; c < CHANNELS; c++) painter->survey[c][pixel] = values[c];
}

static void plot_level(void *context, size_t pixel, const double values[CHANNELS]) {
  const Painter *painter = context;
  for (int c = 0; c < CHANNELS; c++) {
    FlowChannel *channel = &painter->channels[c];
    const double share = range_clamp((Range){0, 1}, range_share(channel->scale, values[c]));
    const double level = FIRST_LEVEL + share * (LAST_LEVEL - FIRST_LEVEL);
    channel->pixels[pixel] = isfinite(values[c]) ? (uint8_t)lrint(level) : PIXEL_NOT_PHYSICAL;
    range_include(&channel->extremes, values[c]);
  }
}

static StrakeStatus paint(Checkpoint *checkpoint, const Raster *raster, const Brush *brush,
                          double *buffer, StrakeError *error) {
  Painter *painter = brush->context;
  const Mesh *mesh = painter->info->mesh;
  for (int first = 0; first < mesh->element_count;) {
    if (!raster_sees(raster, mesh, first)) {
      first++;
      continue;
    }
    const int end = first + CHUNK < mesh->element_count ? first + CHUNK : mesh->element_count;
    TRY(checkpoint_read_field(checkpoint, STORED_FLOW, first, end - first, buffer, error));
    double viscosities[CHUNK] = {0}, *viscosity = viscosities;
    if (painter->info->progress.capturing)
      TRY(checkpoint_read_viscosity(checkpoint, first, end - first, viscosities, error));
    for (painter->coefficients = buffer; first < end; first++) {
      painter->added_viscosity = *viscosity++;
      painter->element = first;
      if (raster_sees(raster, mesh, first)) raster_fill(raster, mesh, first, brush);
      painter->coefficients +=
          VARIABLES * shape_modes(mesh->elements[first].shape, painter->info->order);
    }
  }
  return STRAKE_OK;
}

static int compare_values(const void *a, const void *b) {
  const double first = *(const double *)a, second = *(const double *)b;
  return (first > second) - (first < second);
}

/* Moves the finite values to the front, ascending, and returns their number. */
static size_t sort_finite(double *values, size_t count) {
  size_t kept = 0;
  for (size_t i = 0; i < count; i++)
    if (isfinite(values[i])) values[kept++] = values[i];
  qsort(values, kept, sizeof *values, compare_values);
  return kept;
}

static Range plain_scale(double *values, size_t count) {
  count = sort_finite(values, count);
  if (!count) return (Range){0, 1};
  const size_t left_out = count / 5000;
  const Range scale = {values[left_out], values[count - 1 - left_out]};
  /* A uniform field gets one colour, and not a picture of its round-off. */
  return range_at_least(scale, fmax(1e-8 * fabs(scale.high), 1e-100));
}

/* For what is next to nothing outside thin fronts. The top hundredth of those saturates. */
static Range scale_from_zero(double *values, size_t count, double noise) {
  count = sort_finite(values, count);
  size_t first = 0;
  while (first + 1 < count && values[first] <= 1e-3 * values[count - 1]) first++;
  return (Range){0, fmax(count ? values[count - 1 - (count - first) / 100] : 0, noise)};
}

/* Boundary layers hold ten to a thousand times the vorticity of the wake, so near walls the scale
 * covers nine tenths of the rotating fluid and lets the rest saturate. */
static Range vorticity_scale(double *values, size_t count, bool has_walls, double noise) {
  for (size_t i = 0; i < count; i++) values[i] = fabs(values[i]);
  count = sort_finite(values, count);
  if (!count) return (Range){-1, 1};
  double limit = values[count - 1 - count / 5000];
  if (has_walls) {
    size_t first = 0;
    while (values[first] < 0.01 * limit) first++;
    const double usual = values[first + (count - first) * 9 / 10];
    if (limit > 2 * usual) limit = usual;
  }
  return range_about(0, 2 * fmax(limit, noise));
}

/* Well above the round-off in the gradient of a velocity of the order of the speed of sound,
 * as the first element has it. */
static double vorticity_noise(const CheckpointInfo *info, const double *coefficients, View view) {
  const FlowSample flow = sample_element(info->mesh, &info->gas, info->order, 0, coefficients,
                                         (const double[DIM]){-0.5, -0.5});
  return fmax(1e-8 * sqrt(fabs(flow.pressure / flow.density)) / range_length(view.x), 1e-100);
}

StrakeStatus flow_raster_make(Arena *arena, Checkpoint *checkpoint, const Raster *raster,
                              bool has_walls, FlowChannel channels[CHANNELS], StrakeError *error) {
  Painter painter = {.info = checkpoint_info(checkpoint),
                     .channels = channels,
                     .normal = DIM == 2 ? 2 : slice_normal(raster->view.slice)};
  for (Shape shape = 0; shape < (Shape)SHAPES; shape++)
    painter.bases[shape] = basis_make(shape, painter.info->order);
  const Raster coarse = {raster->view, raster->width / SURVEY_COARSENING + 1,
                         raster->height / SURVEY_COARSENING + 1};
  const size_t count = (size_t)coarse.width * coarse.height;
  double *buffer;
  ALLOCATE(arena, buffer, CHUNK * VARIABLES * shape_modes(PRODUCT_SHAPE, painter.info->order),
           error);
  for (int c = 0; c < CHANNELS; c++) {
    ALLOCATE(arena, channels[c].pixels, (size_t)raster->width * raster->height, error);
    ALLOCATE(arena, painter.survey[c], count, error);
    for (size_t i = 0; i < count; i++) painter.survey[c][i] = NAN;
    channels[c].extremes = range_empty();
    channels[c].magnitude = false;
  }

  TRY(checkpoint_read_field(checkpoint, STORED_FLOW, 0, 1, buffer, error));
  const double noise = vorticity_noise(painter.info, buffer, raster->view);
  const Brush survey = {sample_flow, plot_survey, &painter, 2};
  TRY(paint(checkpoint, &coarse, &survey, buffer, error));
  channels[VORTICITY].magnitude = painter.squared_normal < 0.8 * painter.squared_all;
  if (channels[VORTICITY].magnitude) TRY(paint(checkpoint, &coarse, &survey, buffer, error));
  const Range mach = range_at_least(plain_scale(painter.survey[MACH], count), 1e-9);
  channels[MACH].scale = mach.low > 0.15 * mach.high ? mach : (Range){0, mach.high};
  channels[PRESSURE].scale = plain_scale(painter.survey[PRESSURE], count);
  channels[TEMPERATURE].scale = plain_scale(painter.survey[TEMPERATURE], count);
  const double length = range_length(raster->view.x);
  channels[SCHLIEREN].scale = scale_from_zero(painter.survey[SCHLIEREN], count, 1e-8 / length);
  channels[ADDED_VISCOSITY].scale =
      scale_from_zero(painter.survey[ADDED_VISCOSITY], count, 1e-4 * noise * length * length);
  channels[VORTICITY].scale = vorticity_scale(painter.survey[VORTICITY], count, has_walls, noise);
  if (channels[VORTICITY].magnitude) channels[VORTICITY].scale.low = 0;

  TRY(paint(checkpoint, raster, &(Brush){sample_flow, plot_level, &painter, 5}, buffer, error));
  uint8_t *layers[CHANNELS];
  for (int c = 0; c < CHANNELS; c++) {
    layers[c] = channels[c].pixels;
    raster_close_cracks(raster, PIXEL_OUTSIDE, layers[c]);
  }
  return slice_close_holes(raster, painter.info->mesh, layers, CHANNELS, error);
}
