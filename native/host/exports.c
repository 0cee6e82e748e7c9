/* The functions of regp.h. Each starts the runtime if need be, and calls its managed twin in the default floating-point state. */
#include <regp.h>
#include <stdio.h>

#include "host.h"

#define FORWARD_OR(failure, type, name, parameters, arguments)                       \
    type managed_##name parameters;                                                  \
    type regp_##name parameters {                                                    \
        host_call call;                                                              \
        host_enter(&call);                                                           \
        const char* obstacle = host_start();                                         \
        const type result = obstacle == NULL ? managed_##name arguments : (failure); \
        host_leave(&call);                                                           \
        return result;                                                               \
    }

#define FORWARD(name, parameters, arguments) FORWARD_OR(REGP_OUT_OF_MEMORY, regp_status, name, parameters, arguments)

static int64_t say(const char* message, char* buffer, int64_t capacity) {
    return snprintf(buffer, buffer != NULL && capacity > 0 ? (size_t)capacity : 0, "%s", message);
}

FORWARD_OR(REGP_VERSION, int32_t, version, (void), ())
FORWARD_OR(0, int32_t, vector_bits, (void), ())
FORWARD_OR(REGP_BACKEND_MANAGED, int32_t, auto_backend, (int64_t observations), (observations))
FORWARD_OR(0, int64_t, garbage_collections, (void), ())
FORWARD_OR(say(obstacle, buffer, capacity), int64_t, message, (const void* handle, char* buffer, int64_t capacity), (handle, buffer, capacity))
FORWARD(tcrps,
        (double mean, double sd, double value, const double* intervals, int64_t count, double* score),
        (mean, sd, value, intervals, count, score))

FORWARD(options_create, (regp_options** options), (options))
FORWARD(options_copy, (const regp_options* options, regp_options** copy), (options, copy))
FORWARD(options_destroy, (regp_options* options), (options))
FORWARD(options_set_nu, (regp_options* options, double nu), (options, nu))
FORWARD(options_set_noise_variance, (regp_options* options, double variance), (options, variance))
FORWARD(options_set_range_of_interest, (regp_options* options, double lower, double upper), (options, lower, upper))
FORWARD(options_set_quantile, (regp_options* options, double quantile), (options, quantile))
FORWARD(options_set_candidates, (regp_options* options, int32_t candidates), (options, candidates))
FORWARD(options_set_search, (regp_options* options, int32_t search), (options, search))
FORWARD(options_set_backend, (regp_options* options, int32_t backend), (options, backend))
FORWARD(options_set_qp_solver, (regp_options* options, int32_t solver), (options, solver))
FORWARD(options_set_relaxation_range, (regp_options* options, const double* intervals, int64_t count), (options, intervals, count))
FORWARD(options_set_rho, (regp_options* options, const double* rho, int64_t dimension), (options, rho, dimension))
FORWARD(options_set_mean, (regp_options* options, double mean), (options, mean))
FORWARD(options_set_variance, (regp_options* options, double variance), (options, variance))
FORWARD(options_set_strategy, (regp_options* options, int32_t strategy), (options, strategy))
FORWARD(options_set_seed, (regp_options* options, int64_t seed), (options, seed))
FORWARD(options_set_initial_points, (regp_options* options, int32_t count), (options, count))
FORWARD(options_set_capacity, (regp_options* options, int32_t capacity), (options, capacity))
FORWARD(options_set_forgetting, (regp_options* options, int32_t forgetting), (options, forgetting))
FORWARD(options_set_clock, (regp_options* options, regp_clock clock, void* user), (options, clock, user))
FORWARD(options_set_step, (regp_options* options, int64_t variable, double step), (options, variable, step))
FORWARD(options_set_values, (regp_options* options, int64_t variable, const double* values, int64_t count), (options, variable, values, count))
FORWARD(options_set_condition,
        (regp_options* options, int64_t variable, int64_t parent, const double* values, int64_t count),
        (options, variable, parent, values, count))
FORWARD(options_set_candidate_list,
        (regp_options* options, const double* rows, int64_t count, int64_t dimension, const char* const* names),
        (options, rows, count, dimension, names))
FORWARD(options_set_data_bounds, (regp_options* options, const double* lower, const double* upper, int64_t dimension), (options, lower, upper, dimension))
FORWARD(options_add_linear_constraint,
        (regp_options* options, const double* coefficients, int64_t dimension, double lower, double upper),
        (options, coefficients, dimension, lower, upper))
FORWARD(options_set_admits, (regp_options* options, regp_admits admits, void* user), (options, admits, user))
FORWARD(options_set_maximize, (regp_options* options, int32_t maximize), (options, maximize))
FORWARD(options_set_objectives, (regp_options* options, const int32_t* maximize, int64_t count), (options, maximize, count))
FORWARD(options_set_constraints, (regp_options* options, const double* lower, const double* upper, int64_t count), (options, lower, upper, count))
FORWARD(options_set_budget, (regp_options* options, int32_t budget), (options, budget))
FORWARD(options_set_tolerance, (regp_options* options, double tolerance), (options, tolerance))
FORWARD(options_set_live, (regp_options* options, int32_t live), (options, live))
FORWARD(options_set_risk, (regp_options* options, double risk), (options, risk))
FORWARD(options_set_max_move, (regp_options* options, int64_t variable, double move), (options, variable, move))
FORWARD(options_set_criterion, (regp_options* options, int32_t criterion), (options, criterion))
FORWARD(options_set_ucb_quantile, (regp_options* options, double quantile), (options, quantile))

