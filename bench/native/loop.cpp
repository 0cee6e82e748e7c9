// The time of each step of a loop in four variables, with the function in the same process. Times are the thread's CPU seconds.
//
//     loop regp|regp-timed|release|bobyqa|dlib|spin rosenbrock|rastrigin STEPS SEED    a line for each step: its time, and 1 if it was local
//     loop unit                                                                       the time of MKL's dpotrf plus dpotri at n = 100
//     loop endless STEPS                                                              a table of a run that forgets
#include <dlfcn.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <fstream>
#include <regp.hpp>
#include <string>

#include "rivals.hpp"

namespace {

constexpr std::size_t dimension = 4;
constexpr std::chrono::microseconds time_limit(200);

double cpu_seconds() {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

double rosenbrock(const Point& x) {
    double sum = 0;
    for (std::size_t j = 0; j + 1 < x.size(); ++j) {
        sum += 100 * std::pow(x[j + 1] - x[j] * x[j], 2) + std::pow(1 - x[j], 2);
    }
    return sum;
}

double rastrigin(const Point& x) {
    double sum = 0;
    for (const double coordinate : x) {
        sum += coordinate * coordinate + 10 * (1 - std::cos(2 * M_PI * coordinate));
    }
    return sum;
}

/// A box ten wide, which the seed moves so that no minimum is at its centre.
Task task_for(int steps, int seed) {
    std::mt19937 random(static_cast<unsigned>(seed));
    std::uniform_real_distribution<double> shift(-2, 2);
    Task task{steps, seed, {}, {}};
    for (std::size_t j = 0; j < dimension; ++j) {
        task.lower.push_back(shift(random) - 5);
        task.upper.push_back(task.lower.back() + 10);
    }
    return task;
}

regp::Optimizer optimizer_for(const Task& task, regp::Options options) {
    std::vector<regp::Variable> variables;
    for (std::size_t j = 0; j < dimension; ++j) {
        variables.push_back({task.lower[j], task.upper[j]});
    }
    return regp::Optimizer(variables, options.seed(task.seed));
}

/// The function, and the clock that runs between its evaluations: over a tell and the next ask.
class Objective {
public:
    Objective(double (*function)(const Point&), int steps) : function_(function) { steps_.reserve(static_cast<std::size_t>(steps)); }

    double operator()(const Point& point) {
        steps_.emplace_back(cpu_seconds() - resumed_, false);
        const double value = function_(point);
        resume();
        return value;
    }

    void resume() { resumed_ = cpu_seconds(); }
    void mark_local(bool is_local) { steps_.back().second = is_local; }
    [[nodiscard]] int count() const { return static_cast<int>(steps_.size()); }

    void print() const {
        for (const auto& [seconds, is_local] : steps_) {
            std::printf("%g %d\n", seconds, is_local ? 1 : 0);
        }
    }

private:
    double (*function_)(const Point&);
    std::vector<std::pair<double, bool>> steps_;
    double resumed_ = cpu_seconds();
};

void run_regp(const Task& task, const std::string& name, Objective& objective) {
    regp::Optimizer optimizer = optimizer_for(task, regp::Options().capacity(task.budget));
    if (name == "regp-timed") {
        optimizer.set_limits(time_limit);
    }
    Point point(dimension);
    objective.resume();
    while (objective.count() < task.budget) {
        optimizer.ask(point);
        const double value = objective(point);
        objective.mark_local(name != "release" && optimizer.get(REGP_STEP_IS_LOCAL) != 0);
        optimizer.tell(point, value);
    }
}

/// Steps that do nothing but end exactly on time. What they seem to overrun by is the machine's doing.
void spin(const Task& task, Objective& objective) {
    while (objective.count() < task.budget) {
        const auto end = std::chrono::steady_clock::now() + time_limit;
        while (std::chrono::steady_clock::now() < end) {
        }
        objective(task.lower);
    }
}

void time_steps(const std::string& name, const std::string& function, const Task& task) {
    Objective objective(function == "rosenbrock" ? rosenbrock : rastrigin, task.budget);
    if (name == "bobyqa") {
        run_bobyqa(task, objective);
    } else if (name == "dlib") {
        run_dlib(task, objective);
    } else if (name == "spin") {
        spin(task, objective);
    } else {
        run_regp(task, name, objective);
    }
    objective.print();
}

void time_unit() {
    constexpr int order = 100;
    constexpr int column_major = 102;
    constexpr int rounds = 500;
    using Routine = int (*)(int, char, int, double*, int);
    void* mkl = dlopen("libmkl_rt.so", RTLD_NOW | RTLD_GLOBAL);
    if (mkl == nullptr) {
        throw std::runtime_error("MKL is not installed.");
    }
    const auto factor = reinterpret_cast<Routine>(dlsym(mkl, "LAPACKE_dpotrf_work"));
    const auto invert = reinterpret_cast<Routine>(dlsym(mkl, "LAPACKE_dpotri_work"));
    Point times;
    for (int round = 0; round < rounds; ++round) {
        Point matrix(std::size_t{order} * order, 0.5);
        for (std::size_t i = 0; i < order; ++i) {
            matrix[i * (order + 1)] = 1;
        }
        const double start = cpu_seconds();
        if (factor(column_major, 'L', order, matrix.data(), order) != 0 || invert(column_major, 'L', order, matrix.data(), order) != 0) {
            throw std::runtime_error("MKL failed.");
        }
        times.push_back(cpu_seconds() - start);
    }
    std::sort(times.begin(), times.end());
    std::printf("%g 0\n", times[rounds / 2]);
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
        regp::Optimizer optimizer = optimizer_for(task_for(steps, 1), regp::Options().forgetting(rule));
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
    } else if (arguments.size() == 1 && arguments[0] == "unit") {
        time_unit();
    } else {
        throw std::invalid_argument("usage: loop NAME FUNCTION STEPS SEED, loop unit, or loop endless STEPS");
    }
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
