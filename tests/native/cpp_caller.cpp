// The C++ layer, and the ABI under threads. It prints nothing unless it fails.
#include <algorithm>
#include <array>
#include <cmath>
#include <regp.hpp>
#include <thread>

#include "expect.h"

namespace {

using Numbers = std::vector<double>;

std::vector<regp::Variable> square() { return {{0, 1}, {0, 1}}; }

double bowl(regp::Input x) { return std::pow(x[0] - 0.3, 2) + 2 * std::pow(x[1] - 0.6, 2); }

template <class F>
regp_status status_of(F call) {
    try {
        call();
        return REGP_OK;
    } catch (const regp::Error& error) {
        return *error.what() != '\0' ? error.status() : REGP_OK;
    }
}

template <class F>
void on_threads(F work) {
    std::array<std::thread, 6> threads;
    for (std::thread& thread : threads) {
        thread = std::thread(work);
    }
    for (std::thread& thread : threads) {
        thread.join();
    }
}

// With nu = 1/2 and two points a length apart, everything has a closed form in r = 1/e.
void a_model_has_its_closed_form() {
    const double r = std::exp(-1.0);
    const auto model = regp::Model::fit(
        Numbers{0, 2}, Numbers{10, 500},
        regp::Options().nu(0.5).rho({2}).mean(0).variance(4).relaxation_range({{1, 3}, {20, INFINITY}}).range_of_interest({-5, 5}));
    EXPECT(model.list(REGP_MODEL_RELAXED_VALUES) == (Numbers{10, 20}) && model.list(REGP_MODEL_RELAXATION_RANGE).size() == 4);
    EXPECT(std::abs(model.list(REGP_MODEL_LOO_MEAN)[0] - 20 * r) < 1e-9);
    EXPECT(std::abs(model.list(REGP_MODEL_LOO_SD)[1] - 2 * std::sqrt(1 - r * r)) < 1e-9);
    EXPECT(model.get(REGP_MODEL_VARIANCE) == 4 && model.get(REGP_MODEL_NU) == 0.5 && model.get(REGP_MODEL_VECTOR_BITS) == regp_vector_bits());
    EXPECT(regp::tcrps(0, 0, 2, {{0.5, 3}}) == 1.5);

    model.save("model.json");
    const auto loaded = regp::Model::load("model.json");
    EXPECT(regp::Model::from_bytes(loaded.to_bytes()).to_bytes() == model.to_bytes());
    on_threads([&] {
        Numbers mean(100), sd(100);
        for (int i = 0; i < 300; ++i) {
            loaded.predict(Numbers(100, 4.0), mean, sd);
            EXPECT(std::abs(mean[99] - 20 * r) < 1e-9);
        }
    });
}

void separate_designs_run_on_separate_threads() {
    const regp::OptimizationResult alone = regp::minimize(bowl, square(), 50);
    EXPECT(alone.best_value < 1e-6 && alone.evaluations == 50 && alone.stop_reason == regp::StopReason::Budget);
    EXPECT(regp::Optimizer(square(), regp::Options().budget(50)).run(bowl, 50).best_point == alone.best_point);
    on_threads([&] { EXPECT(regp::minimize(bowl, square(), 50).best_point == alone.best_point); });
}

void options_are_values_and_points_take_any_form() {
    auto first = regp::Options().seed(1);
    auto second = first;
    first.seed(2);
    const auto best_with = [](const regp::Options& options) { return regp::minimize(bowl, square(), 6, options).best_point; };
    EXPECT(best_with(second) == best_with(regp::Options().seed(1)));
    EXPECT(best_with(second) != best_with(first));

    regp::Optimizer optimizer(square());
    optimizer.tell({0, 1}, -1);
    EXPECT(optimizer.run([](const Numbers& x) { return x.at(1); }, 3).best_point == (Numbers{0, 1}));
    optimizer.withdraw(0);
    EXPECT(optimizer.count() == 3 && optimizer.best()->value >= 0);
}

void an_exception_comes_back_intact() {
    struct Fault {
        int code;
    };
    regp::Optimizer optimizer(square());
    int caught = 0;
    try {
        optimizer.run([&](regp::Input x) { return optimizer.count() == 25 ? throw Fault{42} : bowl(x); }, 50);
    } catch (const Fault& fault) {
        caught = fault.code;
    }
    EXPECT(caught == 42 && optimizer.count() == 25 && optimizer.list(REGP_DESIGN_PENDING).empty());

    const auto once = [&](std::size_t, double, double) {
        std::thread([&] { EXPECT(status_of([&] { optimizer.ask(); }) == REGP_BUSY); }).join();
        return false;
    };
    EXPECT(optimizer.run(bowl, 9, {}, once).stop_reason == regp::StopReason::Cancelled);
    EXPECT(optimizer.run(bowl, 99, 1e-5).stop_reason == regp::StopReason::Target);
}

void a_lattice_is_maximized_and_exhausted() {
    constexpr auto whole = regp::VariableKind::Integer;
    regp::Optimizer optimizer({{0, 3, whole}, {0, 3, whole}}, regp::Options().maximize().criterion(regp::Criterion::Ucb).initial_points(4));
    EXPECT(!optimizer.best());
    optimizer.abandon(optimizer.ask());
    optimizer.add_pending({1, 2});
    EXPECT(optimizer.list(REGP_DESIGN_PENDING) == (Numbers{1, 2}));
    optimizer.abandon({1, 2});
    const regp::OptimizationResult result = optimizer.run(bowl, 99);
    EXPECT(result.evaluations == 16 && result.stop_reason == regp::StopReason::Exhausted && result.best_point == (Numbers{3, 3}));
    EXPECT(status_of([&] { optimizer.ask(); }) == REGP_INVALID_STATE);
    EXPECT(status_of([] { regp::Optimizer(square(), regp::Options().quantile(2)).ask(); }) == REGP_INVALID_ARGUMENT);
}

void limits_cut_a_step_short() {
    std::int64_t now = 0;
    const auto tick = [](void* time) { return *static_cast<std::int64_t*>(time) += 1000000; };
    regp::Optimizer optimizer(square(), regp::Options().clock(tick, &now).strategy(regp::Strategy::Concentration));
    optimizer.set_limits({}, 2);
    optimizer.run(bowl, 30);
    EXPECT(optimizer.get(REGP_STEP_LIKELIHOOD_EVALUATIONS) <= 2 && optimizer.get(REGP_STEP_STRATEGY) == REGP_STRATEGY_CONCENTRATION);
    optimizer.set_limits(std::chrono::milliseconds(10));
    std::array<double, 2> point{};
    EXPECT(optimizer.ask(point) == regp::StepOutcome::Model);
    EXPECT((static_cast<int>(optimizer.get(REGP_STEP_CUTS)) & REGP_CUT_MAXIMIZATION) != 0);

    // Even the least step reads the clock a few times.
    const double least = optimizer.measure_least_step().count();
    EXPECT(least >= 0.003 && least < 0.1 && optimizer.count() == 30);
}

void a_level_set_is_learnt_and_saved() {
    regp::LevelSetEstimator estimator(square(), 0.05, regp::Options().noise_variance(regp::estimate).seed(3));
    for (int i = 0; i < 40; ++i) {
        const Numbers x = estimator.ask();
        estimator.tell(x, bowl(x));
    }
    estimator.save("level.snapshot");
    auto loaded = regp::LevelSetEstimator::load("level.snapshot");
    Numbers probability(2), mean(1), sd(1);
    loaded.probability(Numbers{0.3, 0.6, 0.9, 0.1}, probability);
    loaded.predict(Numbers{0.5, 0.6}, mean, sd);
    EXPECT(probability[0] > 0.99 && probability[1] < 0.01 && std::abs(mean[0] - 0.04) < 0.005);
    EXPECT(status_of([&] { regp::Optimizer::from_bytes(loaded.to_bytes()); }) == REGP_INVALID_DATA);
}

void a_front_is_traced() {
    const auto outputs_at = [](regp::Input x, regp::Output outputs) {
        outputs[0] = x[0];
        outputs[1] = x[0] * (1 - x[1]);
        outputs[2] = x[0];
    };
    const auto options = regp::Options().objectives({regp::Direction::Minimize, regp::Direction::Maximize}).constraints({{0.2, 0.8}});
    regp::Optimizer optimizer(square(), options);
    EXPECT(optimizer.front().empty() && !optimizer.least_violating());
    optimizer.tell({0.9, 0.5}, {0.9, 0.45, 0.9});
    EXPECT(optimizer.front().empty() && optimizer.least_violating().value().point == (Numbers{0.9, 0.5}));
    EXPECT(optimizer.run_outputs(outputs_at, 60).best_point.empty());
    for (const regp::Observation& member : optimizer.front()) {
        EXPECT(member.outputs[0] == member.point[0] && member.point[0] >= 0.2 && member.point[0] <= 0.8);
    }

    // The front is the diagonal from 0.2 to 0.8, which leaves an area of 0.46 below it.
    EXPECT(optimizer.hypervolume({1, 0}) > 0.445 && optimizer.hypervolume({1, 0}) < 0.46);
    EXPECT(status_of([&] { optimizer.best(); }) == REGP_INVALID_STATE);
    EXPECT(status_of([&] { optimizer.run(bowl, 1); }) == REGP_INVALID_ARGUMENT);
}

void a_callback_outlives_its_options_and_may_throw() {
    bool throws = false;
    regp::Optimizer optimizer(square(), regp::Options().add_linear_constraint({1, 1}, 1, 1).admits([&](regp::Input x) { return throws ? throw 7 : x[0] > 0.5; }));
    EXPECT(std::abs(optimizer.run(bowl, 40).best_value - 0.06) < 1e-4);
    throws = true;
    int caught = 0;
    try {
        optimizer.ask();
    } catch (int thrown) {
        caught = thrown;
    }
    EXPECT(caught == 7 && optimizer.count() == 40 && optimizer.list(REGP_DESIGN_PENDING).empty());
}

void a_run_outlasts_its_capacity() {
    regp::Optimizer optimizer(square(), regp::Options().capacity(20).forgetting(regp::Forgetting::LeastUseful));
    const regp::OptimizationResult result = optimizer.run(bowl, 70);
    EXPECT(result.evaluations == 70 && optimizer.count() == 20 && result.best_value < 1e-8);
}

void every_kind_of_variable_is_searched() {
    const std::vector<regp::Variable> variables{{0, 1}, {0, 0}, {0, 2, regp::VariableKind::Category}, {1, 1000, regp::VariableKind::LogInteger}};
    regp::Optimizer optimizer(variables, regp::Options().step(0, 0.05).values(1, {8, 16, 32}).data_bounds({{0, 2}, {8, 32}, {0, 2}, {1, 1000}}));
    optimizer.tell({2, 8, 0, 1}, 9);
    const auto cost = [](regp::Input x) { return std::pow(x[0] - 0.35, 2) + std::abs(x[1] - 16) / 16 + (x[2] == 1 ? 0 : 1) + std::pow(std::log(x[3] / 7), 2) / 9; };
    EXPECT(optimizer.run(cost, 150, 0.0).best_point == std::vector<double>({0.35, 16, 1, 7}));
    EXPECT(status_of([&] { regp::Optimizer(variables, regp::Options().step(4, 1)); }) == REGP_INVALID_ARGUMENT);
}

void a_relaxed_mean_is_only_a_bound() {
    const regp::Model model = regp::Model::fit({0, 1, 2, 3}, {1, 2, 1, 900}, regp::Options().relaxation_range({{50, INFINITY}}));
    std::vector<double> mean(2), sd(2);
    model.predict({1, 3}, mean, sd);
    EXPECT(!model.is_only_bound(mean[0]) && model.is_only_bound(mean[1]));
    EXPECT(regp::Model::fit({0, 1, 2, 3}, {1, 2, 1, 900}, regp::Options().maximize()).list(REGP_MODEL_RANGE_OF_INTEREST)[1] == INFINITY);

    regp::Optimizer optimizer({{0, 1}});
    optimizer.run([](regp::Input x) { return x[0] < 0.7 ? x[0] * x[0] : 1e9; }, 30);
    optimizer.predict({0, 0.95}, mean, sd);
    EXPECT(!optimizer.is_only_bound(mean[0]) && optimizer.is_only_bound(mean[1]));
}

// The noise is spread over [-0.02, 0.02], so its variance is 0.0002.
void variances_declare_noise_and_the_best_has_an_error() {
    regp::Optimizer optimizer(square());
    Numbers x(2);
    std::int64_t collections = 0;
    for (int i = 0; i < 400; ++i) {
        optimizer.ask(x);
        optimizer.tell(x, {bowl(x) + 0.02 * std::sin(i * i)}, {0.0002});
        collections = i == 0 ? regp_garbage_collections() : collections;
    }
    EXPECT(regp_garbage_collections() == collections && optimizer.list(REGP_DESIGN_VARIANCES) == Numbers(400, 0.0002));
    const regp::Best best = optimizer.best().value_or(regp::Best{{1, 1}, 0});
    EXPECT(bowl(best.point) < 0.002 && std::abs(best.value - bowl(best.point)) < 5 * optimizer.standard_error() && optimizer.standard_error() < 0.01);
    EXPECT(optimizer.has_reached(0.03) && !optimizer.has_reached(-0.01));
    EXPECT(optimizer.has_converged(0.05) && !optimizer.has_converged(1e-6) && !optimizer.looks_noisy());
    EXPECT(status_of([&] { optimizer.tell(x, {0.0}, {-1.0}); }) == REGP_INVALID_ARGUMENT);
    EXPECT(status_of([&] { optimizer.tell(x, {0.0}, {1, 1}); }) == REGP_INVALID_ARGUMENT);
    EXPECT(regp::Model::fit_noisy({0, 1, 2}, {0, 1, 0}, {1, 2, 3}).get(REGP_MODEL_NOISE_VARIANCE) > 1.99);
}

void a_run_stops_at_its_tolerance() {
    regp::Optimizer optimizer(square(), regp::Options().tolerance(1e-6));
    const regp::OptimizationResult result = optimizer.run(bowl, 500);
    EXPECT(result.stop_reason == regp::StopReason::Converged && optimizer.list(REGP_DESIGN_FRONT_VALUES) == Numbers{result.best_value});
    optimizer.tell(result.best_point, 1);
    EXPECT(optimizer.looks_noisy());
}

void a_variable_exists_only_for_some_choices() {
    regp::Optimizer optimizer({{0, 2, regp::VariableKind::Category}, {0, 1}}, regp::Options().condition(1, 0, {2}));
    for (int step = 0; step < 30; ++step) {
        const auto x = optimizer.ask();
        EXPECT(std::isnan(x[1]) == (x[0] != 2));
        optimizer.tell(x, x[0] == 2 ? std::pow(x[1] - 0.3, 2) : 1);
    }
    const auto best = optimizer.best();
    EXPECT(best && best->value < 1e-4);
    EXPECT(status_of([] { regp::Optimizer(square(), regp::Options().condition(2, 0, {1})); }) == REGP_INVALID_ARGUMENT);
    EXPECT(status_of([&] { (void)optimizer.find_candidate({0, 0}); }) == REGP_INVALID_STATE);
}

void a_list_of_candidates_keeps_its_names_in_a_snapshot() {
    const regp::Optimizer first({{0, 1}}, regp::Options().candidate_list(1, {0.1, 0.7, 0.4}, {"water", "\xce\xb1-pinene", ""}));
    auto optimizer = regp::Optimizer::from_bytes(first.to_bytes());
    std::vector<std::string> names;
    for (std::vector<double> x(1); optimizer.ask(x) != regp::StepOutcome::Exhausted;) {
        names.push_back(optimizer.candidate_name(optimizer.find_candidate(x).value_or(3)));
    }
    std::sort(names.begin(), names.end());
    EXPECT((names == std::vector<std::string>{"", "water", "\xce\xb1-pinene"}));
    EXPECT(!optimizer.find_candidate({0.5}));
    EXPECT(status_of([&] { (void)optimizer.candidate_name(3); }) == REGP_INVALID_ARGUMENT);
    EXPECT(status_of([] { regp::Options().candidate_list(1, {0, 1}, {"one"}); }) == REGP_INVALID_ARGUMENT);
}

void a_live_run_keeps_its_holds_and_moves_and_retreats() {
    regp::Optimizer optimizer(square(), regp::Options().live().risk(0.05).max_move(0, 0.02).capacity(16));
    Numbers x{0.9, 0.5};
    EXPECT(status_of([&] { optimizer.ask(); }) == REGP_INVALID_STATE);
    optimizer.tell(x, bowl(x));
    for (int i = 0; i < 100; ++i) {
        const double before = x[0];
        const double load = 0.5 + 0.01 * (i % 7);
        optimizer.hold(1, load);
        optimizer.ask(x);
        EXPECT(x[1] == load && std::abs(x[0] - before) <= 0.02);
        optimizer.tell(x, i == 99 ? std::nan("") : bowl(x));
    }
    optimizer.ask(x);
    EXPECT(optimizer.is_retreat() && x[0] < 0.8);
    EXPECT(status_of([&] { optimizer.hold(2, 0); }) == REGP_INVALID_ARGUMENT);
    EXPECT(status_of([] { regp::Optimizer(square(), regp::Options().max_move(2, 1)); }) == REGP_INVALID_ARGUMENT);
}

}  // namespace

int main() try {
    a_model_has_its_closed_form();
    separate_designs_run_on_separate_threads();
    options_are_values_and_points_take_any_form();
    an_exception_comes_back_intact();
    a_lattice_is_maximized_and_exhausted();
    limits_cut_a_step_short();
    a_level_set_is_learnt_and_saved();
    a_front_is_traced();
    a_callback_outlives_its_options_and_may_throw();
    a_run_outlasts_its_capacity();
    every_kind_of_variable_is_searched();
    a_relaxed_mean_is_only_a_bound();
    variances_declare_noise_and_the_best_has_an_error();
    a_run_stops_at_its_tolerance();
    a_variable_exists_only_for_some_choices();
    a_list_of_candidates_keeps_its_names_in_a_snapshot();
    a_live_run_keeps_its_holds_and_moves_and_retreats();
    return 0;
} catch (const std::exception& error) {
    fprintf(stderr, "%s\n", error.what());
    return 1;
}
