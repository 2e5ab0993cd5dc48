/* Reads the library's JSON. A missing object or key gives NULL, NaN, false or "". */
#ifndef STRAKE_CLI_JSON_H
#define STRAKE_CLI_JSON_H

#include <cJSON.h>
#include <stdbool.h>

static inline const cJSON *member(const cJSON *object, const char *key) {
  return cJSON_GetObjectItemCaseSensitive(object, key);
}

static inline double number(const cJSON *object, const char *key) {
  return cJSON_GetNumberValue(member(object, key));
}

static inline bool is_true(const cJSON *object, const char *key) {
  return cJSON_IsTrue(member(object, key));
}

static inline const char *words(const cJSON *object, const char *key) {
  const char *text = cJSON_GetStringValue(member(object, key));
  return text ? text : "";
}

static inline bool is_solid(const cJSON *object) {
  return number(object, "dimension") == 3;
}

#endif
