#include "api/callbacks.h"

#include "base/clock.h"
#include "case/syntax/description.h"

#include <math.h>

static const double MOST_SECONDS_UNOBSERVED = 0.25;

typedef struct {
  StrakeArrayField function;
  void *context;
  /* The rest is set in a bound copy. */
  const char *role, *name;
  int width;
  StrakeError *fault;
} ArrayCallback;

struct Callbacks {
  Arena arena;
  const Ranks *ranks;
  Case keys;
  bool can_fail;
  StrakeError fault;
  StrakeOptions host; /* with its own observer */
  double step_event_due;
};

static bool evaluate_many(void *context, int count, const double *positions, double time,
                          double *values) {
  const ArrayCallback *callback = context;
  if (callback->fault->status == STRAKE_OK) {
    if (callback->function(callback->context, (size_t)count, positions, time, values)) return true;
    error_write(callback->fault, STRAKE_FAILURE, "the callback for %s%.200s failed at time %.9g",
                callback->role, callback->name, time);
  }
  for (int i = 0; i < count * callback->width; i++) values[i] = NAN;
  return false;
}

static void evaluate(void *context, const double *position, double time, double *values) {
  evaluate_many(context, 1, position, time, values);
}

StrakeStatus callbacks_make_field(Case *keys, StrakeArrayField function, void *context,
                                  bool unsteady, Field *field, StrakeError *error) {
  *field = (Field){0};
  if (!function) return STRAKE_OK;
  ArrayCallback *callback;
  ALLOCATE(&keys->arena, callback, 1, error);
  *callback = (ArrayCallback){.function = function, .context = context};
  *field = (Field){evaluate, callback, unsteady, evaluate_many};
  return STRAKE_OK;
}

static StrakeStatus bind_field(Callbacks *callbacks, Field *field, const char *role,
                               const char *name, int width, StrakeError *error) {
  if (!field->evaluate_many) return STRAKE_OK;
  const ArrayCallback *given = field->context;
  ArrayCallback *bound;
  ALLOCATE(&callbacks->arena, bound, 1, error);
  const char *kept_name = arena_copy_text(&callbacks->arena, name);
  REQUIRE(kept_name, error, STRAKE_FAILURE, "out of memory for the callbacks");
  *bound =
      (ArrayCallback){given->function, given->context, role, kept_name, width, &callbacks->fault};
  field->context = bound;
  callbacks->can_fail = true;
  return STRAKE_OK;
}

static StrakeStatus bind_fields(Callbacks *callbacks, int dimension, StrakeError *error) {
  Case *keys = &callbacks->keys;
  TRY(bind_field(callbacks, &keys->initial, "the initial flow", "", dimension + 2, error));
  TRY(bind_field(callbacks, &keys->source, "the source", "", dimension + 2, error));
  for (Attachment **link = &keys->boundaries; *link; link = &(*link)->next) {
    Attachment *copy;
    ALLOCATE(&callbacks->arena, copy, 1, error);
    *copy = **link;
    *link = copy;
    TRY(bind_field(callbacks, &copy->field, "the boundary ", copy->name, dimension + 3, error));
  }
  return STRAKE_OK;
}

static bool observe_sparingly(void *context, const StrakeEvent *event) {
  Callbacks *callbacks = context;
  const StrakeOptions *host = &callbacks->host;
  if (event->kind != STRAKE_EVENT_STEP || host->observer_share == 0)
    return host->observer(host->context, event);
  const double began = clock_seconds();
  if (began < callbacks->step_event_due && event->fraction < 1) return true;
  const bool goes_on = host->observer(host->context, event);
  const double now = clock_seconds();
  const double pause = fmin((now - began) / host->observer_share, MOST_SECONDS_UNOBSERVED);
  callbacks->step_event_due = goes_on && event->fraction < 1 ? now + pause : 0;
  return goes_on;
}

StrakeStatus callbacks_set_observer_share(Callbacks *callbacks, double share, StrakeError *error) {
  REQUIRE(share >= 0 && share <= 1, error, STRAKE_BAD_INPUT, "observer_share is %g; give 0 to 1",
          share);
  callbacks->host.observer_share = share;
  return STRAKE_OK;
}

StrakeStatus callbacks_bind(Job *job, int dimension, Callbacks **result, StrakeError *error) {
  Arena arena = {0};
  ALLOCATE(&arena, *result, 1, error);
  Callbacks *callbacks = *result;
  *callbacks = (Callbacks){
      .arena = arena, .ranks = job->ranks, .keys = *job->description, .host = job->options};
  TRY(callbacks_set_observer_share(callbacks, job->options.observer_share, error));
  TRY(bind_fields(callbacks, dimension, error));
  job->description = &callbacks->keys;
  if (callbacks->can_fail) job->callback_fault = &callbacks->fault;
  if (job->options.observer) {
    job->options.observer = observe_sparingly;
    job->options.context = callbacks;
  }
  return STRAKE_OK;
}

void callbacks_destroy(Callbacks *callbacks) {
  if (callbacks) arena_release(&callbacks->arena);
}

StrakeStatus callbacks_settle(Callbacks *callbacks, StrakeStatus status, StrakeError *error) {
  if (!callbacks || !callbacks->can_fail) return status;
  StrakeError fault = callbacks->fault;
  callbacks->fault.status = STRAKE_OK;
  if (ranks_agree(callbacks->ranks, fault.status, &fault) == STRAKE_OK) return status;
  return FAIL(error, STRAKE_FAILURE, "%s", fault.message);
}
