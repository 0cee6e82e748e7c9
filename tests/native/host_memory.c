/* Hosts that ask for more memory than there is. They must be refused, and lose nothing. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include <pthread.h>
#include <sys/mman.h>

#include "hosts.h"

enum { MIB = 1 << 20, MOST_HANDLES = 1 << 19 };

static regp_design* designs[MOST_HANDLES];
static regp_model* models[MOST_HANDLES];
static regp_options* settings[MOST_HANDLES];

/* Each of these makes one more thing, the ith of its kind. */
typedef regp_status (*maker)(int i);

static regp_status make_design(int i) { return regp_optimizer_create(NULL, lower, upper, NULL, 2, &designs[i]); }

static regp_status make_options(int i) { return regp_options_create(&settings[i]); }

/* Its parameters are given, so that it takes memory and little time. */
static regp_options* fixed_parameters;

static regp_status make_model(int i) {
    enum { SIZE = 200 };
    double points[SIZE];
    for (int k = 0; k < SIZE; k++) {
        points[k] = k;
    }
    return regp_model_fit(fixed_parameters, points, points, SIZE, 1, &models[i]);
}

/* This strategy keeps matrices as wide as the capacity. */
static regp_options* plain;
static regp_design* growing;

/* Each matrix is just over half of a region of the heap, so the heap runs out of regions when little of it is in use. */
static regp_status make_wasteful_design(int i) {
    const regp_status status = regp_options_set_capacity(plain, 750);
    return status != REGP_OK ? status : regp_optimizer_create(plain, lower, upper, NULL, 2, &designs[i]);
}

static regp_status widen(int i) { return regp_design_ensure_capacity(growing, 100 * (i + 1)); }

static regp_status tell_more(int i) {
    const double x[] = {(double)i / REGP_MAX_OBSERVATIONS, 0.5};
    return regp_design_tell(growing, x, 2, bowl(x));
}

/* Returns how many it made. */
static int fill_with(maker make) {
    int made = 0;
    regp_status status = REGP_OK;
    while (made < MOST_HANDLES && (status = make(made)) == REGP_OK) {
        made++;
    }
    EXPECT(status == REGP_OUT_OF_MEMORY && says("memory"));
    return made;
}

static void prepare_makers(void) {
    plain = new_options();
    OK(regp_options_set_strategy(plain, REGP_STRATEGY_NONE));
    OK(regp_options_set_capacity(plain, 20));
    growing = start(plain);
    tell_spread(growing, 3);
    fixed_parameters = new_options();
    OK(regp_options_set_rho(fixed_parameters, upper, 1));
    OK(regp_options_set_relaxation_range(fixed_parameters, NULL, 0));
}

static void destroy_all(void) {
    for (int i = 0; i < MOST_HANDLES; i++) {
        EXPECT(designs[i] == NULL || regp_design_destroy(designs[i]) == REGP_OK);
        EXPECT(models[i] == NULL || regp_model_destroy(models[i]) == REGP_OK);
        EXPECT(settings[i] == NULL || regp_options_destroy(settings[i]) == REGP_OK);
    }
    OK(regp_design_destroy(growing));
}

static pthread_barrier_t heap_is_full;

/* A thread's first calls allocate its own variables. */
static void* step_when_full(void* design) {
    pthread_barrier_wait(&heap_is_full);
    step(design, 40);
    EXPECT(best_of(design) < 1e-3);
    EXPECT(regp_design_abandon(design, lower, 2) == REGP_INVALID_ARGUMENT && says("not pending"));
    return NULL;
}

/* The case in hand: the limit, and the makers that fill the heap in turn, up to a NULL. */
static int limited_resource;
static const maker* makers;

static void fill_under(int mebibytes) {
    pthread_t newcomer;
    pthread_attr_t small_stack;
    set_limit(limited_resource, (rlim_t)mebibytes * MIB);
    regp_design* kept = start(NULL);
    prepare_makers();
    EXPECT(pthread_attr_init(&small_stack) == 0 && pthread_attr_setstacksize(&small_stack, MIB) == 0);
    EXPECT(pthread_barrier_init(&heap_is_full, NULL, 2) == 0 && pthread_create(&newcomer, &small_stack, step_when_full, kept) == 0);

    int made = 0;
    for (const maker* next = makers; *next != NULL; next++) {
        made += fill_with(*next);
    }
    EXPECT(made > 0);
    pthread_barrier_wait(&heap_is_full);
    EXPECT(pthread_join(newcomer, NULL) == 0);
    EXPECT(best_of(growing) < bowl(lower));

    destroy_all();
    step(start(NULL), 5);
}

