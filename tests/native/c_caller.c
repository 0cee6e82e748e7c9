/* The C ABI as a C program sees it, misuse included. It prints nothing unless it fails. */
#include <dirent.h>
#include <regp.h>
#include <string.h>

#include "expect.h"

static const double lower[] = {0, 0};
static const double upper[] = {1, 1};

static double bowl(const double* x) { return pow(x[0] - 0.3, 2) + 2 * pow(x[1] - 0.6, 2); }

static int says(const void* handle, const char* cause) {
    char message[256];
    return regp_message(handle, message, sizeof message) == (int64_t)strlen(message) && strstr(message, cause) != NULL;
}

static double field(regp_design* design, int32_t name) {
    double value = NAN;
    OK(regp_design_get(design, name, &value, 1, NULL));
    return value;
}

static void step(regp_design* design, int count, double* x) {
    for (int i = 0; i < count; i++) {
        OK(regp_design_ask(design, x, 2, NULL));
        OK(regp_design_tell(design, x, 2, bowl(x)));
    }
}

static int count_threads(void) {
    int count = 0;
    DIR* tasks = opendir("/proc/self/task");
    EXPECT(tasks);
    while (readdir(tasks)) {
        count++;
    }
    closedir(tasks);
    return count;
}

static void either_back_end_optimizes_on_this_thread_alone(void) {
    const int threads = count_threads();
    for (int32_t backend = REGP_BACKEND_MANAGED; backend <= REGP_BACKEND_MKL; backend++) {
        regp_options* options = NULL;
        regp_design* design = NULL;
        double x[2];
        double best = NAN;
        OK(regp_options_create(&options));
        OK(regp_options_set_backend(options, backend));
        const regp_status status = regp_optimizer_create(options, lower, upper, NULL, 2, &design);
        OK(regp_options_destroy(options));
        if (status == REGP_NOT_SUPPORTED && backend == REGP_BACKEND_MKL) {
            return;
        }
        OK(status);
        const int64_t collections = regp_garbage_collections();
        step(design, 200, x);
        OK(regp_optimizer_best(design, x, 2, &best));
        EXPECT(best < 1e-8 && best == bowl(x));
        EXPECT(field(design, REGP_STEP_BACKEND) == backend && field(design, REGP_STEP_VECTOR_BITS) == regp_vector_bits());
        EXPECT(count_threads() == threads && regp_garbage_collections() == collections);
        OK(regp_design_destroy(design));
    }
}

