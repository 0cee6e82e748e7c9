/* Starts the .NET runtime so that it takes nothing from the host. The linker sends three of the runtime's calls here. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "host.h"

/* The address space for the managed heap. The runtime aborts if it cannot have what it asks for. */
static const size_t largest_heap = (size_t)16 << 30;
static const size_t smallest_heap = (size_t)32 << 20;

/* The highest real-time signals are left alone, since emulators and debuggers keep them. */
enum { SPARED_SIGNALS = 4 };

void managed_start(void);

static pthread_mutex_t starting = PTHREAD_MUTEX_INITIALIZER;
static atomic_bool has_started;
static cpu_set_t process_cpus;
static char heap_setting[2 * sizeof(size_t) + 1];
static int pause_signal;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap dictates these names. */
char* __real_getenv(const char* name);
sighandler_t __real_signal(int number, sighandler_t handler);
int __real___libc_current_sigrtmin(void);

/* The runtime reads the size of its heap from the environment, which is the host's and so is not changed. */
char* __wrap_getenv(const char* name) {
    char* value = __real_getenv(name);
    return value == NULL && strcmp(name, "DOTNET_GCRegionRange") == 0 ? heap_setting : value;
}

/* It would ignore SIGPIPE for the whole process, and for its children. The library writes to no pipe. */
sighandler_t __wrap_signal(int number, sighandler_t handler) { return number == SIGPIPE ? SIG_DFL : __real_signal(number, handler); }

/* It pauses threads for a collection with SIGRTMIN, which is also the first that a host takes. */
int __wrap___libc_current_sigrtmin(void) { return pause_signal; }

/* The highest real-time signal that has no handler. */
static int choose_signal(void) {
    int number = SIGRTMAX - SPARED_SIGNALS;
    struct sigaction action;
    while (number > __real___libc_current_sigrtmin() && (sigaction(number, NULL, &action) != 0 || action.sa_handler != SIG_DFL)) {
        number--;
    }
    return number;
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* A host pins its threads after it is loaded, so these are the CPUs that it was given. */
__attribute__((constructor)) static void note_cpus(void) { sched_getaffinity(getpid(), sizeof process_cpus, &process_cpus); }

/* At most half of what is free, so that the host keeps the rest. Zero if even the smallest is too much. */
static size_t choose_heap(void) {
    for (size_t size = largest_heap; size >= smallest_heap; size /= 2) {
        void* room = mmap(NULL, 2 * size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        if (room != MAP_FAILED) {
            munmap(room, 2 * size);
            return size;
        }
    }
    return 0;
}

/* The runtime's finalizer thread inherits this one's CPUs, priority and signal mask. Either request may be refused, harmlessly. */
static void* start_as_ordinary_thread(void* started) {
    const struct sched_param ordinary = {.sched_priority = 0};
    sched_setaffinity(0, sizeof process_cpus, &process_cpus);
    pthread_setschedparam(pthread_self(), SCHED_OTHER, &ordinary);

    const size_t heap = choose_heap();
    if (heap > 0) {
        snprintf(heap_setting, sizeof heap_setting, "%zx", heap);
        pause_signal = choose_signal();
        managed_start();
        *(bool*)started = true;
    }
    return NULL;
}

static bool start_elsewhere(void) {
    sigset_t all;
    sigset_t own;
    pthread_t thread;
    bool started = false;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &own);
    const bool created = pthread_create(&thread, NULL, start_as_ordinary_thread, &started) == 0;
    pthread_sigmask(SIG_SETMASK, &own, NULL);
    if (created) {
        pthread_join(thread, NULL);
    }
    return started;
}

bool host_start(void) {
    if (!has_started) {
        pthread_mutex_lock(&starting);
        has_started = has_started || start_elsewhere();
        pthread_mutex_unlock(&starting);
    }
    return has_started;
}
