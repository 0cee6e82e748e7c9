/* Hosts with the habits of real-time programs. The argument names one. It prints nothing unless it fails. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fenv.h>
#include <pthread.h>
#include <regp.h>
#include <sched.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "hosts.h"

/* The exit code of a host that this process has no right to be. */
enum { NOT_PERMITTED = 77 };

static long resident_kilobytes(void) {
    long size = 0;
    long pages = 0;
    FILE* file = fopen("/proc/self/statm", "r");
    EXPECT(file && fscanf(file, "%ld %ld", &size, &pages) == 2);
    fclose(file);
    return pages * (sysconf(_SC_PAGESIZE) / 1024);
}

static int32_t in_host_state(const double* x, int64_t dimension, double* value, void* traps) {
    EXPECT(dimension == 2 && fegetexcept() == *(int*)traps && fegetround() == FE_UPWARD);
    *value = bowl(x);
    return 0;
}

static void traps(void) {
    /* Most Arm CPUs cannot trap, and then only the rounding mode and the flags are tested. */
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    fesetround(FE_UPWARD);
    int enabled = fegetexcept();
    regp_design* design = start(NULL);
    step(design, 500);
    OK(regp_optimizer_run(design, in_host_state, NULL, &enabled, 20, -1, NULL));
    EXPECT(fegetexcept() == enabled && fegetround() == FE_UPWARD && !fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW));
    EXPECT(best_of(design) < 1e-12);
}

/* Under ulimit -v 524288. */
static void little_address_space(void) {
    regp_options* options = new_options();
    regp_design* design = start(options);
    step(design, 500);
    OK(regp_options_set_strategy(options, REGP_STRATEGY_CONCENTRATION));
    OK(regp_options_set_capacity(options, REGP_MAX_OBSERVATIONS));
    regp_design* huge = NULL;
    EXPECT(regp_optimizer_create(options, lower, upper, NULL, 2, &huge) == REGP_OUT_OF_MEMORY && says("memory"));
    OK(regp_design_ensure_capacity(design, REGP_MAX_OBSERVATIONS));
    step(design, 10);
    EXPECT(best_of(design) < 1e-12);
}

static void much_address_space(void) {
    regp_options* options = new_options();
    OK(regp_options_set_strategy(options, REGP_STRATEGY_CONCENTRATION));
    OK(regp_options_set_capacity(options, REGP_MAX_OBSERVATIONS));
    regp_design* design = start(options);
    tell_spread(design, REGP_MAX_OBSERVATIONS);
    EXPECT(best_of(design) < 0);
}

/* Under ulimit -l 8192, and with no privilege. */
static void locked_memory(void) {
    regp_options* options = NULL;
    EXPECT(mlockall(MCL_FUTURE) == 0);
    EXPECT(regp_options_create(&options) == REGP_OUT_OF_MEMORY && says("mlockall"));
    EXPECT(munlockall() == 0);
    step(start(NULL), 30);
}

static void mkl_of_its_own(void) {
    regp_options* options = new_options();
    OK(regp_options_set_strategy(options, REGP_STRATEGY_CONCENTRATION));
    OK(regp_options_set_capacity(options, 4000));
    step(start(options), 30);
    EXPECT(regp_auto_backend(5000) == REGP_BACKEND_MANAGED && dlopen("libmkl_rt.so", RTLD_LAZY | RTLD_NOLOAD) == NULL);
}

static volatile sig_atomic_t handled;

/* How often a host's second thread has done its work. */
static int rounds;

static int rounds_done(void) { return __atomic_load_n(&rounds, __ATOMIC_ACQUIRE); }

static void count_signal(int number) { handled += number != 0; }

/* A signal that a thread raises is handled before raise returns, by whichever handler the process has just then. */
static void* interrupt_often(void* done) {
    while (!__atomic_load_n((int*)done, __ATOMIC_ACQUIRE)) {
        handled = 0;
        EXPECT(raise(SIGINT) == 0 && handled == 1);
        __atomic_add_fetch(&rounds, 1, __ATOMIC_RELEASE);
        usleep(100);
    }
    return NULL;
}

static void interrupts_under_osqp(void) {
    regp_options* options = new_options();
    OK(regp_options_set_strategy(options, REGP_STRATEGY_CONCENTRATION));
    OK(regp_options_set_qp_solver(options, REGP_QP_OSQP));
    regp_design* design = start(options);
    tell_spread(design, 100);
    signal(SIGINT, count_signal);
    int done = 0;
    pthread_t sender;
    EXPECT(pthread_create(&sender, NULL, interrupt_often, &done) == 0);
    for (int steps = 0; steps < 5 || rounds_done() < 1000; steps++) {
        step(design, 1);
    }
    __atomic_store_n(&done, 1, __ATOMIC_RELEASE);
    pthread_join(sender, NULL);
}

static void expect_old_content(const char* path) {
    struct stat facts;
    EXPECT(stat(path, &facts) == 0 && facts.st_size == 3);
}

