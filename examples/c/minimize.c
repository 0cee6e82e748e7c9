/* cc minimize.c $(pkg-config --cflags --libs regp) -lm */
#include <math.h>
#include <regp.h>
#include <stdio.h>

/* From 2, at (1, -1), up to 3e7. */
static int32_t cost(const double* x, int64_t dimension, double* value, void* user) {
    (void)dimension;
    (void)user;
    *value = cosh(3 * (x[0] - 1)) + cosh(x[0] + x[1]);
    return 0;
}

int main(void) {
    const double lower[] = {-5, -5};
    const double upper[] = {5, 5};
    double best[2];
    double value = 0;
    if (regp_minimize(NULL, lower, upper, NULL, 2, cost, NULL, NULL, 100, REGP_NONE, best, &value, NULL) != REGP_OK) {
        char message[256];
        regp_message(NULL, message, sizeof message);
        fprintf(stderr, "%s\n", message);
        return 1;
    }
    printf("best %g at (%.2f, %.2f), on %d-bit vectors\n", value, best[0], best[1], regp_vector_bits());
    return 0;
}
