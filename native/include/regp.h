/* ReGP: relaxed Gaussian process interpolation, and Bayesian optimization on it. C99.
 *
 * Calls     A call that can fail returns a status. On failure nothing has changed, and regp_message says why.
 * Memory    The caller owns every buffer, and the library keeps no pointer to one. A pointer may be NULL only where
 *           its length is zero or its description says so. Points lie one after another; lengths count elements.
 * Handles   They are tokens, not addresses, and are never reused: a stale one gives REGP_INVALID_HANDLE.
 * Threads   Any number may use one model at once. A design serves one at a time, and gives the others REGP_BUSY.
 * Callbacks They run on the calling thread and must return: no C++ exception and no longjmp.
 * Floats    The caller's traps, rounding mode and flags do not affect a call, and hold again in callbacks and on return.
 * Process   The first call starts the runtime, or gives REGP_OUT_OF_MEMORY. Do not call from a forked child.
 */
#ifndef REGP_H
#define REGP_H

#include <math.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The version of this header, as regp_version gives it: 10000 major + 100 minor + patch. */
#define REGP_VERSION 10000

/* Anything larger is refused before memory is allocated. */
#define REGP_MAX_OBSERVATIONS 10000
#define REGP_MAX_VARIABLES 100 /* with each choice of a category as one */
#define REGP_MAX_OUTPUTS 128 /* objectives and constrained quantities together */
#define REGP_MAX_OBJECTIVES 4
#define REGP_MAX_LINEAR_CONSTRAINTS 256

/* In place of a parameter: estimate it by maximum likelihood. */
#define REGP_ESTIMATE ((double)NAN)
/* In place of a target, a tolerance or a time limit: there is none. */
#define REGP_NONE ((double)NAN)

typedef int32_t regp_status;
enum {
    REGP_OK = 0,
    REGP_INVALID_ARGUMENT = 1, /* a null pointer, a wrong length, a value out of range, or nothing to fit */
    REGP_INVALID_HANDLE = 2,   /* null, destroyed, or of another type */
    REGP_INVALID_STATE = 3,    /* no result, model or admitted point, or the run is at the limit */
    REGP_INVALID_DATA = 4,     /* a truncated or corrupt model or snapshot */
    REGP_NOT_SUPPORTED = 5,    /* MKL or OSQP was asked for and is not installed */
    REGP_IO_ERROR = 6,
    REGP_OUT_OF_MEMORY = 7,
    REGP_BUSY = 8,             /* another thread is using the design */
    REGP_INTERNAL_ERROR = 9
};

typedef struct regp_options regp_options; /* settings, copied when a model or a design is made from them */
typedef struct regp_model regp_model;     /* a fitted model, which never changes */
typedef struct regp_design regp_design;   /* an ask/tell loop: an optimizer or a level-set estimator */

/* ---- The library ---- */

enum { REGP_BACKEND_AUTO = 0, REGP_BACKEND_MANAGED = 1, REGP_BACKEND_MKL = 2 };

/* The version of the library that is loaded. */
int32_t regp_version(void);

/* The width of the vectors in use: 128, 256 or 512. It is 0 if the runtime cannot start. */
int32_t regp_vector_bits(void);

/* The back end that REGP_BACKEND_AUTO uses here for this many observations. In this release it is never MKL. */
int32_t regp_auto_backend(int64_t observations);

/* The garbage collections so far in this process. Steps within a design's capacity cause none, even if refused. */
int64_t regp_garbage_collections(void);

/* Copies the message of the last failure on a handle as UTF-8, cut to the capacity and terminated, and returns its
 * whole length. For NULL or a stale handle it is the last failure on the calling thread. */
int64_t regp_message(const void* handle, char* buffer, int64_t capacity);

/* The truncated CRPS of a Gaussian prediction F: the integral of (F(u) - [value <= u])^2 over disjoint intervals,
 * given as count pairs of ends. It has the unit of the values; lower is better. */
regp_status regp_tcrps(double mean, double sd, double value, const double* intervals, int64_t count, double* score);

