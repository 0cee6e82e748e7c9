/* Hosts that make their first call under a limit of the process. It must work, or be refused with the limit's name. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include <pthread.h>

#include "hosts.h"

enum { KIB = 1 << 10, MIB = 1 << 20 };

/* True if the runtime starts. Either way, all works once the limit is lifted. */
static int starts_under(int resource, rlim_t limit, const char* cause) {
    const rlim_t before = set_limit(resource, limit);
    regp_options* options = NULL;
    const regp_status status = regp_options_create(&options);
    EXPECT(status == REGP_OK || (status == REGP_OUT_OF_MEMORY && says(cause)));
    if (status == REGP_OK) {
        OK(regp_options_set_capacity(options, 10));
        step(start(options), 5);
    }
    set_limit(resource, before);
    OK(regp_options_create(&options));
    return status == REGP_OK;
}

static void under_address_limit(int kibibytes) { starts_under(RLIMIT_AS, (rlim_t)kibibytes * KIB, "ulimit -v"); }

static void under_data_limit(int kibibytes) { starts_under(RLIMIT_DATA, (rlim_t)kibibytes * KIB, "ulimit -d"); }

static void any_address_limit(void) {
    for (int kibibytes = 64 * KIB; kibibytes <= 200 * KIB; kibibytes += 5 * KIB / 2) {
        expect_of_child(under_address_limit, kibibytes);
    }
}

static void any_data_limit(void) {
    for (int kibibytes = 2 * KIB; kibibytes <= 72 * KIB; kibibytes += 2 * KIB) {
        expect_of_child(under_data_limit, kibibytes);
    }
}

/* ulimit -s sets the same default, but the machine's hard limit may forbid that. */
static void large_stacks(void) {
    pthread_attr_t defaults;
    EXPECT(pthread_attr_init(&defaults) == 0 && pthread_attr_setstacksize(&defaults, (size_t)256 * MIB) == 0);
    EXPECT(pthread_setattr_default_np(&defaults) == 0);
    EXPECT(starts_under(RLIMIT_AS, (rlim_t)480 * MIB, "ulimit -v"));
}

/* More than the stack that the runtime's thread needs. Every thread of this program has it at the top of its stack. */
static _Thread_local volatile char large_variable[MIB];

static void large_thread_locals(void) {
    large_variable[0] = 1;
    step(start(NULL), 30);
    EXPECT(large_variable[0] == 1);
}

static void* do_nothing(void* unused) { return unused; }

static void under_thread_limit(int threads) {
    /* Root is exempt, so it becomes a user who has no other process. */
    const uid_t first_unused = 40000;
    const uid_t unused = 20000;
    const int is_alone = setuid(first_unused + (uid_t)getpid() % unused) == 0;
    const int started = starts_under(RLIMIT_NPROC, (rlim_t)threads, "ulimit -u");
    EXPECT(started || threads == 1 || !is_alone);

    /* Only a process to which the limit does not apply can start with a single thread. */
    if (started && threads == 1) {
        pthread_t thread;
        set_limit(RLIMIT_NPROC, 1);
        EXPECT(pthread_create(&thread, NULL, do_nothing, NULL) == 0);
    }
}

static void few_threads(void) {
    for (int threads = 1; threads <= 3; threads++) {
        expect_of_child(under_thread_limit, threads);
    }
}

static const named_host hosts[] = {HOST(any_address_limit), HOST(any_data_limit), HOST(large_stacks), HOST(large_thread_locals), HOST(few_threads)};

int main(int argc, char** argv) { return run_host(hosts, COUNT(hosts), argc, argv); }
