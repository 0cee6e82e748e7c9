/* Starts the .NET runtime so that it takes nothing from the host. The runtime aborts if it lacks anything, so all is secured first.
 *
 * The linker sends the runtime's calls of some functions to a __wrap_ twin in this folder, which knows the original as __real_.
 * ReGP.CApi.csproj lists them. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include <dlfcn.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

#include "host.h"

void managed_start(void);

static pthread_mutex_t starting = PTHREAD_MUTEX_INITIALIZER;
static atomic_bool has_started;
static Dl_info this_library;

/* NOLINTBEGIN(bugprone-reserved-identifier) */
int __real_dladdr(const void* address, Dl_info* info);

__attribute__((constructor)) static void note_library(void) { __real_dladdr(&this_library, &this_library); }

/* The runtime asks only where this library is. The loader would not answer while another thread is in a plugin's constructor. */
int __wrap_dladdr(const void* address, Dl_info* info) {
    (void)address;
    *info = this_library;
    return 1;
}
/* NOLINTEND(bugprone-reserved-identifier) */

static const char* start(void) {
    /* Memory comes first, or a lack of it would look like a limit on threads. */
    const char* obstacle = host_size_heap();
    if (obstacle == NULL) {
        obstacle = host_make_finalizer();
    }
    if (obstacle != NULL) {
        return obstacle;
    }

    /* The thread has taken some of the room. */
    obstacle = host_size_heap();
    if (obstacle == NULL) {
        host_choose_pause_signal();
        managed_start();
        has_started = true;
    }
    host_release_finalizer();
    return obstacle;
}

const char* host_start(void) {
    if (has_started) {
        return NULL;
    }
    pthread_mutex_lock(&starting);
    const char* obstacle = has_started ? NULL : start();
    pthread_mutex_unlock(&starting);
    return obstacle;
}
