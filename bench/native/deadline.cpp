// How well a limit on time holds, in runs of every kind. It prints a Markdown table of the thread's CPU times, over the limit.
//
//     deadline STEPS SEEDS
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <limits>
#include <numeric>
#include <string>

#include "timing.hpp"

namespace {

constexpr double open = std::numeric_limits<double>::infinity();

/// The bound on each rule and each constraint. They are planes of unit slope, so the centre of the box is safe, and the bowls' bottoms are not.
constexpr double bound = 0.4;
constexpr double noise_sd = 0.01;

enum class Mode { Exact, Noisy, Live };

struct Kind {
    const char* name;
    std::size_t variables;
    std::size_t rules = 0;
    std::size_t constraints = 0;
    std::size_t objectives = 1;
    Mode mode = Mode::Exact;
    int told_first = 0;
    double limit = 1e-3;
};

const Kind kinds[] = {
    {"4 variables, in 200 microseconds", 4, 0, 0, 1, Mode::Exact, 0, 200e-6},
    {"20 variables", 20},
    {"100 variables", 100},
    {"10 variables, after 2,000 rows", 10, 0, 0, 1, Mode::Exact, 2000},
    {"40 rules, 10 variables", 10, 40},
    {"256 rules, 10 variables", 10, 256},
    {"256 rules, 50 variables", 50, 256},
    {"10 outputs, 13 variables", 13, 0, 9},
    {"60 outputs, 8 variables", 8, 0, 59},
    {"128 outputs, 8 variables", 8, 0, 127},
    {"2 objectives, 6 variables", 6, 0, 0, 2},
    {"4 objectives, 6 variables", 6, 0, 0, 4},
    {"Noise, 4 variables", 4, 0, 0, 1, Mode::Noisy},
    {"Noise, 10 variables", 10, 0, 0, 1, Mode::Noisy},
    {"Noise, 100 variables", 100, 0, 0, 1, Mode::Noisy},
    {"Noise, 20 outputs, 6 variables", 6, 0, 19, 1, Mode::Noisy},
    {"Noise, 3 objectives, 6 variables", 6, 0, 0, 3, Mode::Noisy},
    {"Live, 3 outputs, 4 variables", 4, 0, 2, 1, Mode::Live},
    {"Live, 3 outputs, 10 variables", 10, 0, 2, 1, Mode::Live},
    {"Live, 8 outputs, 30 variables", 30, 0, 7, 1, Mode::Live},
};

/// Each objective is a bowl around a random point, and each rule and constraint has a random direction.
class Problem {
public:
    Problem(const Kind& kind, int seed) : kind_(kind), seed_(seed), random_(static_cast<unsigned>(seed)) {
        std::generate_n(std::back_inserter(bottoms_), kind.objectives, [&] { return point(0.8); });
        std::generate_n(std::back_inserter(slopes_), kind.constraints, [&] { return direction(); });
    }

    regp::Optimizer start(int steps) {
        regp::Options options;
        options.seed(seed_).capacity(kind_.told_first + steps + 1).live(kind_.mode == Mode::Live).noise_variance(kind_.mode == Mode::Exact ? 0 : regp::estimate);
        options.objectives(std::vector(kind_.objectives, regp::Direction::Minimize)).constraints(std::vector<regp::Interval>(kind_.constraints, {-open, bound}));
        for (std::size_t rule = 0; rule < kind_.rules; ++rule) {
            options.add_linear_constraint(direction(), -open, bound);
        }
        regp::Optimizer optimizer(std::vector<regp::Variable>(kind_.variables, {-1, 1}), options);
        for (int row = 0; row < (kind_.mode == Mode::Live ? 1 : kind_.told_first); ++row) {
            const Point x = point(kind_.mode == Mode::Live ? 0 : 1);
            optimizer.tell(x, evaluate(x));
        }
        optimizer.set_limits(std::chrono::duration<double>(kind_.limit));
        return optimizer;
    }

    Point evaluate(const Point& x) {
        Point outputs;
        for (const Point& bottom : bottoms_) {
            double sum = 0;
            for (std::size_t j = 0; j < x.size(); ++j) {
                sum += static_cast<double>(1 + j % 5) * (std::cosh(x[j] - bottom[j]) - 1);
            }
            outputs.push_back(sum / static_cast<double>(x.size()));
        }
        for (const Point& slope : slopes_) {
            outputs.push_back(std::sinh(std::inner_product(x.begin(), x.end(), slope.begin(), 0.0)));
        }
        for (double& output : outputs) {
            output += kind_.mode == Mode::Exact ? 0 : noise_sd * normal_(random_);
        }
        return outputs;
    }

private:
    Point point(double reach) {
        Point x(kind_.variables);
        std::generate(x.begin(), x.end(), [&] { return reach * std::uniform_real_distribution<double>(-1, 1)(random_); });
        return x;
    }

    Point direction() {
        Point x(kind_.variables);
        std::generate(x.begin(), x.end(), [&] { return normal_(random_) / std::sqrt(x.size()); });
        return x;
    }

    Kind kind_;
    int seed_;
    std::mt19937 random_;
    std::normal_distribution<double> normal_;
    std::vector<Point> bottoms_;
    std::vector<Point> slopes_;
};

double quantile(Point values, double level) {
    std::sort(values.begin(), values.end());
    return values[static_cast<std::size_t>(level * static_cast<double>(values.size() - 1))];
}

void read_answer(const Kind& kind, regp::Optimizer& optimizer) {
    if (kind.objectives == 1) {
        static_cast<void>(optimizer.best());
    } else {
        static_cast<void>(optimizer.list(REGP_DESIGN_FRONT));
    }
}

void print_row(const Kind& kind, int steps, int seeds) {
    constexpr int steps_per_answer = 3;
    Point step_times;
    Point answer_times;
    double first_ask = 0;
    for (int seed = 1; seed <= seeds; ++seed) {
        Problem problem(kind, seed);
        regp::Optimizer optimizer = problem.start(steps);
        Point x(kind.variables);
        for (int step = 0; step < steps; ++step) {
            const double asking = cpu_seconds_of([&] { optimizer.ask(x); }) / kind.limit;
            const Point outputs = problem.evaluate(x);
            step_times.push_back(asking + cpu_seconds_of([&] { optimizer.tell(x, outputs); }) / kind.limit);
            first_ask = step == 0 ? std::max(first_ask, asking) : first_ask;
            if (step % steps_per_answer == 0) {
                answer_times.push_back(cpu_seconds_of([&] { read_answer(kind, optimizer); }) / kind.limit);
            }
        }
    }
    const double least = Problem(kind, 1).start(steps).measure_least_step().count() / kind.limit;
    std::printf("| %s | %.2f | %.2f | %.2f | %.2f | %.2f | %.2f |\n", kind.name, least, quantile(step_times, 0.5), quantile(step_times, 0.99),
                quantile(step_times, 0.999), first_ask, quantile(answer_times, 0.99));
    std::fflush(stdout);
}

}  // namespace

int main(int argc, char** argv) try {
    if (argc != 3) {
        throw std::invalid_argument("usage: deadline STEPS SEEDS");
    }
    std::printf("\n| Time over the limit | Least step | Median step | 99th percentile | 99.9th | Worst first ask | Best point, 99th |\n");
    std::printf("| --- | ---: | ---: | ---: | ---: | ---: | ---: |\n");
    for (const Kind& kind : kinds) {
        print_row(kind, std::stoi(argv[1]), std::stoi(argv[2]));
    }
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