/* ---- Options ----
 * Every default works, and NULL stands for them all. Lengths are checked at once, and values when a model or a design is made. */

regp_status regp_options_create(regp_options** options);
regp_status regp_options_copy(const regp_options* options, regp_options** copy);
regp_status regp_options_destroy(regp_options* options);

enum { REGP_SEARCH_DICHOTOMY = 0, REGP_SEARCH_EXHAUSTIVE = 1 };
enum { REGP_QP_BUILTIN = 0, REGP_QP_OSQP = 1 };

/* The Matern regularity: positive, INFINITY or REGP_ESTIMATE. Default 2.5; 0.5, 1.5 and INFINITY are as fast. */
regp_status regp_options_set_nu(regp_options* options, double nu);
/* In squared units of the values, or REGP_ESTIMATE. Default 0. */
regp_status regp_options_set_noise_variance(regp_options* options, double variance);
/* The values that must be predicted well; either end may be infinite. Default: the best quantile of them. */
regp_status regp_options_set_range_of_interest(regp_options* options, double lower, double upper);
/* The share of the values in the default range of interest. Default 0.25. */
regp_status regp_options_set_quantile(regp_options* options, double quantile);
/* The number of candidate relaxation ranges, from 2 to 100. Default 10. */
regp_status regp_options_set_candidates(regp_options* options, int32_t candidates);
/* A REGP_SEARCH_ value. */
regp_status regp_options_set_search(regp_options* options, int32_t search);
/* A REGP_BACKEND_ value. */
regp_status regp_options_set_backend(regp_options* options, int32_t backend);
/* A REGP_QP_ value: the solver for the relaxed values. */
regp_status regp_options_set_qp_solver(regp_options* options, int32_t solver);

/* Nonzero if greater values are better: an optimizer looks for them, and a model keeps them and relaxes the least. */
regp_status regp_options_set_maximize(regp_options* options, int32_t maximize);

/* For models only. */

/* Disjoint intervals, as count pairs of ends; none gives a plain Gaussian process. Default: selected. */
regp_status regp_options_set_relaxation_range(regp_options* options, const double* intervals, int64_t count);
/* The correlation length of each variable, in its unit. Default, or with no length: estimated. */
regp_status regp_options_set_rho(regp_options* options, const double* rho, int64_t dimension);
/* The constant mean. Default REGP_ESTIMATE. */
regp_status regp_options_set_mean(regp_options* options, double mean);
/* The process variance. Default REGP_ESTIMATE. */
regp_status regp_options_set_variance(regp_options* options, double variance);

/* For designs only. */

enum {
    REGP_STRATEGY_AUTO = 0,          /* local searches and global models, by what pays in the run */
    REGP_STRATEGY_NONE = 1,          /* a plain Gaussian process */
    REGP_STRATEGY_CONSTANT = 2,      /* reGP, from a quantile of the initial design's values */
    REGP_STRATEGY_CONCENTRATION = 3, /* reGP, from a quantile of all the values */
    REGP_STRATEGY_SPATIAL = 4,       /* reGP, from a quantile of the function over the box */
    REGP_STRATEGY_CLIPPED = 5,       /* a plain process on values capped at Q3 + 1.5 (Q3 - Q1) */
    REGP_STRATEGY_POWER = 6          /* a plain process on a Box-Cox transform of the values */
};

enum {
    REGP_FORGET_NOTHING = 0,      /* allocate for more, up to REGP_MAX_OBSERVATIONS */
    REGP_FORGET_LEAST_USEFUL = 1, /* drop the observation that tells least, and never the best */
    REGP_FORGET_OLDEST = 2        /* drop the oldest, so as to follow an objective that drifts */
};

/* Returns nanoseconds from any fixed origin. */
typedef int64_t (*regp_clock)(void* user);

/* A REGP_STRATEGY_ value. */
regp_status regp_options_set_strategy(regp_options* options, int32_t strategy);
/* The seed of a design's own random numbers. Default 0. */
regp_status regp_options_set_seed(regp_options* options, int64_t seed);
/* The size of the initial design. Default: 10 for each variable that is not fixed, but an optimizer under
 * REGP_STRATEGY_AUTO has none, and starts from the centre or from the best point told. */
