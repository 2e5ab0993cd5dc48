#include "split/refusal.h"

#include "mesh/selection.h"

#include <stdio.h>

typedef struct {
  const ImplicitMethod *method;
  const bool *implicit;
  double allowed_bytes;
  char text[400]; /* what would fit */
  int length;
} Advice;

/* The fill takes an ordering to find, so it is left out of what is too large even without. */
static StrakeStatus find_bytes(const CostModel *model, const bool *implicit, double allowed,
                               double *bytes, StrakeError *error) {
  SplitCost cost;
  TRY(split_cost(model, implicit, false, &cost, error));
  if (cost.memory_bytes <= allowed) TRY(split_cost(model, implicit, true, &cost, error));
  *bytes = cost.memory_bytes;
  return STRAKE_OK;
}

static StrakeStatus offer(Advice *advice, CostModel model, const char *change, bool *fits,
                          StrakeError *error) {
  double bytes;
  TRY(find_bytes(&model, advice->implicit, advice->allowed_bytes, &bytes, error));
  *fits = bytes <= advice->allowed_bytes;
  if (!*fits) return STRAKE_OK;
  advice->length += snprintf(advice->text + advice->length, sizeof advice->text - advice->length,
                             "%s (%.3g GB), ", change, bytes / 1e9);
  return STRAKE_OK;
}

static StrakeStatus offer_other_methods(Advice *advice, bool steady, StrakeError *error) {
  const CostModel *given = &advice->method->model;
  CostModel other = *given;
  bool fits = false;
  other.matrix_free = steady;
  other.method.formulation = steady ? DG_IP : DG_LINE;
  TRY(offer(advice, other,
            steady ? "[space] implicit = auto with [linear] solver = krylov"
                   : "[space] implicit = line",
            &fits, error));
  other = *given;
  fits = false;
  while (!fits && --other.method.order > 0) {
    char change[32];
    snprintf(change, sizeof change, "[space] order = %d", other.method.order);
    other.method.quadrature = 3 * other.method.order;
    TRY(offer(advice, other, change, &fits, error));
  }
  return STRAKE_OK;
}

static StrakeStatus offer_smaller_region(Arena *scratch, int count, Advice *advice,
                                         StrakeError *error) {
  const CostModel *model = &advice->method->model;
  bool *part;
  ALLOCATE_AGREED(mesh_ranks(model->mesh), scratch, part, model->mesh->element_count, error);
  int fitting = 0;
  for (int too_many = count; too_many > fitting + 1 + fitting / 50;) {
    const int tried = (fitting + too_many) / 2;
    double bytes;
    mesh_choose_least(model->mesh, advice->implicit, advice->method->estimate.initial_step, tried,
                      part);
    TRY(find_bytes(model, part, advice->allowed_bytes, &bytes, error));
    *(bytes <= advice->allowed_bytes ? &fitting : &too_many) = tried;
  }
  if (fitting == 0) return STRAKE_OK;
  advice->length += snprintf(advice->text + advice->length, sizeof advice->text - advice->length,
                             "a region of its %d thinnest elements, ", fitting);
  return STRAKE_OK;
}

StrakeStatus refuse_for_memory(const ImplicitMethod *method, const bool *implicit, bool steady,
                               double allowed_bytes, StrakeError *error) {
  Advice advice = {.method = method, .implicit = implicit, .allowed_bytes = allowed_bytes};
  SplitCost cost;
  TRY(split_cost(&method->model, implicit, true, &cost, error));
  TRY(offer_other_methods(&advice, steady, error));
  Arena scratch = {0};
  const StrakeStatus status =
      steady ? STRAKE_OK : offer_smaller_region(&scratch, cost.implicit_elements, &advice, error);
  arena_release(&scratch);
  TRY(status);
  return FAIL(error, STRAKE_BAD_INPUT,
              "%d implicit elements with %s would take about %.3g GB, and %.3g GB are allowed; "
              "what would fit is %s%sa coarser mesh; or use more machines, or raise [split] memory",
              cost.implicit_elements, formulation_name(method->model.method.formulation),
              cost.memory_bytes / 1e9, allowed_bytes / 1e9, advice.text,
              advice.length ? "or " : "");
}
