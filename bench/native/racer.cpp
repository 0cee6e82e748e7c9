// One run of one optimizer, on a function that the parent process evaluates.
//
//     racer regp|regp-noisy|regp-timed|bobyqa|dlib|cma-es BUDGET SEED LOWER UPPER [LOWER UPPER ...]
//
// For each evaluation it prints a line of the CPU seconds that the optimizer took and the point, and reads the value.
// Its last line has the same form, and holds the point that the optimizer recommends.
#include <chrono>
#include <cstdio>
#include <ctime>
#include <limits>
#include <regp.hpp>
#include <string>
#include <vector>

#include "cma_es.hpp"
#include "rivals.hpp"

namespace {

std::chrono::nanoseconds cpu_time() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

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
        resumed_ = cpu_time();
        return value;
    }

    void print(const Point& point) const {
        std::printf("%g", std::chrono::duration<double>(cpu_time() - resumed_).count());
        for (const double coordinate : point) {
            std::printf(" %.17g", coordinate);
        }
        std::printf("\n");
        std::fflush(stdout);
    }

    [[nodiscard]] int count() const { return count_; }
    [[nodiscard]] const Point& best_point() const { return best_point_; }

private:
    std::chrono::nanoseconds resumed_ = cpu_time();
    int count_ = 0;
    double best_value_ = std::numeric_limits<double>::infinity();
    Point best_point_;
};

/// The default, by ask and tell, so that it does not know the budget.
Point run_regp(const Task& task, const std::string& name, Objective& objective) {
    const double noise_variance = name == "regp-noisy" ? regp::estimate : 0;
    std::vector<regp::Variable> variables;
    for (std::size_t j = 0; j < task.lower.size(); ++j) {
        variables.push_back({task.lower[j], task.upper[j]});
    }
    regp::Optimizer optimizer(variables, regp::Options().seed(task.seed).capacity(task.budget).noise_variance(noise_variance));
    if (name == "regp-timed") {
        optimizer.set_limits(std::chrono::microseconds(200));
    }
    Point point(variables.size());
    while (objective.count() < task.budget) {
        optimizer.ask(point);
        optimizer.tell(point, objective(point));
    }
    return optimizer.best().value().point;
}

Point run(const std::string& name, const Task& task, Objective& objective) {
    if (name == "regp" || name == "regp-noisy" || name == "regp-timed") {
        return run_regp(task, name, objective);
    }
    if (name == "bobyqa") {
        run_bobyqa(task, objective);
    } else if (name == "dlib") {
        run_dlib(task, objective);
    } else if (name == "cma-es") {
        run_cma_es(task, objective);
    } else {
        throw std::invalid_argument("There is no optimizer '" + name + "'.");
    }
    return objective.best_point();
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

    // The runtime starts once in a process, so that is no more a part of a run than the loading of a rival's library is.
    regp_version();
    Objective objective;
    objective.print(run(argv[1], task, objective));
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
