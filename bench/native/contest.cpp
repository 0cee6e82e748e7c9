// Constraints and several objectives, through the C ABI, on pagmo's problems and against COBYLA and NSGA-II.
//
//     contest constraints|fronts|outputs full|smoke
//
// It prints Markdown tables.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <limits>
#include <nlopt.hpp>
#include <pagmo/algorithm.hpp>
#include <pagmo/algorithms/nsga2.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>
#include <pagmo/problems/cec2006.hpp>
#include <pagmo/problems/dtlz.hpp>
#include <pagmo/problems/zdt.hpp>
#include <pagmo/utils/hypervolume.hpp>
#include <random>
#include <regp.hpp>
#include <string>
#include <vector>

namespace {

using Point = std::vector<double>;
using Clock = std::chrono::steady_clock;

constexpr double infinity = std::numeric_limits<double>::infinity();

/// CEC 2006 accepts an equality to within this.
constexpr double equality_tolerance = 1e-4;

/// COBYLA approaches a limit from either side, so every contender may miss one by this much.
constexpr double slack = 1e-6;

double median(Point values) {
    std::sort(values.begin(), values.end());
    return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

/// pagmo's outputs are the objectives, the equalities and the inequalities.
std::vector<regp::Interval> ranges_of(const pagmo::problem& problem) {
    std::vector<regp::Interval> ranges(problem.get_nec(), {-equality_tolerance, equality_tolerance});
    ranges.resize(problem.get_nc(), {-infinity, 0});
    return ranges;
}

struct Trace {
    std::vector<Point> outputs;
    double seconds = 0;
};

/// By ask and tell, so that it does not know the budget. With `first_only` it is told the first output alone.
Trace run_regp(const pagmo::problem& problem, int budget, int seed, regp::Options options = {}, bool first_only = false) {
    std::vector<regp::Variable> variables;
    for (std::size_t j = 0; j < problem.get_nx(); ++j) {
        variables.push_back({problem.get_lb()[j], problem.get_ub()[j]});
    }
    if (!first_only) {
        options.objectives(std::vector<regp::Direction>(problem.get_nobj(), regp::Direction::Minimize)).constraints(ranges_of(problem));
    }
    regp::Optimizer optimizer(variables, options.seed(seed).capacity(budget));
    Trace trace;
    Point point(variables.size());
    for (int i = 0; i < budget; ++i) {
        const auto start = Clock::now();
        optimizer.ask(point);
        const auto asked = Clock::now();
        const Point& outputs = trace.outputs.emplace_back(problem.fitness(point));
        const auto evaluated = Clock::now();
        optimizer.tell(point, regp::Input(outputs.data(), first_only ? 1 : outputs.size()));
        trace.seconds += std::chrono::duration<double>((asked - start) + (Clock::now() - evaluated)).count();
    }
    return trace;
}

/// From the centre of the unit box, and again from a random point whenever it converges.
class Cobyla {
public:
    Cobyla(const pagmo::problem& problem, int budget) : problem_(problem), ranges_(ranges_of(problem)), budget_(static_cast<std::size_t>(budget)) {}

    Trace run(int seed) {
        constexpr double converged_step = 1e-9;
        std::mt19937 random(static_cast<unsigned>(seed));
        std::uniform_real_distribution<double> uniform;
        Point start(problem_.get_nx(), 0.5);
        while (trace_.outputs.size() < budget_) {
            nlopt::opt search(nlopt::LN_COBYLA, static_cast<unsigned>(start.size()));
            search.set_lower_bounds(0);
            search.set_upper_bounds(1);
            search.set_xtol_abs(converged_step);
            search.set_maxeval(static_cast<int>(budget_ - trace_.outputs.size()));
            search.set_min_objective(objective, this);
            search.add_inequality_mconstraint(constraints, this, Point(problem_.get_nc() + problem_.get_nec(), 0));
            try {
                search.optimize(start);
            } catch (const std::runtime_error&) {
                // It can get no closer, or has met a value that is not a number.
            }
            std::generate(start.begin(), start.end(), [&] { return uniform(random); });
        }
        trace_.outputs.resize(budget_);
        return trace_;
    }

private:
    static double objective(unsigned dimension, const double* unit, double* /*gradient*/, void* user) {
        auto& self = *static_cast<Cobyla*>(user);
        Point point(dimension);
        for (std::size_t j = 0; j < dimension; ++j) {
            point[j] = self.problem_.get_lb()[j] + unit[j] * (self.problem_.get_ub()[j] - self.problem_.get_lb()[j]);
        }
        return self.trace_.outputs.emplace_back(self.problem_.fitness(point))[0];
    }

    /// COBYLA asks for these right after the objective, at the same point. An equality has two sides.
    static void constraints(unsigned /*count*/, double* excess, unsigned /*dimension*/, const double* /*unit*/, double* /*gradient*/, void* user) {
        const auto& self = *static_cast<Cobyla*>(user);
        for (std::size_t k = 0; k < self.ranges_.size(); ++k) {
            const double value = self.trace_.outputs.back()[k + 1];
            *excess++ = value - self.ranges_[k].upper;
            if (std::isfinite(self.ranges_[k].lower)) {
                *excess++ = self.ranges_[k].lower - value;
            }
        }
    }

    const pagmo::problem& problem_;
    std::vector<regp::Interval> ranges_;
    std::size_t budget_;
    Trace trace_;
};

/// How far the best feasible value is above the best known: relative, where that exceeds one. Infinite if none is feasible.
double gap_of(const Trace& trace, const pagmo::problem& problem, double best_known) {
    const std::vector<regp::Interval> ranges = ranges_of(problem);
    const auto holds = [](regp::Interval range, double value) { return value >= range.lower - slack && value <= range.upper + slack; };
    double best = infinity;
    for (const Point& outputs : trace.outputs) {
        if (std::equal(ranges.begin(), ranges.end(), outputs.begin() + 1, holds)) {
            best = std::min(best, outputs[0]);
        }
    }
    return (best - best_known) / std::max(1.0, std::abs(best_known));
}

void print_shares(const Point& gaps) {
    const auto share = [&](double bound) {
        return 100.0 * static_cast<double>(std::count_if(gaps.begin(), gaps.end(), [=](double gap) { return gap <= bound; })) / static_cast<double>(gaps.size());
    };
    std::printf(" %.0f / %.0f / %.0f / %.0f |", share(std::numeric_limits<double>::max()), share(1e-2), share(1e-4), share(1e-6));
}

void race_constraints(const std::vector<unsigned>& numbers, int seeds) {
    std::printf("\n| %% feasible / within 1e-2 / 1e-4 / 1e-6 | Variables | Constraints | ReGP | COBYLA |\n| --- | ---: | ---: | ---: | ---: |\n");
    Point all_ours;
    Point all_theirs;
    for (const unsigned number : numbers) {
        const pagmo::cec2006 source(number);
        const pagmo::problem problem(source);
        const double best_known = problem.fitness(source.best_known())[0];
        const int budget = 20 * static_cast<int>(problem.get_nx()) + 20;
        Point ours;
        Point theirs;
        for (int seed = 1; seed <= seeds; ++seed) {
            ours.push_back(gap_of(run_regp(problem, budget, seed), problem, best_known));
            theirs.push_back(gap_of(Cobyla(problem, budget).run(seed), problem, best_known));
        }
        std::printf("| G%u | %zu | %zu |", number, problem.get_nx(), problem.get_nc());
        print_shares(ours);
        print_shares(theirs);
        std::printf("\n");
        std::fflush(stdout);
        all_ours.insert(all_ours.end(), ours.begin(), ours.end());
        all_theirs.insert(all_theirs.end(), theirs.begin(), theirs.end());
    }
    std::printf("| All | | |");
    print_shares(all_ours);
    print_shares(all_theirs);
    std::printf("\n");
}

/// Every objective of these problems is at most 1 on its front.
double hypervolume_of(std::vector<Point> points) {
    constexpr double reference = 1.1;
    const Point corner(points[0].size(), reference);
    const auto is_outside = [](const Point& point) { return *std::max_element(point.begin(), point.end()) >= reference; };
    points.erase(std::remove_if(points.begin(), points.end(), is_outside), points.end());
    return points.empty() ? 0 : pagmo::hypervolume(points).compute(corner);
}

/// A problem that notes every evaluation, since NSGA-II keeps only its population.
struct Recorder {
    pagmo::problem problem;
    std::vector<Point>* outputs = nullptr;

    [[nodiscard]] Point fitness(const Point& point) const { return outputs->emplace_back(problem.fitness(point)); }
    [[nodiscard]] std::pair<Point, Point> get_bounds() const { return problem.get_bounds(); }
    [[nodiscard]] std::size_t get_nobj() const { return problem.get_nobj(); }
};

/// The median hypervolume of its last population, and that of all that it evaluated. It mutates one variable in d, as its authors advise.
std::pair<double, double> run_nsga2(const pagmo::problem& problem, unsigned budget, unsigned size, int seeds) {
    Point last;
    Point all;
    for (unsigned seed = 1; seed <= static_cast<unsigned>(seeds); ++seed) {
        std::vector<Point> outputs;
        const pagmo::nsga2 search(budget / size - 1, 0.9, 20, 1.0 / static_cast<double>(problem.get_nx()), 20, seed);
        last.push_back(hypervolume_of(search.evolve(pagmo::population(Recorder{problem, &outputs}, size, seed)).get_f()));
        all.push_back(hypervolume_of(outputs));
    }
    return {median(last), median(all)};
}

std::vector<std::pair<std::string, pagmo::problem>> front_problems() {
    constexpr unsigned dimension = 6;
    return {{"ZDT1", pagmo::problem(pagmo::zdt(1, dimension))},
            {"ZDT2", pagmo::problem(pagmo::zdt(2, dimension))},
            {"ZDT3", pagmo::problem(pagmo::zdt(3, dimension))},
            {"DTLZ2, 2 objectives", pagmo::problem(pagmo::dtlz(2, dimension, 2))},
            {"DTLZ2, 3 objectives", pagmo::problem(pagmo::dtlz(2, dimension, 3))},
            {"DTLZ2, 4 objectives", pagmo::problem(pagmo::dtlz(2, dimension, 4))}};
}

void race_fronts(int budget, int seeds) {
    std::printf("\n| Median hypervolume | ReGP, %d | Its worst seed | NSGA-II, %d | NSGA-II, %d: last population | All its points |\n", budget, budget, 10 * budget);
    std::printf("| --- | ---: | ---: | ---: | ---: | ---: |\n");
    for (const auto& [name, problem] : front_problems()) {
        Point ours;
        for (int seed = 1; seed <= seeds; ++seed) {
            ours.push_back(hypervolume_of(run_regp(problem, budget, seed).outputs));
        }

        // Each of its figures is that of the population size that is best for it.
        double short_run = 0;
        double last = 0;
        double all = 0;
        for (const unsigned size : {12U, 20U, 40U, 60U}) {
            const auto [of_last, of_all] = run_nsga2(problem, 10 * static_cast<unsigned>(budget), size, seeds);
            last = std::max(last, of_last);
            all = std::max(all, of_all);
            short_run = std::max(short_run, run_nsga2(problem, static_cast<unsigned>(budget), size, seeds).second);
        }
        std::printf("| %s | %.3f | %.3f | %.3f | %.3f | %.3f |\n", name.c_str(), median(ours), *std::min_element(ours.begin(), ours.end()), short_run, last, all);
    }
}

/// The same problem with all its outputs and with the first alone, by turns, so that a drift in the machine's speed is shared.
void time_outputs(const std::vector<unsigned>& numbers, int seeds) {
    std::vector<std::pair<std::string, pagmo::problem>> problems = front_problems();
    for (const unsigned number : numbers) {
        problems.emplace_back("G" + std::to_string(number), pagmo::cec2006(number));
    }
    std::printf("\n| Mean step | Outputs | With all | With the first alone | Ratio, over the outputs |\n| --- | ---: | ---: | ---: | ---: |\n");
    for (const auto& [name, problem] : problems) {
        const int budget = 20 * static_cast<int>(problem.get_nx()) + 20;
        double with_all = 0;
        double with_one = 0;
        for (int seed = 1; seed <= seeds; ++seed) {
            with_all += 1e3 * run_regp(problem, budget, seed).seconds / budget / seeds;
            with_one += 1e3 * run_regp(problem, budget, seed, {}, true).seconds / budget / seeds;
        }
        const double ratio = with_all / with_one / static_cast<double>(problem.get_nf());
        std::printf("| %s | %zu | %.2g ms | %.2g ms | %.2f |\n", name.c_str(), problem.get_nf(), with_all, with_one, ratio);
    }
}

}  // namespace

int main(int argc, char** argv) try {
    if (argc != 3) {
        throw std::invalid_argument("usage: contest constraints|fronts|outputs full|smoke");
    }
    const std::string part = argv[1];
    const bool smoke = std::string(argv[2]) == "smoke";
    const int seeds = smoke ? 1 : 10;
    const std::vector<unsigned> usual = smoke ? std::vector<unsigned>{5} : std::vector<unsigned>{1, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 15, 18, 24};
    if (part == "constraints") {
        race_constraints(usual, seeds);
        race_constraints(smoke ? usual : std::vector<unsigned>{2, 14, 16, 17, 19, 20, 21, 22, 23}, seeds);
    } else if (part == "fronts") {
        race_fronts(120, seeds);
    } else if (part == "outputs") {
        time_outputs(usual, std::min(seeds, 5));
    } else {
        throw std::invalid_argument("There is no part '" + part + "'.");
    }
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