regp_status regp_options_set_initial_points(regp_options* options, int32_t count);
/* The observations and pending points to allocate for. A design that outgrows it allocates again. Default 512. */
regp_status regp_options_set_capacity(regp_options* options, int32_t capacity);
/* A REGP_FORGET_ value: what a design does at its capacity. One that forgets goes on for ever, and never allocates again. */
regp_status regp_options_set_forgetting(regp_options* options, int32_t forgetting);
/* The clock of time limits, or NULL for the system's. It and its user data must outlive the design. */
regp_status regp_options_set_clock(regp_options* options, regp_clock clock, void* user);

/* Sets a variable, counted from 0, in steps from its lower bound. Its values are the decimals that you would write. */
regp_status regp_options_set_step(regp_options* options, int64_t variable, double step);
/* Gives a variable one of count numbers, in place of its bounds. Neighbours in their order count as equally far apart. */
regp_status regp_options_set_values(regp_options* options, int64_t variable, const double* values, int64_t count);
/* Lets a variable exist only where an earlier, discrete one exists and has one of count values. Elsewhere it is NaN in a
 * suggestion, and its value in a point that is told is ignored. */
regp_status regp_options_set_condition(regp_options* options, int64_t variable, int64_t parent, const double* values,
                                       int64_t count);
/* The only points that may be suggested: at most 100,000 rows within the bounds, or none for no list. The names are UTF-8,
 * one for each row, or NULL. A point that is told and is not in the list informs the models, and is never the best. */
regp_status regp_options_set_candidate_list(regp_options* options, const double* rows, int64_t count, int64_t dimension,
                                            const char* const* names);
/* The range of each variable in the points that will be told, if earlier data lie beyond its bounds. Those inform the
 * models, and are never suggested or the best; nor is one between two values of a discrete variable. By default a point
 * beyond the bounds is refused. */
regp_status regp_options_set_data_bounds(regp_options* options, const double* lower, const double* upper,
                                         int64_t dimension);

/* No suggestion differs in a variable by more than this from the last point that was asked for, or told unasked. A held
 * variable is exempt, and a category can have none. Default REGP_NONE. */
regp_status regp_options_set_max_move(regp_options* options, int64_t variable, double move);

/* Returns a positive number if a point may be suggested, and 0 if not. A negative one ends the call that asked, with
 * REGP_INVALID_STATE. */
typedef int32_t (*regp_admits)(const double* point, int64_t dimension, void* user);

/* Keeps a weighted sum of the variables within a range in every suggestion. Either end may be infinite, and equal ends
 * make an equality. There is a coefficient for each variable, which weighs its value even if it is log-scaled. */
regp_status regp_options_add_linear_constraint(regp_options* options, const double* coefficients, int64_t dimension,
                                               double lower, double upper);
/* Suggests only points that a callback admits; NULL admits all. A step may call it thousands of times, so it must be
 * quick, give the same answer each time, and not use the design. It must admit a millionth of the box, or a point that is told
 * first. It and its user data must outlive the design. */
regp_status regp_options_set_admits(regp_options* options, regp_admits admits, void* user);

/* For optimizers only. */

enum { REGP_CRITERION_EXPECTED_IMPROVEMENT = 0, REGP_CRITERION_UCB = 1 };

/* From 1 to 4 objectives, each with a nonzero flag if greater is better. It takes the place of regp_options_set_maximize. */
regp_status regp_options_set_objectives(regp_options* options, const int32_t* maximize, int64_t count);
/* The range of each constrained quantity, which an evaluation gives after its objectives. Either end may be infinite, and
 * an equality is a narrow range. A point is feasible if all are in their ranges. Default: none. */
regp_status regp_options_set_constraints(regp_options* options, const double* lower, const double* upper, int64_t count);
/* The evaluations planned in all, or 0, the default, if that is open. It is a hint and not a limit: REGP_STRATEGY_AUTO
 * explores sooner if it is large, and spends the last of it on the best point. */
