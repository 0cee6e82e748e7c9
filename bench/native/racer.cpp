// One run of one optimizer, on a function that the parent process evaluates.
//
//     racer regp|regp-noisy|bobyqa|dlib BUDGET SEED LOWER UPPER [LOWER UPPER ...]
//
// For each evaluation it prints a line of the seconds that the optimizer took and the point, and reads the value.
// Its last line has the same form, and holds the point that the optimizer recommends.
#include <dlib/global_optimization.h>

#include <chrono>
#include <cstdio>
#include <limits>
#include <nlopt.hpp>
#include <random>
#include <regp.hpp>
#include <string>
#include <vector>

namespace {

using Point = std::vector<double>;

struct Task {
    int budget;
    int seed;
    Point lower;
    Point upper;
};

/// The function behind the pipe, and the clock that runs between its evaluations.
class Objective {
public:
    double operator()(const Point& point) {
        print(point);
        double value = 0;
        if (std::scanf("%lf", &value) != 1) {
            throw std::runtime_error("The parent sent no value.");
        }
        ++count_;
        if (value < best_value_) {
            best_value_ = value;
            best_point_ = point;
        }
        resumed_ = Clock::now();
        return value;
    }

    void print(const Point& point) const {
        std::printf("%g", std::chrono::duration<double>(Clock::now() - resumed_).count());
        for (const double coordinate : point) {
            std::printf(" %.17g", coordinate);
        }
        std::printf("\n");
        std::fflush(stdout);
    }

    [[nodiscard]] int count() const { return count_; }
    [[nodiscard]] const Point& best_point() const { return best_point_; }

private:
    using Clock = std::chrono::steady_clock;

    Clock::time_point resumed_ = Clock::now();
    int count_ = 0;
    double best_value_ = std::numeric_limits<double>::infinity();
    Point best_point_;
};

/// The default, by ask and tell, so that it does not know the budget.
Point run_regp(const Task& task, double noise_variance, Objective& objective) {
    std::vector<regp::Variable> variables;
    for (std::size_t j = 0; j < task.lower.size(); ++j) {
        variables.push_back({task.lower[j], task.upper[j]});
    }
    regp::Optimizer optimizer(variables, regp::Options().seed(task.seed).capacity(task.budget).noise_variance(noise_variance));
    Point point(variables.size());
    while (objective.count() < task.budget) {
        optimizer.ask(point);
        optimizer.tell(point, objective(point));
    }
    return optimizer.best().value().point;
}

/// From the centre with NLopt's own first step, and again from a random point whenever it converges.
Point run_bobyqa(const Task& task, Objective& objective) {
    constexpr double converged_step = 1e-10;
    std::mt19937 random(static_cast<unsigned>(task.seed));
    std::uniform_real_distribution<double> uniform;
    while (objective.count() < task.budget) {
        Point start(task.lower.size());
        for (std::size_t j = 0; j < start.size(); ++j) {
            const double share = objective.count() == 0 ? 0.5 : uniform(random);
            start[j] = task.lower[j] + share * (task.upper[j] - task.lower[j]);
        }
        nlopt::opt search(nlopt::LN_BOBYQA, static_cast<unsigned>(start.size()));
        search.set_lower_bounds(task.lower);
        search.set_upper_bounds(task.upper);
        search.set_xtol_abs(converged_step);
        search.set_maxeval(task.budget - objective.count());
        search.set_min_objective([](const Point& x, Point& /*gradient*/, void* user) { return (*static_cast<Objective*>(user))(x); }, &objective);
        try {
            search.optimize(start);
        } catch (const nlopt::roundoff_limited&) {
            continue;  // This is how BOBYQA says that it can get no closer.
        }
    }
    return objective.best_point();
}

/// The search behind find_min_global, with its defaults.
Point run_dlib(const Task& task, Objective& objective) {
    dlib::global_function_search search(dlib::function_spec(dlib::mat(task.lower), dlib::mat(task.upper)));
    search.set_seed(task.seed);
    while (objective.count() < task.budget) {
        dlib::function_evaluation_request request = search.get_next_x();
        request.set(-objective(Point(request.x().begin(), request.x().end())));
    }
    return objective.best_point();
}

Point run(const std::string& name, const Task& task, Objective& objective) {
    if (name == "regp") {
        return run_regp(task, 0, objective);
    }
    if (name == "regp-noisy") {
        return run_regp(task, regp::estimate, objective);
    }
    if (name == "bobyqa") {
        return run_bobyqa(task, objective);
    }
    if (name == "dlib") {
        return run_dlib(task, objective);
    }
    throw std::invalid_argument("There is no optimizer '" + name + "'.");
}

}  // namespace

int main(int argc, char** argv) try {
    if (argc < 6 || argc % 2 != 0) {
        throw std::invalid_argument("usage: racer NAME BUDGET SEED LOWER UPPER [LOWER UPPER ...]");
    }
    Task task{std::stoi(argv[2]), std::stoi(argv[3]), {}, {}};
    for (int i = 4; i < argc; i += 2) {
        task.lower.push_back(std::stod(argv[i]));
        task.upper.push_back(std::stod(argv[i + 1]));
    }
    Objective objective;
    objective.print(run(argv[1], task, objective));
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
