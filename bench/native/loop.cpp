// The time of each step of a loop in four variables, with the function in the same process. Times are the thread's CPU seconds.
//
//     loop regp|bobyqa|dlib rosenbrock|rastrigin STEPS SEED    a line for each step, with its time
//     loop endless STEPS                                      a table of a run that forgets
#include <unistd.h>

#include <cstdio>
#include <fstream>
#include <regp.hpp>
#include <string>

#include "rivals.hpp"
#include "timing.hpp"

namespace {

constexpr std::size_t dimension = 4;

Task task_for(int steps, int seed) {
    Task task{steps, seed, {}, {}};
    for (const regp::Variable& variable : shifted_box(dimension, seed)) {
        task.lower.push_back(variable.lower);
        task.upper.push_back(variable.upper);
    }
    return task;
}

/// The function, and the clock that runs between its evaluations: over a tell and the next ask.
class Objective {
public:
    Objective(double (*function)(const Point&), int steps) : function_(function) { steps_.reserve(static_cast<std::size_t>(steps)); }

    double operator()(const Point& point) {
        steps_.push_back(cpu_seconds() - resumed_);
        const double value = function_(point);
        resume();
        return value;
    }

    void resume() { resumed_ = cpu_seconds(); }
    [[nodiscard]] int count() const { return static_cast<int>(steps_.size()); }

    void print() const {
        for (const double seconds : steps_) {
            std::printf("%g\n", seconds);
        }
    }

private:
    double (*function_)(const Point&);
    Point steps_;
    double resumed_ = cpu_seconds();
};

void run_regp(const Task& task, Objective& objective) {
    regp::Optimizer optimizer(shifted_box(dimension, task.seed), regp::Options().seed(task.seed).capacity(task.budget));
    Point point(dimension);
    objective.resume();
    while (objective.count() < task.budget) {
        optimizer.ask(point);
        optimizer.tell(point, objective(point));
    }
}

void time_steps(const std::string& name, const std::string& function, const Task& task) {
    Objective objective(function == "rosenbrock" ? rosenbrock : rastrigin, task.budget);
    if (name == "bobyqa") {
        run_bobyqa(task, objective);
    } else if (name == "dlib") {
        run_dlib(task, objective);
    } else {
        run_regp(task, objective);
    }
    objective.print();
}

double resident_megabytes() {
    long size = 0;
    long pages = 0;
    std::ifstream("/proc/self/statm") >> size >> pages;
    return 1e-6 * static_cast<double>(pages * sysconf(_SC_PAGESIZE));
}

/// That many steps under each rule, at the default capacity.
void run_endless(int steps) {
    constexpr int rows = 5;
    std::printf("\n| Forgetting | Steps | Mean step | Resident memory | Collections |\n| --- | ---: | ---: | ---: | ---: |\n");
    for (const regp::Forgetting rule : {regp::Forgetting::LeastUseful, regp::Forgetting::Oldest}) {
        regp::Optimizer optimizer(shifted_box(dimension, 1), regp::Options().seed(1).forgetting(rule));
        const std::int64_t collections = regp_garbage_collections();
        Point point(dimension);
        for (int row = 1; row <= rows; ++row) {
            const double start = cpu_seconds();
            for (int step = 0; step < steps / rows; ++step) {
                optimizer.ask(point);
                optimizer.tell(point, rastrigin(point));
            }
            std::printf("| %s | %d | %.3f ms | %.1f MB | %d |\n", rule == regp::Forgetting::Oldest ? "Oldest" : "Least useful", row * steps / rows,
                        1e3 * (cpu_seconds() - start) * rows / steps, resident_megabytes(), static_cast<int>(regp_garbage_collections() - collections));
            std::fflush(stdout);
        }
    }
}

}  // namespace

int main(int argc, char** argv) try {
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    if (arguments.size() == 4) {
        time_steps(arguments[0], arguments[1], task_for(std::stoi(arguments[2]), std::stoi(arguments[3])));
    } else if (arguments.size() == 2 && arguments[0] == "endless") {
        run_endless(std::stoi(arguments[1]));
    } else {
        throw std::invalid_argument("usage: loop NAME FUNCTION STEPS SEED, or loop endless STEPS");
    }
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
