// Tunes a PID controller under a deadline. Unstable gains cost many orders of magnitude more than stable ones,
// which ruins a plain Gaussian process and is what reGP relaxes.
#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <regp.hpp>
#include <vector>

namespace {

using Gains = std::array<double, 3>;

// The time-weighted squared error of a unit step, plus a price on effort, for three lags behind a dead time.
double cost(const Gains& gains) {
    constexpr double dt = 0.01;
    constexpr std::size_t steps = 3000;
    const auto [kp, ki, kd] = gains;
    std::array<double, 3> lags{};
    std::array<double, 30> in_transit{};
    double integral = 0;
    double total = 0;
    for (std::size_t step = 0; step < steps; ++step) {
        const double error = 1 - lags[2];
        integral += error * dt;
        const double command = kp * error + ki * integral - kd * (lags[1] - lags[2]);
        const double input = std::exchange(in_transit[step % in_transit.size()], command);
        lags = {lags[0] + dt * (input - lags[0]), lags[1] + dt * (lags[0] - lags[1]), lags[2] + dt * (lags[1] - lags[2])};
        total += dt * (static_cast<double>(step) * dt * error * error + 0.01 * (command - 1) * (command - 1));
    }
    return total;
}

}  // namespace

int main() try {
    using Clock = std::chrono::steady_clock;
    constexpr int evaluations = 120;
    constexpr auto log = regp::VariableKind::Log;

    regp::Optimizer optimizer({{0.1, 30, log}, {0.01, 10, log}, {0, 10}}, regp::Options().seed(1).capacity(evaluations));
    optimizer.set_limits(std::chrono::milliseconds(5));

    std::vector<double> latencies;
    double worst = 0;
    int cut = 0;
    for (int i = 0; i < evaluations; ++i) {
        Gains gains{};
        const auto start = Clock::now();
        optimizer.ask(gains);
        const auto asked = Clock::now();
        const double value = cost(gains);
        const auto evaluated = Clock::now();
        optimizer.tell(gains, value);
        latencies.push_back(std::chrono::duration<double, std::milli>(asked - start + (Clock::now() - evaluated)).count());
        cut += optimizer.get(REGP_STEP_CUTS) != 0 ? 1 : 0;
        worst = std::max(worst, value);
    }

    const regp::Best best = optimizer.best().value();
    std::sort(latencies.begin(), latencies.end());
    std::printf("best cost %.6g at kp %.4g, ki %.4g, kd %.4g (worst seen %.3g)\n", best.value, best.point[0], best.point[1], best.point[2], worst);
    std::printf("step latency: median %.2f ms, 99th percentile %.2f ms, worst %.2f ms; %d of %d steps cut short\n", latencies[latencies.size() / 2],
                latencies[latencies.size() * 99 / 100], latencies.back(), cut, evaluations);
    std::printf("vectors: %d bits\n", regp_vector_bits());
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "tune_controller: %s\n", error.what());
    return 1;
}
