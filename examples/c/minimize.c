/* cc minimize.c $(pkg-config --cflags --libs regp) */
#include <regp.h>
#include <stdio.h>

static int32_t rosenbrock(const double* x, int64_t dimension, double* value, void* user) {
    (void)dimension;
    (void)user;
    *value = 100 * (x[1] - x[0] * x[0]) * (x[1] - x[0] * x[0]) + (1 - x[0]) * (1 - x[0]);
    return 0;
}

int main(void) {
    const double lower[] = {-5, -5};
    const double upper[] = {10, 10};
    double best[2];
    double value = 0;
    if (regp_minimize(NULL, lower, upper, NULL, 2, rosenbrock, NULL, NULL, 100, REGP_NONE, best, &value, NULL) != REGP_OK) {
        char message[256];
        regp_message(NULL, message, sizeof message);
        fprintf(stderr, "%s\n", message);
        return 1;
    }
    printf("best %g at (%g, %g), on %d-bit vectors\n", value, best[0], best[1], regp_vector_bits());
    return 0;
}
