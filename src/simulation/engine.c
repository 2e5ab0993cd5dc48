#include "simulation/engine.h"

#include "mesh/file_dimension.h"
#include "output/result_dimension.h"
#include "simulation/plane_services.h"
#include "simulation/simulation.h"

#if STRAKE_DIM == 2
#define THIS_ENGINE ENGINE_2D
#define OWN_SERVICES (&PLANE_SERVICES)
#else
#define THIS_ENGINE ENGINE_3D
#define OWN_SERVICES NULL
#endif

const Engine THIS_ENGINE = {
    .dimension = DIM,
    .plane = OWN_SERVICES,
    .case_dimension = case_dimension,
    .mesh_dimension = mesh_file_dimension,
    .results_dimension = folder_dimension,
    .create = simulation_create,
    .destroy = simulation_destroy,
    .advance = simulation_advance,
    .time = simulation_time,
    .end_time = simulation_end_time,
    .sample = simulation_sample,
    .sample_many = simulation_sample_many,
    .solution = simulation_solution,
    .forces = simulation_forces,
    .save = simulation_save,
    .load = simulation_load,
    .stable_step = simulation_stable_step,
    .run = simulation_run,
    .plan = simulation_plan,
    .report = tool_report,
    .describe_mesh = tool_describe_mesh,
    .starter_case = case_starter_text,
};