/* Under strace, which makes fsync fail. */
static void failing_disk(void) {
    EXPECT(regp_design_save(start(NULL), "old") == REGP_IO_ERROR && says("could not be written to disk"));
    expect_old_content("old");
}

/* The same, from the second fsync on. */
static void failing_folder(void) { EXPECT(regp_design_save(start(NULL), "new") == REGP_IO_ERROR && says("The folder")); }

static void pipe_for_a_file(void) {
    struct stat facts;
    EXPECT(mkfifo("pipe", 0600) == 0);
    EXPECT(regp_design_save(start(NULL), "pipe") == REGP_IO_ERROR && says("not a regular file"));
    EXPECT(stat("pipe", &facts) == 0 && S_ISFIFO(facts.st_mode));
}

static void expect_saved_for(uid_t owner, regp_design* design) {
    struct stat facts;
    regp_design* loaded = NULL;
    OK(regp_design_save(design, "old"));
    OK(regp_design_load(NULL, "old", &loaded));
    EXPECT(stat("old", &facts) == 0 && facts.st_uid == owner && facts.st_gid == owner);
}

static void another_users_file(void) {
    const uid_t owner = 1234;
    if (chown("old", owner, owner) != 0) {
        exit(NOT_PERMITTED);
    }
    regp_design* design = start(NULL);
    EXPECT(chmod(".", 0777) == 0 && chmod("old", 0644) == 0 && seteuid(owner + 1) == 0);
    EXPECT(regp_design_save(design, "old") == REGP_IO_ERROR);
    expect_old_content("old");
    EXPECT(seteuid(0) == 0 && chmod("old", 0666) == 0 && seteuid(owner + 1) == 0);
    expect_saved_for(owner, design);
    EXPECT(seteuid(0) == 0);
    expect_saved_for(owner, design);
}

static void pinned_real_time_thread(void) {
    cpu_set_t all;
    cpu_set_t one;
    const struct sched_param urgent = {.sched_priority = 10};
    EXPECT(sched_getaffinity(0, sizeof all, &all) == 0);
    CPU_ZERO(&one);
    CPU_SET((size_t)sched_getcpu(), &one);
    EXPECT(sched_setaffinity(0, sizeof one, &one) == 0);

    /* Without the right to a real-time policy, any other shows what is inherited. */
    if (sched_setscheduler(0, SCHED_FIFO, &urgent) != 0) {
        EXPECT(sched_setscheduler(0, SCHED_BATCH, &(struct sched_param){0}) == 0);
    }
    step(start(NULL), 30);

    int others = 0;
    DIR* tasks = opendir("/proc/self/task");
    EXPECT(tasks);
    for (const struct dirent* task = readdir(tasks); task; task = readdir(tasks)) {
        const pid_t id = (pid_t)strtol(task->d_name, NULL, 10);
        if (id > 0 && id != getpid() && sched_getaffinity(id, sizeof one, &one) == 0) {
            EXPECT(CPU_EQUAL(&one, &all) && sched_getscheduler(id) == SCHED_OTHER);
            others++;
        }
    }
    closedir(tasks);
    EXPECT(others > 0 && sched_getscheduler(0) != SCHED_OTHER);
}

static void waits_for_sigterm(void) {
    sigset_t term;
    int received = 0;
    step(start(NULL), 30);
    sigemptyset(&term);
    sigaddset(&term, SIGTERM);

    /* If any other thread left it open, the kernel would end the process within this call. */
    EXPECT(pthread_sigmask(SIG_BLOCK, &term, NULL) == 0 && kill(getpid(), SIGTERM) == 0);
    EXPECT(sigwait(&term, &received) == 0 && received == SIGTERM);
}

static void* keep_stepping(void* done) {
    regp_options* options = new_options();
    OK(regp_options_set_capacity(options, 400));
    OK(regp_options_set_forgetting(options, REGP_FORGET_OLDEST));
    regp_design* design = start(options);
    while (!__atomic_load_n((int*)done, __ATOMIC_ACQUIRE)) {
        step(design, 1);
        __atomic_add_fetch(&rounds, 1, __ATOMIC_RELEASE);
    }
    return NULL;
}

static void signal_handlers(void) {
    signal(SIGPIPE, count_signal);
    signal(SIGRTMIN, count_signal);
    int done = 0;
    pthread_t stepper;
    EXPECT(pthread_create(&stepper, NULL, keep_stepping, &done) == 0);
    while (rounds_done() < 30) {
        usleep(1000);
    }

    /* A collection must pause the other thread, which is inside the library nearly all the time. */
    const int64_t enough = regp_garbage_collections() + 10;
    for (int made = 0; regp_garbage_collections() < enough; made++) {
        EXPECT(made < 100000);
        OK(regp_design_destroy(start(NULL)));
    }
    __atomic_store_n(&done, 1, __ATOMIC_RELEASE);
    EXPECT(pthread_join(stepper, NULL) == 0 && handled == 0);
    EXPECT(raise(SIGPIPE) == 0 && raise(SIGRTMIN) == 0 && handled == 2);
}

