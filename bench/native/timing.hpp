// The clock and the functions of the programs that time steps.
#ifndef REGP_BENCH_TIMING_HPP
#define REGP_BENCH_TIMING_HPP

#include <cmath>
#include <ctime>
#include <random>
#include <regp.hpp>
#include <vector>

using Point = std::vector<double>;

inline double cpu_seconds() {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

template <class Work>
double cpu_seconds_of(Work work) {
    const double start = cpu_seconds();
    work();
    return cpu_seconds() - start;
}

inline double rosenbrock(const Point& x) {
    double sum = 0;
    for (std::size_t j = 0; j + 1 < x.size(); ++j) {
        sum += 100 * std::pow(x[j + 1] - x[j] * x[j], 2) + std::pow(1 - x[j], 2);
    }
    return sum;
}

inline double rastrigin(const Point& x) {
    double sum = 0;
    for (const double coordinate : x) {
        sum += coordinate * coordinate + 10 * (1 - std::cos(2 * M_PI * coordinate));
    }
    return sum;
}

/// A box ten wide, which the seed moves so that no minimum is at its centre.
inline std::vector<regp::Variable> shifted_box(std::size_t dimension, int seed) {
    std::mt19937 random(static_cast<unsigned>(seed));
    std::uniform_real_distribution<double> shift(-2, 2);
    std::vector<regp::Variable> variables;
    for (std::size_t j = 0; j < dimension; ++j) {
        const double lower = shift(random) - 5;
        variables.push_back({lower, lower + 10});
    }
    return variables;
}

#endif
