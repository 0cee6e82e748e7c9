/* What the programs of hosts share: a small problem, and the way to run a host by its name. */
#ifndef REGP_TESTS_HOSTS_H
#define REGP_TESTS_HOSTS_H

#include <regp.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "expect.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define HOST(name) {#name, name}

typedef struct {
    const char* name;
    void (*run)(void);
} named_host;

static const double lower[] = {0, 0};
static const double upper[] = {1, 1};

static inline double bowl(const double* x) { return pow(x[0] - 0.3, 2) + 2 * pow(x[1] - 0.6, 2); }

static inline regp_options* new_options(void) {
    regp_options* options = NULL;
    OK(regp_options_create(&options));
    return options;
}

static inline regp_design* start(const regp_options* options) {
    regp_design* design = NULL;
    OK(regp_optimizer_create(options, lower, upper, NULL, 2, &design));
    return design;
}

static inline void step(regp_design* design, int count) {
    for (int i = 0; i < count; i++) {
        double x[2];
        OK(regp_design_ask(design, x, 2, NULL));
        OK(regp_design_tell(design, x, 2, bowl(x)));
    }
}

/* Points of a low-discrepancy sequence, with a ripple that looks like noise. */
static inline void tell_spread(regp_design* design, int count) {
    for (int i = 0; i < count; i++) {
        const double x[] = {fmod(i * 0.7548776662466927, 1), fmod(i * 0.5698402909980532, 1)};
        OK(regp_design_tell(design, x, 2, bowl(x) + 0.01 * sin(i * 1e3)));
    }
}

static inline double best_of(regp_design* design) {
    double x[2];
    double value = NAN;
    OK(regp_optimizer_best(design, x, 2, &value));
    return value;
}

static inline int says(const char* cause) {
    char message[512];
    regp_message(NULL, message, sizeof message);
    return strstr(message, cause) != NULL;
}

/* Sets a soft limit, and returns the one before. */
static inline rlim_t set_limit(int resource, rlim_t value) {
    struct rlimit limit;
    EXPECT(getrlimit(resource, &limit) == 0);
    const rlim_t before = limit.rlim_cur;
    limit.rlim_cur = value;
    EXPECT(setrlimit(resource, &limit) == 0);
    return before;
}

/* The runtime starts once in a process, so a host of many cases gives each to a child. Returns the child's wait status. */
static inline int in_child(void (*run)(int), int argument) {
    const pid_t child = fork();
    EXPECT(child >= 0);
    if (child == 0) {
        run(argument);
        _exit(0);
    }
    int status = 0;
    EXPECT(waitpid(child, &status, 0) == child);
    return status;
}

static inline void expect_of_child(void (*run)(int), int argument) {
    const int status = in_child(run, argument);
    if (status != 0) {
        fprintf(stderr, "The case of %d ended with the wait status %d.\n", argument, status);
        exit(1);
    }
}

static inline int run_host(const named_host* hosts, size_t count, int argc, char** argv) {
    for (size_t i = 0; i < count; i++) {
        if (argc == 2 && strcmp(argv[1], hosts[i].name) == 0) {
            hosts[i].run();
            return 0;
        }
    }
    fprintf(stderr, "There is no such host.\n");
    return 2;
}

#endif
