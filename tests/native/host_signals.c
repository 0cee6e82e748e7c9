/* Hosts that crash, or that read real-time signals. Each must fare as it would without the library. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>

#include "hosts.h"

/* A crash is any combination of these. */
enum action { BY_DEFAULT, IGNORED, RETURNS, RAISES_AGAIN, REPAIRS, ACTIONS };
enum cause { BAD_WRITE, SENT_SEGV, RAISED_FPE, CAUSES };
static const int flag_sets[] = {0, (int)SA_RESETHAND, SA_SIGINFO | SA_ONSTACK, (int)SA_RESETHAND | SA_NODEFER | SA_SIGINFO};

/* A handler that has been called this often gives up, with this as its exit code. */
enum { MOST_CALLS = 3 };

/* What a crashing process saw. Its parent shares the memory. */
typedef struct {
    int calls;
    int code;
    int blocks_itself;
    int blocks_its_mask;
    int is_on_own_stack;
    int status;
} report;

static report* seen;
static enum action action;
static int action_flags;
static enum cause cause;
static char* guarded_page;

static void on_crash(int number) {
    sigset_t blocked;
    stack_t stack;
    pthread_sigmask(SIG_BLOCK, NULL, &blocked);
    sigaltstack(NULL, &stack);
    seen->blocks_itself = sigismember(&blocked, number);
    seen->blocks_its_mask = sigismember(&blocked, SIGUSR1);
    seen->is_on_own_stack = stack.ss_flags & SS_ONSTACK;
    if (++seen->calls == MOST_CALLS) {
        _exit(MOST_CALLS);
    }
    if (action == RAISES_AGAIN) {
        raise(number);
    } else if (action == REPAIRS) {
        mprotect(guarded_page, 1, PROT_WRITE);
    }
}

static void on_crash_with_info(int number, siginfo_t* info, void* context) {
    seen->code = context == NULL ? 0 : info->si_code;
    on_crash(number);
}

static void install_action(void) {
    static char own_stack[1 << 18];
    const stack_t stack = {.ss_sp = own_stack, .ss_size = sizeof own_stack};
    struct sigaction wanted = {.sa_handler = on_crash, .sa_flags = action_flags};
    if (action == BY_DEFAULT || action == IGNORED) {
        wanted.sa_handler = action == IGNORED ? SIG_IGN : SIG_DFL;
    } else if (action_flags & SA_SIGINFO) {
        wanted.sa_sigaction = on_crash_with_info;
    }
    sigaddset(&wanted.sa_mask, SIGUSR1);
    EXPECT(sigaltstack(&stack, NULL) == 0 && sigaction(SIGSEGV, &wanted, NULL) == 0 && sigaction(SIGFPE, &wanted, NULL) == 0);
}

static void crash(int uses_library) {
    EXPECT(prctl(PR_SET_DUMPABLE, 0) == 0);
    install_action();
    EXPECT(!uses_library || regp_vector_bits() > 0);
    if (cause == BAD_WRITE) {
        *(volatile char*)guarded_page = 1;
    } else if (cause == SENT_SEGV) {
        kill(getpid(), SIGSEGV);
    } else {
        raise(SIGFPE);
    }
}

static report crash_in_child(int uses_library) {
    *seen = (report){0};
    seen->status = in_child(crash, uses_library);
    return *seen;
}

/* The same process without the library says what is right. */
static void crash_handlers(void) {
    seen = mmap(NULL, sizeof *seen, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    guarded_page = mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    EXPECT(seen != MAP_FAILED && guarded_page != MAP_FAILED);
    for (action = 0; action < ACTIONS; action++) {
        for (cause = 0; cause < CAUSES; cause++) {
            for (size_t i = 0; i < COUNT(flag_sets); i++) {
                action_flags = flag_sets[i];
                const report alone = crash_in_child(0);
                const report beside = crash_in_child(1);
                if (memcmp(&alone, &beside, sizeof alone) != 0) {
                    fprintf(stderr, "The library changes action %d, with cause %d and flags %x.\n", action, cause, (unsigned)action_flags);
                    exit(1);
                }
            }
        }
    }
}

/* The runtime's handler still has the faults of managed code: an address in the first page is a null reference to it. */
static void fault_in_the_library(void) {
    const double* nearly_null = (const double*)sizeof(double); /* NOLINT(performance-no-int-to-ptr) */
    double score = 0;
    EXPECT(regp_tcrps(0, 1, 0, nearly_null, 1, &score) == REGP_INTERNAL_ERROR);
    step(start(NULL), 5);
}

/* The runtime's first choice. */
static int contested_signal(void) { return SIGRTMAX - 4; }

static sigset_t only_contested(void) {
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, contested_signal());
    return set;
}

static void expect_contested_stays_pending(void) {
    struct sigaction current;
    sigset_t pending;
    step(start(NULL), 5);
    EXPECT(sigaction(contested_signal(), NULL, &current) == 0 && current.sa_handler == SIG_DFL);
    EXPECT(kill(getpid(), contested_signal()) == 0 && sigpending(&pending) == 0 && sigismember(&pending, contested_signal()));
}

static void read_through_signalfd(int blocks_all) {
    const sigset_t contested = only_contested();
    sigset_t blocked = contested;
    struct signalfd_siginfo received;
    if (blocks_all) {
        sigfillset(&blocked);
    }
    EXPECT(pthread_sigmask(SIG_BLOCK, &blocked, NULL) == 0);
    const int descriptor = signalfd(-1, &contested, SFD_NONBLOCK);
    expect_contested_stays_pending();
    EXPECT(read(descriptor, &received, sizeof received) == sizeof received && (int)received.ssi_signo == contested_signal());
}

static void reads_a_signalfd(void) {
    expect_of_child(read_through_signalfd, 0);
    expect_of_child(read_through_signalfd, 1);
}

static void waits_for_a_real_time_signal(void) {
    const sigset_t contested = only_contested();
    EXPECT(pthread_sigmask(SIG_BLOCK, &contested, NULL) == 0);
    expect_contested_stays_pending();
    EXPECT(sigwaitinfo(&contested, NULL) == contested_signal());
}

static const named_host hosts[] = {HOST(crash_handlers), HOST(fault_in_the_library), HOST(reads_a_signalfd), HOST(waits_for_a_real_time_signal)};

int main(int argc, char** argv) { return run_host(hosts, COUNT(hosts), argc, argv); }