static void misuse_is_an_error_and_changes_nothing(void) {
    regp_design* design = NULL;
    regp_design* other = NULL;
    regp_model* model = NULL;
    double x[2] = {0.5, 0.5};
    double value = 0;
    char cut[4];
    EXPECT(regp_optimizer_create(NULL, lower, upper, NULL, 2, NULL) == REGP_INVALID_ARGUMENT);
    EXPECT(regp_optimizer_create(NULL, NULL, upper, NULL, 2, &design) == REGP_INVALID_ARGUMENT && says(NULL, "lower is null"));
    EXPECT(regp_optimizer_create(NULL, upper, lower, NULL, 2, &design) == REGP_INVALID_ARGUMENT && says(NULL, "above"));
    EXPECT(regp_optimizer_create(NULL, lower, upper, NULL, -1, &design) == REGP_INVALID_ARGUMENT);
    EXPECT(regp_optimizer_create(NULL, lower, upper, NULL, REGP_MAX_VARIABLES + 1, &design) == REGP_INVALID_ARGUMENT && !design);
    EXPECT(regp_model_fit(NULL, x, x, INT64_MAX, INT64_MAX, &model) == REGP_INVALID_ARGUMENT);
    EXPECT(regp_model_fit(NULL, x, x, REGP_MAX_OBSERVATIONS + 1, 1, &model) == REGP_INVALID_ARGUMENT && says(NULL, "limit"));
    EXPECT(regp_model_load("no such file", &model) == REGP_IO_ERROR && regp_model_load(NULL, &model) == REGP_INVALID_ARGUMENT);
    EXPECT(regp_model_from_bytes((const uint8_t*)"{", 1, &model) == REGP_INVALID_DATA);

    OK(regp_optimizer_create(NULL, lower, upper, NULL, 2, &design));
    OK(regp_optimizer_create(NULL, lower, upper, NULL, 2, &other));
    EXPECT(regp_design_ask(design, NULL, 2, NULL) == REGP_INVALID_ARGUMENT);
    EXPECT(regp_design_tell(design, x, 1, 0) == REGP_INVALID_ARGUMENT);
    EXPECT(regp_optimizer_best(other, x, 2, &value) == REGP_INVALID_STATE);
    EXPECT(says(design, "length 1") && says(other, "No evaluation"));
    EXPECT(regp_message(other, cut, sizeof cut) > 4 && strcmp(cut, "No ") == 0);
    EXPECT(regp_design_get(design, 999, x, 2, NULL) == REGP_INVALID_ARGUMENT);
    EXPECT(regp_design_get(design, REGP_DESIGN_UPPER, x, 1, NULL) == REGP_INVALID_ARGUMENT);
    EXPECT(regp_design_set_limits(design, -1, 0) == REGP_INVALID_ARGUMENT);
    EXPECT(regp_optimizer_run(design, NULL, NULL, NULL, 5, REGP_NONE, NULL) == REGP_INVALID_ARGUMENT);
    EXPECT(regp_level_set_probability(design, x, 1, 2, &value) == REGP_INVALID_HANDLE);
    EXPECT(regp_model_destroy((regp_model*)design) == REGP_INVALID_HANDLE);
    EXPECT(field(design, REGP_DESIGN_COUNT) == 0 && x[0] == 0.5);

    OK(regp_design_destroy(design));
    OK(regp_design_destroy(other));
    EXPECT(regp_design_destroy(design) == REGP_INVALID_HANDLE && says(design, "destroyed"));
    EXPECT(regp_design_ask(design, x, 2, NULL) == REGP_INVALID_HANDLE && regp_design_ask(NULL, x, 2, NULL) == REGP_INVALID_HANDLE);
    EXPECT(regp_options_set_seed(NULL, 1) == REGP_INVALID_HANDLE);
}

static void a_snapshot_resumes_to_the_last_bit(void) {
    regp_design* design = NULL;
    regp_design* resumed = NULL;
    double x[2];
    double y[2];
    int64_t length = 0;
    OK(regp_optimizer_create(NULL, lower, upper, NULL, 2, &design));
    step(design, 30, x);
    OK(regp_design_to_bytes(design, NULL, 0, &length));
    uint8_t* bytes = malloc((size_t)length);
    EXPECT(regp_design_to_bytes(design, bytes, length - 1, NULL) == REGP_INVALID_ARGUMENT);
    OK(regp_design_to_bytes(design, bytes, length, NULL));
    EXPECT(regp_design_from_bytes(NULL, bytes, length - 1, &resumed) == REGP_INVALID_DATA && says(NULL, "truncated"));
    OK(regp_design_from_bytes(NULL, bytes, length, &resumed));
    free(bytes);
    step(design, 10, x);
    step(resumed, 10, y);
    EXPECT(x[0] == y[0] && x[1] == y[1]);
    OK(regp_design_destroy(design));
    OK(regp_design_destroy(resumed));
}

static void a_glitch_is_withdrawn_and_a_budget_is_checked(void) {
    regp_options* options = NULL;
    regp_design* design = NULL;
    double x[2] = {0.9, 0.9};
    double best = NAN;
    OK(regp_options_create(&options));
    OK(regp_options_set_budget(options, -1));
    EXPECT(regp_optimizer_create(options, lower, upper, NULL, 2, &design) == REGP_INVALID_ARGUMENT && says(options, "Budget"));
    OK(regp_options_set_budget(options, 30));
    OK(regp_optimizer_create(options, lower, upper, NULL, 2, &design));
    OK(regp_design_tell(design, x, 2, -999));
    step(design, 10, x);
    EXPECT(regp_design_withdraw(design, (int64_t)1 << 32) == REGP_INVALID_ARGUMENT && says(design, "no observation"));
    OK(regp_design_withdraw(design, 0));
    step(design, 20, x);
    OK(regp_optimizer_best(design, x, 2, &best));
    EXPECT(field(design, REGP_DESIGN_COUNT) == 30 && best >= 0 && best < 1e-4);
    OK(regp_design_destroy(design));
    OK(regp_options_destroy(options));
}

static int32_t objective(const double* x, int64_t dimension, double* value, void* calls) {
    *value = dimension == 2 ? bowl(x) : NAN;
    return ++*(int*)calls > 60;
}

