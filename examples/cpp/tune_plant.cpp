// Keeps a pumping station at its least power while it runs. The demand changes and is known, the pipe fouls and nobody says so,
// the readings are noisy, and two limits must hold. Each step has a deadline. An argument gives the number of steps.
#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <limits>
#include <random>
#include <regp.hpp>
#include <string>

namespace {

// The share of the flow that the first pump takes, the pressure at the station, and the demand, which we do not choose.
using Setting = std::array<double, 3>;
constexpr std::size_t demand_place = 2;

// The objective comes first: the power. Then the pressure at the far end, and the temperature of the first pump's bearing.
using Outputs = std::array<double, 3>;
constexpr Outputs noise{0.01, 0.005, 0.1};
constexpr double least_pressure = 2;
constexpr double greatest_temperature = 75;

constexpr long steps_in_a_report = 1000;

double demand_at(long step) {
    const long period = step / 20;
    return 0.8 + 0.15 * std::sin(2.4 * static_cast<double>(period));
}

double friction_at(long step) { return 2 + 0.2 * std::sin(static_cast<double>(step) / 500); }

Outputs simulate(const Setting& setting, double friction) {
    const auto [share, pressure, demand] = setting;
    const double imbalance = share - 0.3 - 0.3 * demand;
    return {pressure * demand * (1 + 2 * imbalance * imbalance), pressure - friction * demand * demand, 40 + 12 * share * demand * pressure};
}

// With the pumps in balance and the far end on its limit, the bearing is cool enough.
double least_power(double demand, double friction) { return (least_pressure + friction * demand * demand) * demand; }

bool breaks_a_limit(const Outputs& truth) { return truth[1] < least_pressure - noise[1] || truth[2] > greatest_temperature + noise[2]; }

Outputs measure(Outputs truth, std::mt19937& random) {
    for (std::size_t k = 0; k < truth.size(); ++k) {
        truth[k] += std::normal_distribution(0.0, noise[k])(random);
    }
    return truth;
}

}  // namespace

int main(int count, char** arguments) try {
    using Clock = std::chrono::steady_clock;
    constexpr double open = std::numeric_limits<double>::infinity();
    const long steps = count > 1 ? std::stol(arguments[1]) : 2 * steps_in_a_report;

    const auto options = regp::Options().live().risk(0.01).max_move(0, 0.1).constraints({{least_pressure, open}, {-open, greatest_temperature}});
    regp::Optimizer optimizer({{0.1, 0.9}, {2, 6}, {0.6, 1}}, options);

    // A slow or busy machine cuts more steps short, and so takes another path.
    optimizer.set_limits(std::chrono::milliseconds(1));

    // A live run starts from a setting that is known to be safe, with some room.
    std::mt19937 random(1);  // NOLINT(cert-msc32-c, cert-msc51-cpp): the noise is to repeat.
    Setting setting{0.3, 5, demand_at(0)};
    optimizer.tell(setting, measure(simulate(setting, friction_at(0)), random));

    const auto collections = regp_garbage_collections();
    double waste = 0;
    long breaches = 0;
    Clock::duration slowest{};
    for (long step = 1; step <= steps; ++step) {
        optimizer.hold(demand_place, demand_at(step));
        const auto start = Clock::now();
        optimizer.ask(setting);
        slowest = std::max(slowest, Clock::now() - start);

        const Outputs truth = simulate(setting, friction_at(step));
        optimizer.tell(setting, measure(truth, random));

        waste += std::abs(truth[0] / least_power(demand_at(step), friction_at(step)) - 1);
        breaches += breaks_a_limit(truth) ? 1 : 0;
        if (step % steps_in_a_report == 0) {
            std::printf("to step %ld: %.2f%% from the least power, %ld breaches\n", step, 100 * waste / steps_in_a_report, breaches);
            waste = 0;
            breaches = 0;
        }
    }

    std::printf("slowest ask: %.2f ms; garbage collections: %lld\n", std::chrono::duration<double, std::milli>(slowest).count(),
                static_cast<long long>(regp_garbage_collections() - collections));
    std::printf("vectors: %d bits\n", regp_vector_bits());
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "tune_plant: %s\n", error.what());
    return 1;
}
