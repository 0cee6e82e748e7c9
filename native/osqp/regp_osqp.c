/* A fixed-width interface to OSQP. Its integer width, float width and struct packing are build options that no call
 * reports, so this file is compiled against the user's own copy. */
#include <osqp.h>
#include <stdint.h>
#include <stdlib.h>

int32_t regp_osqp_version(void) { return 1; }

/* OSQP would swap the host's SIGINT handler for its own during each solve, and drop what that catches. These take the place of its
 * own three functions, so it never does. */
void osqp_start_interrupt_listener(void) {}
void osqp_end_interrupt_listener(void) {}
int osqp_is_interrupted(void) { return 0; }

/* Single precision cannot reach the usual tolerance, and would run to the limit on iterations. The caller finishes exactly anyway. */
static const OSQPFloat tolerance = (OSQPFloat)(sizeof(OSQPFloat) < sizeof(double) ? 1e-3 : 1e-7);

/* The constraints are 0 <= I x. Arrays are in OSQP's own types. */
typedef struct {
    OSQPCscMatrix p, identity;
    OSQPFloat *q, *lower, *upper, *x, *y;
} problem;

static OSQPCscMatrix square(OSQPInt n, OSQPInt entries, OSQPFloat* values, OSQPInt* rows, OSQPInt* starts) {
    const OSQPCscMatrix matrix = {.m = n, .n = n, .p = starts, .i = rows, .x = values, .nzmax = entries, .nz = -1};
    return matrix;
}

static void fill(problem* data, const double* upper_triangle, const double* q, const double* x) {
    const OSQPInt n = data->p.n;
    OSQPInt at = 0;
    for (OSQPInt j = 0; j < n; j++) {
        data->q[j] = (OSQPFloat)q[j];
        data->x[j] = (OSQPFloat)x[j];
        data->upper[j] = OSQP_INFTY;
        data->identity.x[j] = 1;
        data->identity.i[j] = j;
        data->identity.p[j + 1] = j + 1;

        /* The multipliers that go with the warm start are -(P x + q). */
        data->y[j] = (OSQPFloat)-q[j];
        for (OSQPInt i = 0; i <= j; i++, at++) {
            data->p.x[at] = (OSQPFloat)upper_triangle[at];
            data->p.i[at] = i;
            data->y[j] -= (OSQPFloat)(upper_triangle[at] * x[i]);
            data->y[i] -= (OSQPFloat)(i < j ? upper_triangle[at] * x[j] : 0);
        }
        data->p.p[j + 1] = at;
    }
    for (OSQPInt j = 0; j < n; j++) {
        data->y[j] = data->y[j] < 0 ? data->y[j] : 0;
    }
}

static int32_t solve(const problem* data, double* x) {
    OSQPSettings settings;
    osqp_set_default_settings(&settings);
    settings.verbose = 0;
    settings.polishing = 1;
    settings.eps_abs = settings.eps_rel = tolerance;
    /* Counted in iterations: adapting by the clock would make runs unrepeatable. */
    settings.adaptive_rho = OSQP_ADAPTIVE_RHO_UPDATE_ITERATIONS;
    settings.adaptive_rho_interval = 25;
    /* The problem is bounded, however flat P makes it look. */
    settings.eps_dual_inf = settings.eps_prim_inf = (OSQPFloat)1e-15;

    OSQPSolver* solver = NULL;
    OSQPInt error = osqp_setup(&solver, &data->p, data->q, &data->identity, data->lower, data->upper, data->p.n, data->p.n, &settings);
    error = error ? error : osqp_warm_start(solver, data->x, data->y);
    error = error ? error : osqp_solve(solver);
    const OSQPInt status = error ? OSQP_UNSOLVED : solver->info->status_val;

    /* Under any other status the solution holds a large finite number, not NaN. */
    if (status == OSQP_SOLVED || status == OSQP_SOLVED_INACCURATE || status == OSQP_MAX_ITER_REACHED) {
        for (OSQPInt j = 0; j < data->p.n; j++) {
            x[j] = solver->solution->x[j];
        }
    }
    osqp_cleanup(solver);
    return error ? -(int32_t)error : status != OSQP_SOLVED;
}

/* Minimizes x'Px/2 + q'x over x >= 0, from x, given the upper triangle of P packed column by column.
 * Returns 0 if solved, 1 if OSQP stopped short of its tolerance, or minus OSQP's error code. */
int32_t regp_osqp_solve(int32_t count, const double* upper_triangle, const double* q, double* x) {
    const size_t n = (size_t)count;
    const size_t entries = n * (n + 1) / 2;
    OSQPFloat* floats = calloc(entries + 6 * n, sizeof *floats);
    OSQPInt* ints = calloc(entries + 3 * n + 2, sizeof *ints);
    int32_t result = -OSQP_MEM_ALLOC_ERROR;
    if (floats && ints) {
        problem data = {
            .p = square(count, (OSQPInt)entries, floats + 6 * n, ints + 3 * n + 2, ints),
            .identity = square(count, count, floats + 5 * n, ints + 2 * n + 2, ints + n + 1),
            .q = floats,
            .lower = floats + n,
            .upper = floats + 2 * n,
            .x = floats + 3 * n,
            .y = floats + 4 * n,
        };
        fill(&data, upper_triangle, q, x);
        result = solve(&data, x);
    }
    free(floats);
    free(ints);
    return result;
}
