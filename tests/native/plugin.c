/* A plugin whose constructor makes the first call, while dlopen holds the loader's lock. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include <pthread.h>

#include "hosts.h"

static void* optimize(void* unused) {
    regp_design* design = start(NULL);
    step(design, 40);
    EXPECT(best_of(design) < 1e-3);
    return unused;
}

/* With IN_A_THREAD in the environment it leaves the work to another thread, and waits for that. */
__attribute__((constructor)) static void load(void) {
    pthread_t worker;
    if (getenv("IN_A_THREAD") == NULL) {
        optimize(NULL);
    } else {
        EXPECT(pthread_create(&worker, NULL, optimize, NULL) == 0 && pthread_join(worker, NULL) == 0);
    }
}
