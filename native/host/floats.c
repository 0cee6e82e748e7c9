/* The floating-point state, on the way into the library and on the way out to a callback. */
#include <regp.h>

#include "host.h"

static _Thread_local host_call* innermost;

void host_enter(host_call* call) {
    fegetenv(&call->floats);
    fesetenv(FE_DFL_ENV);
    call->outer = innermost;
    innermost = call;
}

void host_leave(const host_call* call) {
    innermost = call->outer;
    fesetenv(&call->floats);
}

/* A callback runs in the host's state, and whatever it does to that state is the host's too. */
#define CALL_BACK(type, expression)   \
    fesetenv(&innermost->floats);     \
    const type result = (expression); \
    fegetenv(&innermost->floats);     \
    fesetenv(FE_DFL_ENV);             \
    return result

/* The managed code calls these, and never a callback itself. */

int64_t host_read_clock(regp_clock clock, void* user) { CALL_BACK(int64_t, clock(user)); }

int32_t host_admits(regp_admits admits, const double* point, int64_t dimension, void* user) { CALL_BACK(int32_t, admits(point, dimension, user)); }

int32_t host_evaluate(regp_objective objective, const double* point, int64_t dimension, double* value, void* user) {
    CALL_BACK(int32_t, objective(point, dimension, value, user));
}

int32_t host_report(regp_progress progress, int64_t count, double value, double best_value, void* user) {
    CALL_BACK(int32_t, progress(count, value, best_value, user));
}
