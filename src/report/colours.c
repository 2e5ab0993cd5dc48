#include "report/colours.h"

#include "report/range.h"

static uint8_t encode_srgb(double linear) {
  linear = range_clamp((Range){0, 1}, linear);
  const double level = linear <= 0.0031308 ? 12.92 * linear : 1.055 * pow(linear, 1 / 2.4) - 0.055;
  return (uint8_t)lround(255 * level);
}

/* The coefficients are those of Björn Ottosson's Oklab colour space (2020, public domain). */
static Colour from_oklab(double lightness, double chroma, double hue_degrees) {
  const double a = chroma * cos(hue_degrees * M_PI / 180);
  const double b = chroma * sin(hue_degrees * M_PI / 180);
  const double l = pow(lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
  const double m = pow(lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
  const double s = pow(lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
  return (Colour){encode_srgb(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s),
                  encode_srgb(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s),
                  encode_srgb(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s)};
}

/* Lightness is linear in the share, but for ink; the chroma keeps each path close to what sRGB can
 * show. */
Colour colour_at(ColourMap map, double share) {
  if (map == COLOURS_COOL)
    return from_oklab(0.28 + 0.65 * share, 0.09 + 0.2 * pow(share - 0.32, 2), 315 - 212 * share);
  if (map == COLOURS_WARM)
    return from_oklab(0.22 + 0.75 * share, 0.06 + 0.11 * sin(M_PI * share), 280 + 180 * share);
  if (map == COLOURS_INK) return from_oklab(1 - 0.9 * sqrt(share), 0, 0);
  const double strength = fabs(2 * share - 1);
  return from_oklab(0.985 - 0.6 * strength, 0.155 * sin(2.1 * strength),
                    share < 0.5 ? 235 + 27 * strength : 50 - 28 * strength);
}
