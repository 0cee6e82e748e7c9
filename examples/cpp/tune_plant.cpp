// Tunes a PID controller for the least error under limits on overshoot and effort, with a deadline on each step. Unstable
// gains miss those limits by many orders of magnitude, which ruins a plain Gaussian process and is what reGP relaxes.
#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <limits>
#include <regp.hpp>
#include <vector>

namespace {

using Gains = std::array<double, 3>;

// The objective comes first, and then the constrained quantities.
using Outputs = std::array<double, 3>;

constexpr double greatest_overshoot = 0.01;
constexpr double greatest_effort = 2;

// A unit step on three lags behind a dead time: its time-weighted squared error, its overshoot, and the squared effort.
Outputs simulate(const Gains& gains) {
    constexpr double dt = 0.01;
    constexpr std::size_t steps = 3000;
    const auto [kp, ki, kd] = gains;
    std::array<double, 3> lags{};
    std::array<double, 30> in_transit{};
    double integral = 0;
    double cost = 0;
    double peak = 0;
    double effort = 0;
    for (std::size_t step = 0; step < steps; ++step) {
        const double error = 1 - lags[2];
        integral += error * dt;
        const double command = kp * error + ki * integral - kd * (lags[1] - lags[2]);
        const double input = std::exchange(in_transit[step % in_transit.size()], command);
        lags = {lags[0] + dt * (input - lags[0]), lags[1] + dt * (lags[0] - lags[1]), lags[2] + dt * (lags[1] - lags[2])};
        cost += dt * static_cast<double>(step) * dt * error * error;
        peak = std::max(peak, lags[2]);
        effort += dt * (command - 1) * (command - 1);
    }
    return {cost, peak - 1, effort};
}

}  // namespace

int main() try {
    using Clock = std::chrono::steady_clock;
    constexpr int evaluations = 120;
    constexpr auto log = regp::VariableKind::Log;
    constexpr double open = -std::numeric_limits<double>::infinity();

    const auto options = regp::Options().seed(1).capacity(evaluations).constraints({{open, greatest_overshoot}, {open, greatest_effort}});
    regp::Optimizer optimizer({{0.1, 30, log}, {0.01, 10, log}, {0, 10}}, options);

    // A slow or busy machine cuts more steps short, and so ends at other gains. For a run that repeats, limit the likelihood
    // evaluations instead: set_limits({}, 10).
    optimizer.set_limits(std::chrono::milliseconds(5));

    std::vector<double> latencies;
    int cut = 0;
    for (int i = 0; i < evaluations; ++i) {
        Gains gains{};
        const auto start = Clock::now();
        optimizer.ask(gains);
        const auto asked = Clock::now();
        const Outputs outputs = simulate(gains);
        const auto evaluated = Clock::now();
        optimizer.tell(gains, outputs);
        latencies.push_back(std::chrono::duration<double, std::milli>(asked - start + (Clock::now() - evaluated)).count());
        cut += optimizer.get(REGP_STEP_CUTS) != 0 ? 1 : 0;
    }

    // This is the best feasible point if there is one.
    const auto [gains, outputs] = optimizer.least_violating().value();
    std::sort(latencies.begin(), latencies.end());
    std::printf("%s cost %.5g at kp %.4g, ki %.4g, kd %.4g: overshoot %.4f, effort %.4f\n", optimizer.best() ? "best" : "infeasible", outputs[0], gains[0],
                gains[1], gains[2], outputs[1], outputs[2]);
    std::printf("step latency: median %.2f ms, 99th percentile %.2f ms, worst %.2f ms; %d of %d steps cut short\n", latencies[latencies.size() / 2],
                latencies[latencies.size() * 99 / 100], latencies.back(), cut, evaluations);
    std::printf("vectors: %d bits\n", regp_vector_bits());
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "tune_controller: %s\n", error.what());
    return 1;
}