static void fill_under_limits(const maker* in_turn) {
    static const int address_limits[] = {184, 211, 256, 300, 333};
    static const int data_limits[] = {72, 100};
    makers = in_turn;
    limited_resource = RLIMIT_AS;
    for (size_t i = 0; i < COUNT(address_limits); i++) {
        expect_of_child(fill_under, address_limits[i]);
    }
    limited_resource = RLIMIT_DATA;
    for (size_t i = 0; i < COUNT(data_limits); i++) {
        expect_of_child(fill_under, data_limits[i]);
    }
}

static void heap_of_designs(void) { fill_under_limits((maker[]){make_design, NULL}); }

static void heap_of_models(void) { fill_under_limits((maker[]){make_model, NULL}); }

static void heap_of_one_design(void) { fill_under_limits((maker[]){tell_more, widen, NULL}); }

/* Ever smaller things leave no gap. */
static void heap_to_the_last_byte(void) { fill_under_limits((maker[]){make_wasteful_design, make_model, make_options, NULL}); }

/* Small things are refused well before the end, which leaves room for other threads, and to save a design. */
static void nearly_full_heap(void) {
    set_limit(RLIMIT_AS, (rlim_t)211 * MIB);
    regp_design* kept = start(NULL);
    step(kept, 40);
    EXPECT(fill_with(make_options) > 0 && says("nearly full"));
    OK(regp_design_save(kept, "kept"));
}

#define TOO_MANY(call) EXPECT((call) == REGP_INVALID_ARGUMENT)

static void expect_refused(int64_t count, void* forbidden) {
    regp_options* options = new_options();
    regp_design* design = start(NULL);
    regp_design* no_design = NULL;
    regp_model* no_model = NULL;
    double value = 0;
    TOO_MANY(regp_tcrps(0, 1, 0, forbidden, count, &value));
    TOO_MANY(regp_options_set_relaxation_range(options, forbidden, count));
    TOO_MANY(regp_options_set_rho(options, forbidden, count));
    TOO_MANY(regp_options_set_values(options, 0, forbidden, count));
    TOO_MANY(regp_options_set_data_bounds(options, forbidden, forbidden, count));
    TOO_MANY(regp_options_add_linear_constraint(options, forbidden, count, 0, 1));
    TOO_MANY(regp_options_set_objectives(options, forbidden, count));
    TOO_MANY(regp_options_set_constraints(options, forbidden, forbidden, count));
    TOO_MANY(regp_model_fit(NULL, forbidden, forbidden, count, 1, &no_model));
    TOO_MANY(regp_model_fit(NULL, forbidden, forbidden, 1, count, &no_model));
    TOO_MANY(regp_model_fit_noisy(NULL, forbidden, forbidden, forbidden, count, 1, &no_model));
    TOO_MANY(regp_model_fit_noisy(NULL, forbidden, forbidden, forbidden, 1, count, &no_model));
    TOO_MANY(regp_optimizer_create(NULL, forbidden, forbidden, forbidden, count, &no_design));
    TOO_MANY(regp_level_set_create(NULL, forbidden, forbidden, forbidden, count, 0, &no_design));
    TOO_MANY(regp_minimize(NULL, forbidden, forbidden, forbidden, count, NULL, NULL, NULL, 10, REGP_NONE, forbidden, &value, NULL));
    TOO_MANY(regp_design_ask(design, forbidden, count, NULL));
    TOO_MANY(regp_design_tell(design, forbidden, count, 0));
    TOO_MANY(regp_design_tell_outputs(design, lower, 2, forbidden, count));
    TOO_MANY(regp_design_tell_noisy(design, lower, 2, forbidden, forbidden, count));
    TOO_MANY(regp_design_tell_noisy(design, forbidden, count, upper, upper, 1));
    TOO_MANY(regp_design_abandon(design, forbidden, count));
    TOO_MANY(regp_design_predict(design, forbidden, 1, count, forbidden, forbidden));
    TOO_MANY(regp_optimizer_best(design, forbidden, count, &value));
    TOO_MANY(regp_optimizer_hypervolume(design, forbidden, count, &value));
    step(start(options), 5);
}

/* The arrays are a page that cannot be read, so a call that looks before it checks the count ends the process. */
static void huge_counts(void) {
    static const int64_t counts[] = {REGP_MAX_OBSERVATIONS + 1, 1 << 28, INT32_MAX, (int64_t)1 << 32, INT64_MAX, -1};
    void* forbidden = mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    EXPECT(forbidden != MAP_FAILED);
    for (size_t i = 0; i < COUNT(counts); i++) {
        expect_refused(counts[i], forbidden);
    }
    regp_model* no_model = NULL;
    TOO_MANY(regp_model_from_bytes(forbidden, 1 << 30, &no_model));
}

static const named_host hosts[] = {
    HOST(heap_of_designs), HOST(heap_of_models), HOST(heap_of_one_design), HOST(heap_to_the_last_byte), HOST(nearly_full_heap), HOST(huge_counts),
};

int main(int argc, char** argv) { return run_host(hosts, COUNT(hosts), argc, argv); }
