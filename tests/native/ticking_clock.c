/* For LD_PRELOAD: the main thread's monotonic clock moves on by TICK nanoseconds at each reading, and by nothing else. So a
 * program that sets a deadline does the same work on any machine, under any load. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include <stdint.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#ifndef TICK
#define TICK 1000
#endif

enum { SECOND = 1000000000 };

int clock_gettime(clockid_t clock, struct timespec* time) {
    static int64_t now = SECOND;

    /* The runtime's own threads give their readings to the kernel, as the ends of their waits. */
    if (clock != CLOCK_MONOTONIC || gettid() != getpid()) {
        return (int)syscall(SYS_clock_gettime, clock, time);
    }
    now += TICK;
    *time = (struct timespec){.tv_sec = now / SECOND, .tv_nsec = now % SECOND};
    return 0;
}
