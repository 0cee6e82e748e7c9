/* A thin layer between the host and the .NET runtime, for all that must be done before any managed code runs. */
#ifndef REGP_HOST_H
#define REGP_HOST_H

#include <fenv.h>

/* Starts the runtime, unless it is running. Returns NULL, or else a message on what is in the way; a later call tries again. */
const char* host_start(void);

/* The steps of host_start. One that can fail returns as it does. */
const char* host_size_heap(void);
const char* host_make_finalizer(void);
void host_choose_pause_signal(void);
void host_release_finalizer(void);

/* One call into the library. A callback may make another, so they form a chain on each thread. */
typedef struct host_call {
    fenv_t floats; /* the host's traps, rounding mode and flags */
    struct host_call* outer;
} host_call;

/* Puts the host's floating-point state aside, for the default one. .NET supports no other. */
void host_enter(host_call* call);

/* Gives it back, with no flag that the library raised. */
void host_leave(const host_call* call);

#endif