static void one_call_minimizes_until_its_objective_cancels(void) {
    int calls = 0;
    int32_t reason = -1;
    double x[2];
    double best = NAN;
    OK(regp_minimize(NULL, lower, upper, NULL, 2, objective, NULL, &calls, 100, REGP_NONE, x, &best, &reason));
    EXPECT(calls == 61 && reason == REGP_STOP_CANCELLED && best < 1e-6 && best == bowl(x));
}

static int32_t is_left(const double* x, int64_t dimension, void* edge) { return dimension == 2 && x[0] <= *(double*)edge; }

/* Maximizes x + y in a quarter of the unit disc, left of an edge and below the line y = x + 0.15. */
static void constraints_of_every_kind_hold(void) {
    const int32_t maximize = 1;
    const double least = -INFINITY;
    const double greatest = 1;
    const double slope[] = {-1, 1};
    double edge = 0.6;
    regp_options* options = NULL;
    regp_design* design = NULL;
    regp_design* resumed = NULL;
    double x[2] = {1, 1};
    double outputs[2] = {2, 2};
    double best = NAN;
    OK(regp_options_create(&options));
    EXPECT(regp_options_set_objectives(options, &maximize, REGP_MAX_OBJECTIVES + 1) == REGP_INVALID_ARGUMENT);
    EXPECT(regp_options_set_constraints(options, &least, &greatest, REGP_MAX_OUTPUTS) == REGP_INVALID_ARGUMENT && says(options, "limit"));
    OK(regp_options_set_objectives(options, &maximize, 1));
    OK(regp_options_set_constraints(options, &least, &greatest, 1));
    OK(regp_options_add_linear_constraint(options, slope, 2, -INFINITY, 0.15));
    OK(regp_options_set_admits(options, is_left, &edge));
    OK(regp_optimizer_create(options, lower, upper, NULL, 2, &design));
    EXPECT(regp_design_tell(design, x, 2, 0) == REGP_INVALID_ARGUMENT && says(design, "2 output"));
    OK(regp_design_tell_outputs(design, x, 2, outputs, 2));
    EXPECT(regp_optimizer_best(design, x, 2, &best) == REGP_INVALID_STATE && field(design, REGP_DESIGN_LEAST_VIOLATING) == 0);

    const int64_t collections = regp_garbage_collections();
    for (int i = 0; i < 60; i++) {
        OK(regp_design_ask(design, x, 2, NULL));
        EXPECT(x[0] <= edge && x[1] - x[0] <= 0.15);
        outputs[0] = x[0] + x[1];
        outputs[1] = x[0] * x[0] + x[1] * x[1];
        OK(regp_design_tell_outputs(design, x, 2, outputs, 2));
    }
    OK(regp_optimizer_best(design, x, 2, &best));
    EXPECT(fabs(best - 1.35) < 1e-4 && regp_garbage_collections() == collections);
    EXPECT(field(design, REGP_DESIGN_FRONT) == field(design, REGP_DESIGN_LEAST_VIOLATING) && field(design, REGP_DESIGN_OBJECTIVES) == 1);

    OK(regp_design_save(design, "limited.snapshot"));
    EXPECT(regp_design_load(NULL, "limited.snapshot", &resumed) == REGP_INVALID_DATA && says(NULL, "callback"));
    OK(regp_design_load(options, "limited.snapshot", &resumed));
    EXPECT(field(resumed, REGP_DESIGN_OUTPUT_COUNT) == 2);
    OK(regp_design_destroy(resumed));
    OK(regp_design_destroy(design));
    OK(regp_options_add_linear_constraint(options, slope, 2, 0.2, 0.3));
    EXPECT(regp_optimizer_create(options, lower, upper, NULL, 2, &design) == REGP_INVALID_ARGUMENT && says(options, "No point"));
    OK(regp_options_destroy(options));
}

int main(void) {
    EXPECT(regp_version() == REGP_VERSION);
    either_back_end_optimizes_on_this_thread_alone();
    misuse_is_an_error_and_changes_nothing();
    a_snapshot_resumes_to_the_last_bit();
    a_glitch_is_withdrawn_and_a_budget_is_checked();
    one_call_minimizes_until_its_objective_cancels();
    constraints_of_every_kind_hold();
    return 0;
}