/* A tenth of a millisecond passes at each reading, so a fit that ignores its limit shows without any timing. */
static int64_t tick(void* now) { return *(int64_t*)now += 100000; }

static void limited_queries(void) {
    const int64_t limit = 5000000;
    int64_t now = 0;
    regp_options* options = new_options();
    OK(regp_options_set_noise_variance(options, REGP_ESTIMATE));
    OK(regp_options_set_clock(options, tick, &now));
    regp_design* design = start(options);
    tell_spread(design, 400);
    OK(regp_design_set_limits(design, 1e-9 * (double)limit, 0));

    const double middle[] = {0.3, 0.6};
    double mean = NAN;
    double sd = NAN;
    for (int round = 0; round < 20; round++) {
        int64_t before = now;
        OK(round % 2 == 0 ? regp_design_predict(design, middle, 1, 2, &mean, &sd) : regp_optimizer_best(design, (double[2]){0}, 2, &mean));
        EXPECT(now - before <= limit + limit / 4 && fabs(mean) < 0.05);
        step(design, 1);
    }
}

static void past_the_capacity(void) {
    regp_design* design = start(NULL);
    double x[2];
    tell_spread(design, 500);
    const long before = resident_kilobytes();
    tell_spread(design, REGP_MAX_OBSERVATIONS - 500);
    EXPECT(resident_kilobytes() - before < 8192);
    EXPECT(regp_design_ask(design, x, 2, NULL) == REGP_INVALID_STATE && says("forgetting"));

    regp_options* options = new_options();
    OK(regp_options_set_capacity(options, 40));
    OK(regp_options_set_forgetting(options, REGP_FORGET_LEAST_USEFUL));
    design = start(options);
    const int64_t collections = regp_garbage_collections();
    step(design, REGP_MAX_OBSERVATIONS + 100);
    EXPECT(best_of(design) < 1e-12 && regp_garbage_collections() == collections);
}

static void restored_capacity(void) {
    regp_options* options = new_options();
    regp_design* restored = NULL;
    OK(regp_options_set_strategy(options, REGP_STRATEGY_CONCENTRATION));
    OK(regp_options_set_capacity(options, 3000));
    OK(regp_design_save(start(options), "large"));
    OK(regp_design_load(NULL, "large", &restored));
    const int64_t collections = regp_garbage_collections();
    const long before = resident_kilobytes();
    tell_spread(restored, 3000);
    EXPECT(regp_garbage_collections() == collections && resident_kilobytes() - before < 2048);
}

static void refused_calls(void) {
    regp_design* design = start(NULL);
    double x[2] = {2, 0.5};
    double value = 0;
    const int64_t collections = regp_garbage_collections();
    const long before = resident_kilobytes();
    for (int i = 0; i < 20000; i++) {
        EXPECT(regp_design_tell(design, x, 2, 0) == REGP_INVALID_ARGUMENT && says("The value 2 of variable 1 is outside"));
        EXPECT(regp_design_abandon(design, lower, 2) == REGP_INVALID_ARGUMENT);
        EXPECT(regp_optimizer_best(design, x, 2, &value) == REGP_INVALID_STATE);
        EXPECT(regp_design_predict(design, lower, 1, 2, &value, x + 1) == REGP_INVALID_STATE);
        EXPECT(regp_design_get(design, 999, &value, 1, NULL) == REGP_INVALID_ARGUMENT);
        EXPECT(regp_design_ask(NULL, x, 2, NULL) == REGP_INVALID_HANDLE);
    }
    EXPECT(regp_garbage_collections() == collections && resident_kilobytes() - before < 2048);
}

static void destroyed_design(void) {
    regp_options* options = new_options();
    OK(regp_options_set_strategy(options, REGP_STRATEGY_NONE));
    OK(regp_options_set_capacity(options, 1501));
    const long empty = resident_kilobytes();
    regp_design* design = start(options);
    tell_spread(design, 1500);
    OK(regp_design_set_limits(design, REGP_NONE, 2));
    step(design, 1);
    const long used = resident_kilobytes() - empty;
    OK(regp_design_destroy(design));
    EXPECT(used > 30000 && resident_kilobytes() - empty < used / 4);
}

static const named_host hosts[] = {
    HOST(traps),           HOST(little_address_space), HOST(much_address_space),      HOST(locked_memory),
    HOST(mkl_of_its_own),  HOST(interrupts_under_osqp), HOST(failing_disk),           HOST(failing_folder),
    HOST(pipe_for_a_file), HOST(another_users_file),   HOST(pinned_real_time_thread), HOST(waits_for_sigterm),
    HOST(signal_handlers), HOST(limited_queries),      HOST(past_the_capacity),       HOST(restored_capacity),
    HOST(refused_calls),   HOST(destroyed_design),
};

int main(int argc, char** argv) { return run_host(hosts, COUNT(hosts), argc, argv); }
