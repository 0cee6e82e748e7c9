/* The runtime's one thread, which runs finalizers. It is made in advance, while a failure can still be reported, and waits for its job. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include <link.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <unistd.h>

#include "host.h"

/* By default a thread gets all of ulimit -s, which may be more than the other limits leave. */
enum { STACK_BYTES = 512 << 10 };

typedef void* (*thread_routine)(void* argument);

/* NOLINTNEXTLINE(bugprone-reserved-identifier) */
int __real_pthread_create(pthread_t* thread, const pthread_attr_t* attributes, thread_routine routine, void* argument);

int managed_prepare_finalizer(void);

static cpu_set_t process_cpus;
static pthread_t finalizer;
static bool is_waiting;

/* The thread meets its maker here, at each stage of the start. */
static pthread_barrier_t meeting;
static thread_routine job;
static void* job_argument;

/* A host pins its threads after it is loaded, so these are the CPUs that it was given. */
__attribute__((constructor)) static void note_cpus(void) { sched_getaffinity(getpid(), sizeof process_cpus, &process_cpus); }

static void* wait_for_job(void* unused) {
    /* It has inherited its maker's CPUs and priority. Either request may be refused, harmlessly. */
    const struct sched_param ordinary = {.sched_priority = 0};
    sched_setaffinity(0, sizeof process_cpus, &process_cpus);
    pthread_setschedparam(pthread_self(), SCHED_OTHER, &ordinary);

    /* glibc reserves 64 MiB of addresses at a thread's first malloc. That must come before the heap is sized. */
    void* volatile first_block = malloc(1);
    free(first_block);

    pthread_barrier_wait(&meeting); /* It is ready. */
    pthread_barrier_wait(&meeting); /* It is released. */
    if (job == NULL) {
        return unused;
    }
    managed_prepare_finalizer();
    pthread_barrier_wait(&meeting); /* It has all that it needs. */
    return job(job_argument);
}

/* glibc takes the thread-local variables of the whole program out of each stack. */
static int add_thread_locals(struct dl_phdr_info* module, size_t size, void* stack_bytes) {
    (void)size;
    for (int i = 0; i < module->dlpi_phnum; i++) {
        if (module->dlpi_phdr[i].p_type == PT_TLS) {
            *(size_t*)stack_bytes += module->dlpi_phdr[i].p_memsz;
        }
    }
    return 0;
}

/* A new thread inherits the signal mask, and this one must take none of the host's signals. */
static bool create_with_signals_blocked(const pthread_attr_t* attributes) {
    sigset_t all;
    sigset_t own;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &own);
    const bool created = __real_pthread_create(&finalizer, attributes, wait_for_job, NULL) == 0;
    pthread_sigmask(SIG_SETMASK, &own, NULL);
    return created;
}

const char* host_make_finalizer(void) {
    size_t stack_bytes = STACK_BYTES;
    dl_iterate_phdr(add_thread_locals, &stack_bytes);

    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, stack_bytes);
    pthread_barrier_init(&meeting, NULL, 2);
    is_waiting = create_with_signals_blocked(&attributes);
    pthread_attr_destroy(&attributes);
    if (!is_waiting) {
        pthread_barrier_destroy(&meeting);
        return "The runtime cannot start: it needs one more thread. Raise ulimit -u, or the container's limit on processes.";
    }

    pthread_barrier_wait(&meeting);
    return NULL;
}

/* The thread goes to its job, or ends if the runtime was not started. That must wait until the runtime has its heap: if glibc could not
 * keep its 64 MiB, each malloc of the thread tries for them again, and holds them for a moment. */
void host_release_finalizer(void) {
    is_waiting = false;
    pthread_barrier_wait(&meeting);
    if (job == NULL) {
        pthread_join(finalizer, NULL);
        pthread_barrier_destroy(&meeting);
    } else {
        pthread_barrier_wait(&meeting);
        pthread_detach(finalizer);
    }
}

/* The runtime asks for its thread as it starts. It makes others only if the environment has changed its collector. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier) */
int __wrap_pthread_create(pthread_t* thread, const pthread_attr_t* attributes, thread_routine routine, void* argument) {
    if (!is_waiting || job != NULL) {
        return __real_pthread_create(thread, attributes, routine, argument);
    }
    *thread = finalizer;
    job = routine;
    job_argument = argument;
    return 0;
}