regp_status regp_options_set_budget(regp_options* options, int32_t budget);
/* regp_optimizer_run and regp_minimize stop once regp_optimizer_has_converged for this. Default REGP_NONE. */
regp_status regp_options_set_tolerance(regp_options* options, double tolerance);
/* Nonzero if every suggestion is run on a working plant: the sum of all the values counts, and the constraints are safety
 * limits. The run starts from a point that you tell, moves in small steps, follows a drift, and never allocates again. */
regp_status regp_options_set_live(regp_options* options, int32_t live);
/* The accepted chance that a step of a live run breaks a limit, above 0 and below 0.5. It is a model's estimate, and
 * replaces no interlock. Default 0.01. */
regp_status regp_options_set_risk(regp_options* options, double risk);
/* A REGP_CRITERION_ value. */
regp_status regp_options_set_criterion(regp_options* options, int32_t criterion);
/* The optimistic quantile of REGP_CRITERION_UCB, above 0 and at most 0.5. Default 0.1. */
regp_status regp_options_set_ucb_quantile(regp_options* options, double quantile);

/* ---- Models ---- */

/* Fits count points of the given dimension, and their values. */
regp_status regp_model_fit(const regp_options* options, const double* points, const double* values, int64_t count,
                           int64_t dimension, regp_model** model);
/* The same with the variance of each value's noise. NaN stands for the options' noise variance if that is positive, and
 * else for the mean of the others. */
regp_status regp_model_fit_noisy(const regp_options* options, const double* points, const double* values,
                                 const double* variances, int64_t count, int64_t dimension, regp_model** model);
regp_status regp_model_destroy(regp_model* model);

/* Writes the mean and the standard deviation of the function, without its noise, at each of count points. */
regp_status regp_model_predict(const regp_model* model, const double* points, int64_t count, int64_t dimension,
                               double* mean, double* sd);

/* Writes 1 if a predicted mean is only a bound, and otherwise 0. It then lies in the relaxation range: the truth is
 * somewhere in that range, perhaps far beyond the mean, and the standard deviation means nothing. */
regp_status regp_model_is_only_bound(const regp_model* model, double mean, int32_t* is_only_bound);

/* What regp_model_get reads: one number, unless it says otherwise. */
enum {
    REGP_MODEL_DIMENSION = 0,
    REGP_MODEL_COUNT = 1,
    REGP_MODEL_NLL = 2, /* (log det K + (z - mean)' K^-1 (z - mean) + n log 2 pi) / 2, of the relaxed values z */
    REGP_MODEL_MEAN = 3,
    REGP_MODEL_VARIANCE = 4,
    REGP_MODEL_RHO = 5, /* one for each variable */
    REGP_MODEL_NU = 6,
    REGP_MODEL_NOISE_VARIANCE = 7,
    REGP_MODEL_NUGGET = 8,                  /* added to the diagonal of the correlation matrix */
    REGP_MODEL_RELAXATION_RANGE = 9,        /* two ends for each interval */
    REGP_MODEL_RANGE_OF_INTEREST = 10,      /* two ends */
    REGP_MODEL_LOO_TCRPS = 11,              /* the mean tCRPS of the leave-one-out predictions */
    REGP_MODEL_RELAXED_VALUES = 12,         /* one for each observation */
    REGP_MODEL_LOO_MEAN = 13,               /* one for each observation */
    REGP_MODEL_LOO_SD = 14,                 /* one for each observation */
    REGP_MODEL_CONFLICTING_REPLICATES = 15, /* repeated points whose values were averaged: consider noise */
    REGP_MODEL_LIKELIHOOD_EVALUATIONS = 16,
    REGP_MODEL_BACKEND = 17,
    REGP_MODEL_VECTOR_BITS = 18
};

/* Copies a REGP_MODEL_ field, and its length unless that pointer is NULL. With NULL for the values it gives only the
 * length; otherwise too small a capacity is an error. The other calls with a capacity work in the same way. */
regp_status regp_model_get(const regp_model* model, int32_t field, double* values, int64_t capacity, int64_t* length);

