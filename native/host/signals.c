/* Keeps the runtime off the signals that the host uses. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include <dirent.h>
#include <limits.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "host.h"

/* The highest real-time signals are left alone, since emulators and debuggers keep them. */
enum { SPARED_SIGNALS = 4 };

/* How surely the host uses a signal. One that is only blocked may be awaited with sigwait, or blocked with all the rest. */
enum use { UNUSED, BLOCKED, READ, HANDLED };

/* Signal n is bit n - 1. */
typedef unsigned long long signal_bits;

static int pause_signal;

/* NOLINTBEGIN(bugprone-reserved-identifier) */
sighandler_t __real_signal(int number, sighandler_t handler);
int __real___libc_current_sigrtmin(void);

/* The runtime would ignore SIGPIPE for the whole process, and for its children. The library writes to no pipe. */
sighandler_t __wrap_signal(int number, sighandler_t handler) { return number == SIGPIPE ? SIG_DFL : __real_signal(number, handler); }

/* It pauses threads for a collection with SIGRTMIN, which is also the first that a host takes. */
int __wrap___libc_current_sigrtmin(void) { return pause_signal; }
/* NOLINTEND(bugprone-reserved-identifier) */

static bool is_signalfd(DIR* descriptors, const char* name) {
    static const char kind[] = "anon_inode:[signalfd]";
    char target[sizeof kind] = "";
    return readlinkat(dirfd(descriptors), name, target, sizeof target - 1) > 0 && strcmp(target, kind) == 0;
}

static signal_bits read_through(const char* descriptor) {
    char text[sizeof "/proc/self/fdinfo/" + NAME_MAX];
    snprintf(text, sizeof text, "/proc/self/fdinfo/%s", descriptor);
    FILE* facts = fopen(text, "re");
    if (facts == NULL) {
        return 0;
    }
    signal_bits signals = 0;
    while (fgets(text, sizeof text, facts) != NULL) {
        sscanf(text, "sigmask: %llx", &signals);
    }
    fclose(facts);
    return signals;
}

static signal_bits read_through_any_signalfd(void) {
    DIR* descriptors = opendir("/proc/self/fd");
    if (descriptors == NULL) {
        return 0;
    }
    signal_bits signals = 0;
    for (const struct dirent* entry = readdir(descriptors); entry != NULL; entry = readdir(descriptors)) {
        signals |= is_signalfd(descriptors, entry->d_name) ? read_through(entry->d_name) : 0;
    }
    closedir(descriptors);
    return signals;
}

static enum use use_of(int number, const sigset_t* blocked, signal_bits being_read) {
    struct sigaction action;
    if (sigaction(number, NULL, &action) != 0 || action.sa_handler != SIG_DFL) {
        return HANDLED;
    }
    if (being_read >> (number - 1) & 1) {
        return READ;
    }
    return sigismember(blocked, number) ? BLOCKED : UNUSED;
}

/* The highest of the real-time signals that the host is least likely to use. */
void host_choose_pause_signal(void) {
    sigset_t blocked;
    pthread_sigmask(SIG_BLOCK, NULL, &blocked);
    const int highest = SIGRTMAX - SPARED_SIGNALS;

    /* A host may hold very many descriptors, and it must block any signal that it reads. */
    const bool is_free = use_of(highest, &blocked, 0) == UNUSED;
    const signal_bits being_read = is_free ? 0 : read_through_any_signalfd();

    pause_signal = highest;
    for (int number = highest - 1; number > __real___libc_current_sigrtmin(); number--) {
        if (use_of(number, &blocked, being_read) < use_of(pause_signal, &blocked, being_read)) {
            pause_signal = number;
        }
    }
}
