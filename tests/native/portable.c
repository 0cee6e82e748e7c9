/* What must hold on every architecture, for the tests to compare with their own figures.
 *
 *     portable fit < NUMBERS    fits a model with fixed lengths, and prints its nll, relaxed values, means and deviations
 *     portable step FILE        resumes a snapshot, takes 20 steps on a bowl, and saves it again
 */
#include <regp.h>
#include <string.h>

#include "expect.h"

enum { MOST = 4096 };

typedef struct {
    int64_t count;
    double items[MOST];
} list;

/* Its length, and then its numbers. */
static void read_list(list* numbers) {
    int count = 0;
    EXPECT(scanf("%d", &count) == 1 && count >= 0 && count <= MOST);
    numbers->count = count;
    for (int i = 0; i < count; i++) {
        EXPECT(scanf("%lf", &numbers->items[i]) == 1);
    }
}

static void print_list(const double* items, int64_t count) {
    for (int64_t i = 0; i < count; i++) {
        printf("%.17g ", items[i]);
    }
    printf("\n");
}

static void print_field(const regp_model* model, int32_t field) {
    static list numbers;
    OK(regp_model_get(model, field, numbers.items, MOST, &numbers.count));
    print_list(numbers.items, numbers.count);
}

static void fit(void) {
    static list scalars, rho, range, x, z, points, mean, sd;
    list* inputs[] = {&scalars, &rho, &range, &x, &z, &points};
    for (size_t i = 0; i < sizeof inputs / sizeof(list*); i++) {
        read_list(inputs[i]);
    }

    regp_options* options = NULL;
    regp_model* model = NULL;
    OK(regp_options_create(&options));
    OK(regp_options_set_nu(options, scalars.items[0]));
    OK(regp_options_set_mean(options, scalars.items[1]));
    OK(regp_options_set_variance(options, scalars.items[2]));
    OK(regp_options_set_noise_variance(options, scalars.items[3]));
    OK(regp_options_set_rho(options, rho.items, rho.count));
    OK(regp_options_set_relaxation_range(options, range.items, range.count / 2));
    OK(regp_model_fit(options, x.items, z.items, z.count, rho.count, &model));
    EXPECT(rho.count > 0);
    const int64_t count = points.count / rho.count;
    OK(regp_model_predict(model, points.items, count, rho.count, mean.items, sd.items));
    print_field(model, REGP_MODEL_NLL);
    print_field(model, REGP_MODEL_RELAXED_VALUES);
    print_list(mean.items, count);
    print_list(sd.items, count);
    print_field(model, REGP_MODEL_VECTOR_BITS);
}

static void step(const char* path) {
    regp_design* design = NULL;
    OK(regp_design_load(NULL, path, &design));
    for (int i = 0; i < 20; i++) {
        double x[2];
        OK(regp_design_ask(design, x, 2, NULL));
        OK(regp_design_tell(design, x, 2, pow(x[0] - 0.3, 2) + 2 * pow(x[1] - 0.6, 2)));
    }
    OK(regp_design_save(design, path));
}

int main(int argc, char** argv) {
    if (argc == 3 && strcmp(argv[1], "step") == 0) {
        step(argv[2]);
    } else {
        EXPECT(argc == 2 && strcmp(argv[1], "fit") == 0);
        fit();
    }
    return 0;
}
