#include "report/picture.h"

#include <png.h>
#include <stdlib.h>

enum { BAR_GAP = 16, BAR_WIDTH = 14, BAR_STOPS = 32, MIN_SIDE = 150, MAX_HEIGHT = 480 };

PictureLayout picture_layout(View view, FigureWidth width, double right, double density) {
  const double slope = range_length(view.y) / range_length(view.x);
  Frame frame = axes_frame((Axis){.range = view.y}, width, right, MAX_HEIGHT);
  const double height = slope * frame.width, narrowed = MAX_HEIGHT / slope;
  const bool stretched = height < 0.5 * MIN_SIDE || narrowed < 0.5 * MIN_SIDE;
  frame.height = height < 0.5 * MIN_SIDE ? MIN_SIDE : fmin(height, MAX_HEIGHT);
  if (height > MAX_HEIGHT) frame.width = stretched ? MIN_SIDE : narrowed;
  const Raster raster = {view, (int)range_clamp((Range){1, 4096}, density * frame.width),
                         (int)range_clamp((Range){1, 4096}, density * frame.height)};
  return (PictureLayout){width, frame, raster, stretched};
}

ShortText slice_text(View view) {
  const double unit = pow(10, floor(log10(range_length(view.x))) - 3);
  ShortText text;
  snprintf(text.text, sizeof text.text, "%s = %.10g", axis_name(slice_normal(view.slice)),
           unit * round(view.slice.level / unit) + 0.0);
  return text;
}

double colour_bar_width(const ColourBar *bar, double height) {
  return BAR_GAP + BAR_WIDTH + axes_upright_width(bar->axis, height);
}

static void write_colour_bar(FILE *out, Frame beside, const ColourBar *bar) {
  const Frame frame = {beside.left + beside.width + BAR_GAP, beside.top, BAR_WIDTH, beside.height};
  fprintf(out, "<linearGradient id=\"colours-%d\" x2=\"0\" y1=\"1\" y2=\"0\">", bar->map);
  for (int stop = 0; stop <= BAR_STOPS; stop++) {
    const double share = (double)stop / BAR_STOPS;
    const Colour colour = colour_at(bar->map, share);
    fprintf(out, "<stop offset=\"%g\" stop-color=\"#%02x%02x%02x\"/>", share, colour.red,
            colour.green, colour.blue);
  }
  fprintf(out,
          "</linearGradient><rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" "
          "fill=\"url(#colours-%d)\"/>",
          frame.left, frame.top, frame.width, frame.height, bar->map);
  axes_draw_upright(out, frame, bar->axis, true);
}

/* Closes the inner drawing, as axes_draw does. */
static void write_triad(FILE *out, Frame beside, double (*triad)[2]) {
  enum { ARM = 24, LABEL = 32 };
  const double x = beside.left / 2, y = beside.top + beside.height - LABEL - 6;
  fputs("</svg>", out);
  for (int d = 0; d < 3; d++) {
    const double label = 1 + (LABEL - ARM) / (ARM * fmax(hypot(triad[d][0], triad[d][1]), 0.1));
    const double right = ARM * triad[d][0], down = -ARM * triad[d][1];
    fprintf(out, "<path class=\"axis\" d=\"M%.1f %.1fl%.1f %.1f\"/>", x, y, right, down);
    fprintf(out, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"middle\">%s</text>", x + label * right,
            y + label * down + 4, axis_name(d));
  }
}

StrakeStatus picture_write(FILE *out, const PictureLayout *layout, const Picture *picture,
                           StrakeError *error) {
  png_image image = {.version = PNG_IMAGE_VERSION,
                     .width = layout->raster.width,
                     .height = layout->raster.height,
                     .format = picture->colours ? PNG_FORMAT_RGB : PNG_FORMAT_RGB_COLORMAP,
                     .flags = PNG_IMAGE_FLAG_FAST,
                     .colormap_entries = picture->colours ? 0 : PALETTE_SIZE};
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  const void *pixels = picture->colours ? (const void *)picture->colours : picture->pixels;
  unsigned char *png = malloc(size);
  if (!png || !png_image_write_to_memory(&image, png, &size, 0, pixels, 0, picture->palette)) {
    free(png);
    return FAIL(error, STRAKE_FAILURE, "out of memory for the picture \"%s\"", picture->title);
  }

  const View view = layout->raster.view;
  html_begin_figure(out, layout->width, picture->title);
  axes_begin(out, layout->width, layout->frame, picture->title);
  fputs("<image width=\"100%\" height=\"100%\" preserveAspectRatio=\"none\" "
        "href=\"data:image/png;base64,",
        out);
  html_base64(out, png, size);
  free(png);
  fputs("\"/>", out);
  const Slice slice = DIM == 2 ? (Slice){0, 1, 0} : view.slice;
  if (picture->triad)
    write_triad(out, layout->frame, picture->triad);
  else
    axes_draw(out, layout->frame, (Axis){axis_name(slice.right), view.x, false},
              (Axis){axis_name(slice.up), view.y, false});
  if (picture->bar) write_colour_bar(out, layout->frame, picture->bar);
  fputs("</svg>", out);

  char caption[320];
  snprintf(caption, sizeof caption, "%s%s", picture->caption,
           layout->stretched ? " The axes have different scales." : "");
  html_end_figure(out, caption);
  return STRAKE_OK;
}
