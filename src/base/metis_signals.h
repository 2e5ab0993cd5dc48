/* METIS takes SIGTERM and SIGABRT for its own errors, and puts their handlers back without their
 * flags. Between these calls, a request to stop waits for the program's own handler. */
#ifndef STRAKE_BASE_METIS_SIGNALS_H
#define STRAKE_BASE_METIS_SIGNALS_H

#include <signal.h>

typedef struct {
  sigset_t blocked;
  struct sigaction on_term, on_abort;
} HeldSignals;

static inline void metis_signals_hold(HeldSignals *held) {
  sigset_t term;
  sigemptyset(&term);
  sigaddset(&term, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &term, &held->blocked);
  sigaction(SIGTERM, NULL, &held->on_term);
  sigaction(SIGABRT, NULL, &held->on_abort);
}

static inline void metis_signals_restore(const HeldSignals *held) {
  sigaction(SIGTERM, &held->on_term, NULL);
  sigaction(SIGABRT, &held->on_abort, NULL);
  pthread_sigmask(SIG_SETMASK, &held->blocked, NULL);
}

#endif