/* A model as versioned JSON, which every later release reads. Paths are UTF-8, and files are replaced atomically. */
regp_status regp_model_to_bytes(const regp_model* model, uint8_t* bytes, int64_t capacity, int64_t* length);
regp_status regp_model_from_bytes(const uint8_t* bytes, int64_t length, regp_model** model);
regp_status regp_model_save(const regp_model* model, const char* path);
regp_status regp_model_load(const char* path, regp_model** model);

/* ---- Designs ---- */

enum {
    REGP_VARIABLE_CONTINUOUS = 0,
    REGP_VARIABLE_LOG = 1,         /* positive, and searched on a logarithmic scale */
    REGP_VARIABLE_INTEGER = 2,
    REGP_VARIABLE_LOG_INTEGER = 3, /* both of those */
    REGP_VARIABLE_CATEGORY = 4,    /* whole numbers that stand for choices with no order */
    REGP_VARIABLE_STEPPED = 5,     /* regp_options_set_step makes a variable this, whatever its kind */
    REGP_VARIABLE_LISTED = 6       /* as regp_options_set_values does this */
};

/* Starts an optimizer. Bounds are included, and equal ones hold a variable fixed. The kinds are REGP_VARIABLE_
 * values, or NULL if all are continuous. */
regp_status regp_optimizer_create(const regp_options* options, const double* lower, const double* upper,
                                  const int32_t* kinds, int64_t dimension, regp_design** design);

/* Starts to learn the set where a function is at most a level. */
regp_status regp_level_set_create(const regp_options* options, const double* lower, const double* upper,
                                  const int32_t* kinds, int64_t dimension, double level, regp_design** design);

regp_status regp_design_destroy(regp_design* design);

/* Limits each later ask, prediction and best point to a time in seconds (or REGP_NONE) and a number of likelihood
 * evaluations (at least 2, or 0 for none). The second keeps a run repeatable. What they cut short resumes next time. */
regp_status regp_design_set_limits(regp_design* design, double seconds, int32_t evaluations);

/* Measures what an ask and a tell take on this machine when they are given no time at all. No shorter limit can hold, and
 * one of twice as much leaves room for better points. It rehearses some hundreds of steps on made-up outputs, which
 * allocates, calls any callback, and may take a few seconds. The design does not change. */
regp_status regp_design_measure_least_step(regp_design* design, double* seconds);

/* Allocates now for this many observations and pending points. */
regp_status regp_design_ensure_capacity(regp_design* design, int32_t capacity);

enum {
    REGP_OUTCOME_EXHAUSTED = 0, /* every point of the space is told or pending, and none was written */
    REGP_OUTCOME_SPACE_FILLING = 1, /* no model chose the point */
    REGP_OUTCOME_MODEL = 2
};

/* Refits and writes a new point, which is then pending, and a REGP_OUTCOME_ value. If the outcome's pointer is NULL,
 * an exhausted space gives REGP_INVALID_STATE. */
regp_status regp_design_ask(regp_design* design, double* point, int64_t dimension, int32_t* outcome);

/* Records a result, in any order, for a point that was asked for or not. NaN or an infinity records a failure. */
regp_status regp_design_tell(regp_design* design, const double* point, int64_t dimension, double value);

/* The same for count outputs: the objectives, then the constrained quantities. If one is NaN or infinite the point is
 * not feasible, and the others still count. */
regp_status regp_design_tell_outputs(regp_design* design, const double* point, int64_t dimension, const double* outputs,
                                     int64_t count);

/* The same with the variance of each output's noise, by which it is weighed. NaN means unknown: that value counts as a
 * typical one. If the design has no noise, the first positive variance declares it, and that call allocates. */
regp_status regp_design_tell_noisy(regp_design* design, const double* point, int64_t dimension, const double* outputs,
                                   const double* variances, int64_t count);

/* Holds a variable, counted from 0, at a value that you do not choose, such as the load. NaN releases it. Suggestions and
 * the best point then have that value, and all earlier results still inform them. It allocates nothing. */
regp_status regp_design_hold(regp_design* design, int64_t variable, double value);