FORWARD(model_fit,
        (const regp_options* options, const double* points, const double* values, int64_t count, int64_t dimension, regp_model** model),
        (options, points, values, count, dimension, model))
FORWARD(model_fit_noisy,
        (const regp_options* options, const double* points, const double* values, const double* variances, int64_t count, int64_t dimension,
         regp_model** model),
        (options, points, values, variances, count, dimension, model))
FORWARD(model_destroy, (regp_model* model), (model))
FORWARD(model_predict,
        (const regp_model* model, const double* points, int64_t count, int64_t dimension, double* mean, double* sd),
        (model, points, count, dimension, mean, sd))
FORWARD(model_is_only_bound, (const regp_model* model, double mean, int32_t* is_only_bound), (model, mean, is_only_bound))
FORWARD(model_get,
        (const regp_model* model, int32_t field, double* values, int64_t capacity, int64_t* length),
        (model, field, values, capacity, length))
FORWARD(model_to_bytes, (const regp_model* model, uint8_t* bytes, int64_t capacity, int64_t* length), (model, bytes, capacity, length))
FORWARD(model_from_bytes, (const uint8_t* bytes, int64_t length, regp_model** model), (bytes, length, model))
FORWARD(model_save, (const regp_model* model, const char* path), (model, path))
FORWARD(model_load, (const char* path, regp_model** model), (path, model))

FORWARD(optimizer_create,
        (const regp_options* options, const double* lower, const double* upper, const int32_t* kinds, int64_t dimension, regp_design** design),
        (options, lower, upper, kinds, dimension, design))
FORWARD(level_set_create,
        (const regp_options* options, const double* lower, const double* upper, const int32_t* kinds, int64_t dimension, double level, regp_design**
         design),
        (options, lower, upper, kinds, dimension, level, design))
FORWARD(design_destroy, (regp_design* design), (design))
FORWARD(design_set_limits, (regp_design* design, double seconds, int32_t evaluations), (design, seconds, evaluations))
FORWARD(design_measure_least_step, (regp_design* design, double* seconds), (design, seconds))
FORWARD(design_ensure_capacity, (regp_design* design, int32_t capacity), (design, capacity))
FORWARD(design_ask, (regp_design* design, double* point, int64_t dimension, int32_t* outcome), (design, point, dimension, outcome))
FORWARD(design_tell, (regp_design* design, const double* point, int64_t dimension, double value), (design, point, dimension, value))
FORWARD(design_tell_outputs,
        (regp_design* design, const double* point, int64_t dimension, const double* outputs, int64_t count),
        (design, point, dimension, outputs, count))
FORWARD(design_tell_noisy,
        (regp_design* design, const double* point, int64_t dimension, const double* outputs, const double* variances, int64_t count),
        (design, point, dimension, outputs, variances, count))
FORWARD(design_hold, (regp_design* design, int64_t variable, double value), (design, variable, value))
FORWARD(design_find_candidate, (regp_design* design, const double* point, int64_t dimension, int64_t* row), (design, point, dimension, row))
FORWARD(design_candidate_name,
        (regp_design* design, int64_t row, char* name, int64_t capacity, int64_t* length),
        (design, row, name, capacity, length))
FORWARD(design_add_pending, (regp_design* design, const double* point, int64_t dimension), (design, point, dimension))
FORWARD(design_abandon, (regp_design* design, const double* point, int64_t dimension), (design, point, dimension))
FORWARD(design_withdraw, (regp_design* design, int64_t index), (design, index))
FORWARD(design_predict,
        (regp_design* design, const double* points, int64_t count, int64_t dimension, double* mean, double* sd),
        (design, points, count, dimension, mean, sd))
FORWARD(design_is_only_bound, (regp_design* design, double mean, int32_t* is_only_bound), (design, mean, is_only_bound))
FORWARD(level_set_probability,
        (regp_design* design, const double* points, int64_t count, int64_t dimension, double* probability),
        (design, points, count, dimension, probability))
FORWARD(optimizer_best, (regp_design* design, double* point, int64_t dimension, double* value), (design, point, dimension, value))
FORWARD(optimizer_has_reached, (regp_design* design, double target, int32_t* has_reached), (design, target, has_reached))
FORWARD(optimizer_has_converged, (regp_design* design, double tolerance, int32_t* has_converged), (design, tolerance, has_converged))
FORWARD(optimizer_hypervolume, (regp_design* design, const double* reference, int64_t count, double* volume), (design, reference, count, volume))
FORWARD(design_get,
        (regp_design* design, int32_t field, double* values, int64_t capacity, int64_t* length),
        (design, field, values, capacity, length))
FORWARD(design_to_bytes, (regp_design* design, uint8_t* bytes, int64_t capacity, int64_t* length), (design, bytes, capacity, length))
FORWARD(design_from_bytes,
        (const regp_options* options, const uint8_t* bytes, int64_t length, regp_design** design),
        (options, bytes, length, design))
FORWARD(design_save, (regp_design* design, const char* path), (design, path))
FORWARD(design_load, (const regp_options* options, const char* path, regp_design** design), (options, path, design))
FORWARD(optimizer_run,
        (regp_design* design, regp_objective objective, regp_progress progress, void* user, int32_t budget, double target, int32_t* stop_reason),
        (design, objective, progress, user, budget, target, stop_reason))
FORWARD(minimize,
        (const regp_options* options, const double* lower, const double* upper, const int32_t* kinds, int64_t dimension, regp_objective objective,
         regp_progress progress, void* user, int32_t budget, double target, double* best_point, double* best_value, int32_t* stop_reason),
        (options, lower, upper, kinds, dimension, objective, progress, user, budget, target, best_point, best_value, stop_reason))
