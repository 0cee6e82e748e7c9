// The rivals with one output. An objective is called with a point, and its count() is the calls so far.
#ifndef REGP_BENCH_RIVALS_HPP
#define REGP_BENCH_RIVALS_HPP

#include <dlib/global_optimization.h>

#include <nlopt.hpp>
#include <random>
#include <vector>

using Point = std::vector<double>;

struct Task {
    int budget;
    int seed;
    Point lower;
    Point upper;
};

/// The centre before any evaluation, and later a random point.
inline Point next_start(const Task& task, int evaluations, std::mt19937& random) {
    std::uniform_real_distribution<double> uniform;
    Point start(task.lower.size());
    for (std::size_t j = 0; j < start.size(); ++j) {
        const double share = evaluations == 0 ? 0.5 : uniform(random);
        start[j] = task.lower[j] + share * (task.upper[j] - task.lower[j]);
    }
    return start;
}

/// From the centre with NLopt's own first step, and again from a random point whenever it converges.
template <class Objective>
void run_bobyqa(const Task& task, Objective& objective) {
    constexpr double converged_step = 1e-10;
    std::mt19937 random(static_cast<unsigned>(task.seed));
    while (objective.count() < task.budget) {
        Point start = next_start(task, objective.count(), random);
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
}

/// The search behind find_min_global, with its defaults.
template <class Objective>
void run_dlib(const Task& task, Objective& objective) {
    dlib::global_function_search search(dlib::function_spec(dlib::mat(task.lower), dlib::mat(task.upper)));
    search.set_seed(task.seed);
    while (objective.count() < task.budget) {
        dlib::function_evaluation_request request = search.get_next_x();
        request.set(-objective(Point(request.x().begin(), request.x().end())));
    }
}

#endif
