// The cost of each step of a whole run, in the thread's CPU seconds, a line for each. It calls only what every release has.
//
//     cost valley|basins|noisy|constrained VARIABLES STEPS SEED
#include <cstdio>
#include <limits>
#include <random>
#include <regp.hpp>
#include <string>

#include "timing.hpp"

namespace {

/// G1 of CEC 2006: a concave objective in 13 variables, and 9 constraints.
Point g1(const Point& x) {
    double objective = 0;
    for (std::size_t j = 0; j < x.size(); ++j) {
        objective += j < 4 ? 5 * x[j] * (1 - x[j]) : -x[j];
    }
    return {objective,
            2 * x[0] + 2 * x[1] + x[9] + x[10] - 10,
            2 * x[0] + 2 * x[2] + x[9] + x[11] - 10,
            2 * x[1] + 2 * x[2] + x[10] + x[11] - 10,
            x[9] - 8 * x[0],
            x[10] - 8 * x[1],
            x[11] - 8 * x[2],
            x[9] - 2 * x[3] - x[4],
            x[10] - 2 * x[5] - x[6],
            x[11] - 2 * x[7] - x[8]};
}

template <class Evaluate>
void time_steps(regp::Optimizer optimizer, int steps, Evaluate evaluate) {
    Point point(optimizer.dimension());
    Point seconds;
    for (int step = 0; step < steps; ++step) {
        const double asking = cpu_seconds_of([&] { optimizer.ask(point); });
        const Point outputs = evaluate(point);
        seconds.push_back(asking + cpu_seconds_of([&] { optimizer.tell(point, outputs); }));
    }
    for (const double time : seconds) {
        std::printf("%g\n", time);
    }
}

void run(const std::string& name, std::size_t dimension, int steps, int seed) {
    regp::Options options;
    options.seed(seed).capacity(steps);
    if (name == "constrained") {
        std::vector<regp::Variable> variables(dimension, {0, 1});
        variables.at(9) = variables.at(10) = variables.at(11) = {0, 100};
        options.constraints(std::vector<regp::Interval>(9, {-std::numeric_limits<double>::infinity(), 0}));
        time_steps(regp::Optimizer(variables, options), steps, g1);
        return;
    }

    const bool is_noisy = name == "noisy";
    std::mt19937 random(static_cast<unsigned>(seed));
    std::normal_distribution<double> noise;
    options.noise_variance(is_noisy ? regp::estimate : 0);
    time_steps(regp::Optimizer(shifted_box(dimension, seed), options), steps,
               [&](const Point& x) { return Point{(name == "basins" ? rastrigin(x) : rosenbrock(x)) + (is_noisy ? noise(random) : 0)}; });
}

}  // namespace

int main(int argc, char** argv) try {
    if (argc != 5) {
        throw std::invalid_argument("usage: cost valley|basins|noisy|constrained VARIABLES STEPS SEED");
    }
    run(argv[1], std::stoul(argv[2]), std::stoi(argv[3]), std::stoi(argv[4]));
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