/* Writes the place, from 0, of the first row of the list of candidates that has exactly a point's numbers, or -1. */
regp_status regp_design_find_candidate(regp_design* design, const double* point, int64_t dimension, int64_t* row);

/* Copies the name of a row, as regp_model_get copies a field. Its length counts the zero that ends it. It allocates. */
regp_status regp_design_candidate_name(regp_design* design, int64_t row, char* name, int64_t capacity, int64_t* length);

/* Makes a point pending whose evaluation is under way, although this design did not suggest it. */
regp_status regp_design_add_pending(regp_design* design, const double* point, int64_t dimension);

/* Forgets a pending point. */
regp_status regp_design_abandon(regp_design* design, const double* point, int64_t dimension);

/* Takes back an observation, such as a faulty reading, by its place among them from 0. Later ones move up. */
regp_status regp_design_withdraw(regp_design* design, int64_t index);

/* As regp_model_predict, for the first output, from the observations that the models see. It has no effect on later suggestions. */
regp_status regp_design_predict(regp_design* design, const double* points, int64_t count, int64_t dimension,
                                double* mean, double* sd);

/* As regp_model_is_only_bound, for a mean of the last regp_design_predict. */
regp_status regp_design_is_only_bound(regp_design* design, double mean, int32_t* is_only_bound);

/* Writes the probability that each point lies in the set: Phi((level - mean) / sd). */
regp_status regp_level_set_probability(regp_design* design, const double* points, int64_t count, int64_t dimension,
                                       double* probability);

/* Writes the best feasible observation or, with noise, the point that the models favour and the estimate of its true
 * value (see REGP_DESIGN_STANDARD_ERROR). REGP_INVALID_STATE if none is feasible (see REGP_DESIGN_LEAST_VIOLATING), or
 * if there are several objectives (see REGP_DESIGN_FRONT). */
regp_status regp_optimizer_best(regp_design* design, double* point, int64_t dimension, double* value);

/* Writes 1 if the best point is as good as a target, and otherwise 0. With noise its estimate must be, by at least two
 * standard errors. */
regp_status regp_optimizer_has_reached(regp_design* design, double target, int32_t* has_reached);

/* Writes 1 if going on is unlikely to gain more than a tolerance, in the unit of the objectives, and otherwise 0. Without
 * noise, the last 10 (dimension + 1) evaluations have gained no more. With noise, the models put the best point that
 * near the bottom of its basin. It cannot rule out a better basin. */
regp_status regp_optimizer_has_converged(regp_design* design, double tolerance, int32_t* has_converged);

/* Writes the volume of the values that are no better than some point of the front, and no worse than a reference, which
 * has the worst value that counts for each of count objectives. It allocates. */
regp_status regp_optimizer_hypervolume(regp_design* design, const double* reference, int64_t count, double* volume);

/* The work that the limits cut short, as bits. */
enum { REGP_CUT_FIT = 1, REGP_CUT_RANGE_SEARCH = 2, REGP_CUT_MAXIMIZATION = 4, REGP_CUT_OBSERVATIONS = 8 };

