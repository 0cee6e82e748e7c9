// Steps of a real run through the C ABI. Prints the seconds to the first suggestion, the median seconds of the
// last 20 steps, and the garbage collections during the run.
#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <regp.hpp>
#include <string>

int main(int argc, char** argv) try {
    using Clock = std::chrono::steady_clock;
    const auto since = [](Clock::time_point start) { return std::chrono::duration<double>(Clock::now() - start).count(); };
    if (argc != 3) {
        throw std::invalid_argument("usage: steps EVALUATIONS SEED");
    }

    const auto launch = Clock::now();
    const int count = std::max(20, std::stoi(argv[1]));
    regp::Optimizer optimizer(std::vector<regp::Variable>(4, {-5, 10}),
                              regp::Options().strategy(regp::Strategy::Concentration).seed(std::stoi(argv[2])).capacity(count));
    const std::int64_t collections = regp_garbage_collections();
    double first = 0;
    std::vector<double> steps;
    for (int i = 0; i < count; ++i) {
        std::array<double, 4> x{};
        const auto start = Clock::now();
        optimizer.ask(x);
        first = i == 0 ? since(launch) : first;
        double rosenbrock = 0;
        for (std::size_t j = 0; j < 3; ++j) {
            const double valley = x[j + 1] - x[j] * x[j];
            rosenbrock += 100 * (valley * valley) + (x[j] - 1) * (x[j] - 1);
        }
        optimizer.tell(x, rosenbrock);
        steps.push_back(since(start));
    }

    std::sort(steps.end() - 20, steps.end());
    std::printf("%g %g %lld\n", first, (steps.end()[-11] + steps.end()[-10]) / 2, static_cast<long long>(regp_garbage_collections() - collections));
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
