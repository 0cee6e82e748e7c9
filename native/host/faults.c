/* SIGSEGV and SIGFPE. The runtime makes an exception of a fault in managed code. Anything else must go as if the library were not there,
 * but the runtime would call the host's handler without regard to its flags, and would swallow a signal that was sent. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

/* NOLINTNEXTLINE(bugprone-reserved-identifier) */
int __real_sigaction(int number, const struct sigaction* action, struct sigaction* previous);

typedef struct {
    struct sigaction host;
    struct sigaction runtime;
    atomic_bool has_fired; /* for a handler with SA_RESETHAND, which serves once */
} fault_actions;

static fault_actions* actions_for(int number) {
    static fault_actions segv;
    static fault_actions fpe;
    return number == SIGSEGV ? &segv : &fpe;
}

static bool has_handler(const struct sigaction* action) { return action->sa_handler != SIG_DFL && action->sa_handler != SIG_IGN; }

/* By kill, raise or the like, and not by an instruction. */
static bool was_sent(const siginfo_t* info) { return info->si_code <= 0; }

static void end_process(int number, const siginfo_t* info) {
    const struct sigaction by_default = {.sa_handler = SIG_DFL};
    __real_sigaction(number, &by_default, NULL);

    /* An instruction faults again by itself, and the core dump then shows it. */
    if (was_sent(info)) {
        raise(number);
    }
}

/* What the kernel would have done with the host's action. */
static void pass_to_host(int number, siginfo_t* info, void* context) {
    fault_actions* actions = actions_for(number);
    const struct sigaction* host = &actions->host;
    if (host->sa_handler == SIG_IGN && was_sent(info)) {
        return;
    }

    const bool is_spent = (host->sa_flags & SA_RESETHAND) && atomic_exchange(&actions->has_fired, true);
    if (!has_handler(host) || is_spent) {
        end_process(number, info);
    } else if (host->sa_flags & SA_SIGINFO) {
        host->sa_sigaction(number, info, context);
    } else {
        host->sa_handler(number);
    }
}

static void on_fault(int number, siginfo_t* info, void* context) {
    if (was_sent(info)) {
        pass_to_host(number, info, context);
    } else {
        actions_for(number)->runtime.sa_sigaction(number, info, context);
    }
}

/* It has the host's mask and flags, so the kernel sees to the stack, the blocked signals and the restart of system calls. */
static int install(int number, const struct sigaction* runtime) {
    fault_actions* actions = actions_for(number);
    actions->runtime = *runtime;
    __real_sigaction(number, NULL, &actions->host);

    struct sigaction ours = actions->host;
    ours.sa_sigaction = on_fault;
    ours.sa_flags = SA_SIGINFO | (has_handler(&actions->host) ? ours.sa_flags & (SA_ONSTACK | SA_NODEFER | SA_RESTART) : SA_RESTART);
    return __real_sigaction(number, &ours, NULL);
}

/* The runtime gives a fault that is not its own to the previous handler, so it is told that this was pass_to_host. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier) */
int __wrap_sigaction(int number, const struct sigaction* action, struct sigaction* previous) {
    if (number != SIGSEGV && number != SIGFPE) {
        return __real_sigaction(number, action, previous);
    }
    if (previous != NULL) {
        *previous = (struct sigaction){.sa_sigaction = pass_to_host, .sa_flags = SA_SIGINFO};
    }
    return action == NULL ? 0 : install(number, action);
}
