#include "simulation/shock_notes.h"

void simulation_note_shocks(const Simulation *simulation) {
  const ShockNews news = solver_shock_news(simulation->solver);
  const char *cause = news.cause;
  if (!cause) return;
  const SolverProgress *progress = solver_progress(simulation->solver);
  const char *clock = simulation->setup->settings.steady ? "iteration" : "time";
  if (news.frozen) {
    simulation_note(simulation, "The added viscosity is frozen from iteration %g on, because %s.",
                    news.time, cause);
  } else if (progress->capturing) {
    simulation_note(simulation,
                    "Shock capturing is on from %s %g, because %s. It adds viscosity wherever "
                    "the mesh does not resolve the flow.",
                    clock, news.time, cause);
  } else {
    simulation_note(simulation,
                    "Warning: at %s %g %s, but shock capturing is off, so the flow there will "
                    "oscillate and may be wrong; set [space] shock_capturing = auto.",
                    clock, news.time, cause);
  }
}
