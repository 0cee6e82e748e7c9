// pagmo's CMA-ES as a rival. It is apart from rivals.hpp so that only a program that races it must link pagmo.
#ifndef REGP_BENCH_CMA_ES_HPP
#define REGP_BENCH_CMA_ES_HPP

#include <algorithm>
#include <cmath>
#include <pagmo/algorithms/cmaes.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>
#include <random>
#include <utility>

#include "rivals.hpp"

/// pagmo's own way to keep to the box spoils the adaptation. So a point outside it is evaluated on the edge, and pays its squared distance.
template <class Objective>
struct PenalizedProblem {
    const Task* task = nullptr;
    Objective* objective = nullptr;

    [[nodiscard]] Point fitness(const Point& point) const {
        if (objective->count() == task->budget) {
            return {0};  // A flat generation ends the search.
        }
        Point inside(point.size());
        double penalty = 0;
        for (std::size_t j = 0; j < point.size(); ++j) {
            inside[j] = std::clamp(point[j], task->lower[j], task->upper[j]);
            penalty += std::pow(point[j] - inside[j], 2);
        }
        return {(*objective)(inside) + penalty};
    }

    [[nodiscard]] std::pair<Point, Point> get_bounds() const { return {task->lower, task->upper}; }
};

/// With the usual population of 4 + 3 ln d. It starts and restarts as BOBYQA does, and doubles the population each time.
template <class Objective>
void run_cma_es(const Task& task, Objective& objective) {
    constexpr double first_step = 0.2;  // of the width of the box
    constexpr double converged = 1e-11;
    constexpr double by_default = -1;
    const auto dimension = static_cast<double>(task.lower.size());
    std::mt19937 random(static_cast<unsigned>(task.seed));
    for (int size = 4 + static_cast<int>(3 * std::log(dimension)); objective.count() < task.budget; size *= 2) {
        // pagmo takes only its first mean from this population, so the values are made up and cost no evaluation.
        const Point start = next_start(task, objective.count(), random);
        pagmo::population population(pagmo::problem(PenalizedProblem<Objective>{&task, &objective}));
        for (int rank = 0; rank < size; ++rank) {
            population.push_back(start, {static_cast<double>(rank)});
        }

        // pagmo has no test for stagnation, so a search that does not converge is cut off.
        const auto generations = static_cast<unsigned>(100 + 50 * std::pow(dimension + 3, 2) / std::sqrt(size));
        const pagmo::cmaes search(generations, by_default, by_default, by_default, by_default, first_step, converged, converged,
                                  /*memory=*/false, /*force_bounds=*/false, static_cast<unsigned>(random()));
        search.evolve(population);
    }
}

#endif