/* What regp_design_get reads: one number, unless it says otherwise. REGP_STEP_ fields describe the last ask. */
enum {
    REGP_DESIGN_DIMENSION = 0,
    REGP_DESIGN_COUNT = 1,   /* the observations that it holds, failures included */
    REGP_DESIGN_POINTS = 2,  /* the points told */
    REGP_DESIGN_VALUES = 3,  /* the values told: all the outputs of each observation */
    REGP_DESIGN_PENDING = 4, /* the pending points */
    REGP_DESIGN_LOWER = 5,   /* one for each variable, as are the next two */
    REGP_DESIGN_UPPER = 6,
    REGP_DESIGN_KINDS = 7,
    REGP_DESIGN_LEVEL = 8, /* no number for an optimizer */
    REGP_DESIGN_OUTPUT_COUNT = 9,
    REGP_DESIGN_OBJECTIVES = 10,      /* for each, 1 if it is maximized and 0 if not */
    REGP_DESIGN_FRONT = 11,           /* the places, from 0, of the feasible observations that no other beats in every
                                         objective. With one objective that is the best, and there may be none. */
    REGP_DESIGN_LEAST_VIOLATING = 12, /* the place of the observation that breaks the constraints least, or -1 */
    REGP_DESIGN_VARIANCES = 13,       /* the variance that was told with each value, or NaN */
    REGP_DESIGN_STANDARD_ERROR = 14,  /* that of regp_optimizer_best's value: 0 without noise, NaN if there is none */
    REGP_DESIGN_FRONT_VALUES = 15,    /* the objectives of each of the front. With several and noise they are estimates,
                                         and the front goes by those. */
    REGP_DESIGN_LOOKS_NOISY = 16,     /* 1 if no noise is declared, and the values look as if there were some */
    REGP_STEP_OUTCOME = 100,
    REGP_STEP_CUTS = 101,
    REGP_STEP_LIKELIHOOD_EVALUATIONS = 102,
    REGP_STEP_UNRELAXED = 103, /* two ends: the values between them were not relaxed */
    REGP_STEP_NOISE_VARIANCE = 104,
    REGP_STEP_NUGGET = 105,
    REGP_STEP_CONFLICTING_REPLICATES = 106,
    REGP_STEP_BACKEND = 107,
    REGP_STEP_VECTOR_BITS = 108,
    REGP_STEP_STRATEGY = 109, /* the one that treats values as the model did */
    REGP_STEP_IS_LOCAL = 110, /* 1 if the model was a small one around one point */
    REGP_STEP_IS_RETREAT = 111 /* 1 if a live run chose the point for its safety alone */
};

/* As regp_model_get. */
regp_status regp_design_get(regp_design* design, int32_t field, double* values, int64_t capacity, int64_t* length);

/* A snapshot, which every later release reads. On the same build, CPU and back end, suggestions resume to the last bit.
 * It holds neither the limits nor any callback. Reading takes the clock and regp_admits, and nothing else, from options
 * that may be NULL. A run that had a regp_admits needs it again. */
regp_status regp_design_to_bytes(regp_design* design, uint8_t* bytes, int64_t capacity, int64_t* length);
regp_status regp_design_from_bytes(const regp_options* options, const uint8_t* bytes, int64_t length,
                                   regp_design** design);
regp_status regp_design_save(regp_design* design, const char* path);
regp_status regp_design_load(const regp_options* options, const char* path, regp_design** design);

/* ---- Optimization in one call ---- */

/* Writes the value at a point, or NaN if it fails there. With several outputs, value has room for them all. Nonzero
 * cancels the run, and that point is not recorded. */
typedef int32_t (*regp_objective)(const double* point, int64_t dimension, double* value, void* user);

/* Follows each evaluation, with the number of observations, its first output and the best so far. Nonzero cancels the run. */
typedef int32_t (*regp_progress)(int64_t count, double value, double best_value, void* user);

enum { REGP_STOP_BUDGET = 0, REGP_STOP_TARGET = 1, REGP_STOP_CANCELLED = 2, REGP_STOP_EXHAUSTED = 3, REGP_STOP_CONVERGED = 4 };

/* Asks, evaluates and tells, for at most budget further evaluations or until it has reached the target (or
 * REGP_NONE), and writes a REGP_STOP_ value. The progress callback and the reason's pointer may be NULL. */
regp_status regp_optimizer_run(regp_design* design, regp_objective objective, regp_progress progress, void* user,
                               int32_t budget, double target, int32_t* stop_reason);

/* regp_optimizer_create, regp_optimizer_run and regp_optimizer_best. The optimizer plans for the budget, unless the
 * options hold another. It needs a single objective. If no evaluation is feasible, the value is NaN. */
regp_status regp_minimize(const regp_options* options, const double* lower, const double* upper, const int32_t* kinds,
                          int64_t dimension, regp_objective objective, regp_progress progress, void* user,
                          int32_t budget, double target, double* best_point, double* best_value, int32_t* stop_reason);

#ifdef __cplusplus
}
#endif

#endif
