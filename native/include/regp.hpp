// ReGP for C++17: ownership and exceptions over regp.h, which documents each call.
#ifndef REGP_HPP
#define REGP_HPP

#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <initializer_list>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "regp.h"

namespace regp {

/// A call that failed, and changed nothing.
class Error : public std::runtime_error {
public:
    Error(regp_status status, const std::string& message) : std::runtime_error(message), status_(status) {}
    [[nodiscard]] regp_status status() const noexcept { return status_; }

private:
    regp_status status_;
};

enum class Backend : std::int32_t { Auto, Managed, Mkl };
enum class RangeSearch : std::int32_t { Dichotomy, Exhaustive };
enum class QpSolver : std::int32_t { Builtin, Osqp };
enum class Strategy : std::int32_t { Auto, None, Constant, Concentration, Spatial, Clipped, Power };
enum class Criterion : std::int32_t { ExpectedImprovement, Ucb };
enum class Direction : std::int32_t { Minimize, Maximize };
enum class Forgetting : std::int32_t { Nothing, LeastUseful, Oldest };
enum class VariableKind : std::int32_t { Continuous, Log, Integer, LogInteger, Category, Stepped, Listed };
enum class StepOutcome : std::int32_t { Exhausted, SpaceFilling, Model };
enum class StopReason : std::int32_t { Budget, Target, Cancelled, Exhausted, Converged };

/// In place of a parameter: estimate it.
inline constexpr double estimate = REGP_ESTIMATE;

struct Interval {
    double lower, upper;
};

struct Variable {
    double lower, upper;
    VariableKind kind = VariableKind::Continuous;
};

/// Contiguous numbers that the caller owns: a vector, an array, or a pointer and a size.
template <class T>
class Span {
public:
    Span(T* data, std::size_t size) noexcept : data_(data), size_(size) {}
    template <class C, class = std::enable_if_t<std::is_convertible_v<decltype(std::data(std::declval<C&>())), T*>>>
    Span(C&& numbers) noexcept : Span(std::data(numbers), std::size(numbers)) {}  // NOLINT(bugprone-forwarding-reference-overload)
    /// A braced list lives until the end of the call that takes it.
    Span(std::initializer_list<std::remove_const_t<T>> numbers) noexcept : Span(numbers.begin(), numbers.size()) {}

    /// A copy, so that an objective may take a vector.
    operator std::vector<std::remove_const_t<T>>() const { return {begin(), end()}; }

    [[nodiscard]] T* data() const noexcept { return data_; }
    [[nodiscard]] std::size_t size() const noexcept { return size_; }
    [[nodiscard]] T* begin() const noexcept { return data_; }
    [[nodiscard]] T* end() const noexcept { return data_ + size_; }
    T& operator[](std::size_t index) const noexcept { return data_[index]; }

private:
    T* data_;
    std::size_t size_;
};

using Input = Span<const double>;
using Output = Span<double>;

/// Says whether a point may be suggested. An exception from it comes out of the call that asked.
using Admits = std::function<bool(Input point)>;

class Options;

namespace detail {

inline Options planning(Options options, std::int32_t budget);

/// What an Admits threw, while the library's frames are on this thread's stack.
inline std::exception_ptr& admits_error() noexcept {
    thread_local std::exception_ptr error;
    return error;
}

inline std::int32_t call_admits(const double* point, std::int64_t dimension, void* user) noexcept {
    try {
        return (*static_cast<Admits*>(user))(Input(point, static_cast<std::size_t>(dimension))) ? 1 : 0;
    } catch (...) {
        admits_error() = std::current_exception();
        return -1;
    }
}

inline void check(regp_status status) {
    if (status != REGP_OK) {
        if (admits_error()) {
            std::rethrow_exception(std::exchange(admits_error(), nullptr));
        }
        std::string message(static_cast<std::size_t>(regp_message(nullptr, nullptr, 0)), '\0');
        regp_message(nullptr, message.data(), static_cast<std::int64_t>(message.size()) + 1);
        throw Error(status, message);
    }
}

template <class C>
std::int64_t length(const C& items) noexcept {
    return static_cast<std::int64_t>(items.size());
}

/// The dimension of points that have one result each in both lists.
inline std::int64_t dimension(Input points, Input results, Input more) {
    if (results.size() != more.size() || (results.size() == 0 ? points.size() : points.size() % results.size()) != 0) {
        throw Error(REGP_INVALID_ARGUMENT, "The lengths of the points and of their results do not match.");
    }
    return results.size() == 0 ? 0 : length(points) / length(results);
}

struct Destroy {
    void operator()(regp_options* handle) const noexcept { regp_options_destroy(handle); }
    void operator()(regp_model* handle) const noexcept { regp_model_destroy(handle); }
    void operator()(regp_design* handle) const noexcept { regp_design_destroy(handle); }
};

template <class T>
using Owner = std::unique_ptr<T, Destroy>;

/// Calls a function whose last parameter receives a handle.
template <class T, class F, class... Args>
Owner<T> create(F function, Args... args) {
    T* handle = nullptr;
    check(function(args..., &handle));
    return Owner<T>(handle);
}

/// Calls a function whose last parameters are a buffer, its capacity and the length.
template <class T, class F, class... Args>
std::vector<T> fetch(F function, Args... args) {
    std::int64_t size = 0;
    check(function(args..., nullptr, 0, &size));
    std::vector<T> items(static_cast<std::size_t>(size));
    check(function(args..., items.data(), size, &size));
    return items;
}

inline std::vector<double> ends(const std::vector<Interval>& intervals) {
    std::vector<double> flat;
    for (const Interval& interval : intervals) {
        flat.insert(flat.end(), {interval.lower, interval.upper});
    }
    return flat;
}

template <class F, class... Args>
Owner<regp_design> start(F function, const regp_options* options, const std::vector<Variable>& variables, Args... args) {
    std::vector<double> lower, upper;
    std::vector<std::int32_t> kinds;
    for (const Variable& variable : variables) {
        lower.push_back(variable.lower);
        upper.push_back(variable.upper);
        kinds.push_back(static_cast<std::int32_t>(variable.kind));
    }
    return create<regp_design>(function, options, lower.data(), upper.data(), kinds.data(), length(variables), args...);
}

}  // namespace detail

inline double tcrps(double mean, double sd, double value, const std::vector<Interval>& range_of_interest) {
    double score = 0;
    detail::check(regp_tcrps(mean, sd, value, detail::ends(range_of_interest).data(), detail::length(range_of_interest), &score));
    return score;
}

/// Settings, in a chain: `regp::Options().seed(1).maximize()`.
class Options {
public:
    Options() = default;
    Options(const Options& other)
        : handle_(detail::create<regp_options>(regp_options_copy, other.handle())), admits_(other.admits_), has_budget_(other.has_budget_) {}
    Options(Options&&) noexcept = default;
    Options& operator=(Options other) noexcept {
        handle_.swap(other.handle_);
        admits_.swap(other.admits_);
        has_budget_ = other.has_budget_;
        return *this;
    }

    Options& nu(double value) { return set(regp_options_set_nu, value); }
    Options& noise_variance(double value) { return set(regp_options_set_noise_variance, value); }
    Options& range_of_interest(Interval range) { return set(regp_options_set_range_of_interest, range.lower, range.upper); }
    Options& quantile(double value) { return set(regp_options_set_quantile, value); }
    Options& candidates(std::int32_t value) { return set(regp_options_set_candidates, value); }
    Options& search(RangeSearch value) { return set(regp_options_set_search, static_cast<std::int32_t>(value)); }
    Options& backend(Backend value) { return set(regp_options_set_backend, static_cast<std::int32_t>(value)); }
    Options& qp_solver(QpSolver value) { return set(regp_options_set_qp_solver, static_cast<std::int32_t>(value)); }
    Options& relaxation_range(const std::vector<Interval>& range) {
        return set(regp_options_set_relaxation_range, detail::ends(range).data(), detail::length(range));
    }
    Options& rho(const std::vector<double>& value) { return set(regp_options_set_rho, value.data(), detail::length(value)); }
    Options& mean(double value) { return set(regp_options_set_mean, value); }
    Options& variance(double value) { return set(regp_options_set_variance, value); }
    Options& strategy(Strategy value) { return set(regp_options_set_strategy, static_cast<std::int32_t>(value)); }
    Options& seed(std::int64_t value) { return set(regp_options_set_seed, value); }
    Options& initial_points(std::int32_t value) { return set(regp_options_set_initial_points, value); }
    Options& capacity(std::int32_t value) { return set(regp_options_set_capacity, value); }
    Options& forgetting(Forgetting value) { return set(regp_options_set_forgetting, static_cast<std::int32_t>(value)); }
    Options& clock(regp_clock now, void* user) { return set(regp_options_set_clock, now, user); }
    Options& maximize(bool value = true) { return set(regp_options_set_maximize, value ? 1 : 0); }
    Options& objectives(const std::vector<Direction>& directions) {
        std::vector<std::int32_t> flags;
        flags.reserve(directions.size());
        for (const Direction direction : directions) {
            flags.push_back(static_cast<std::int32_t>(direction));
        }
        return set(regp_options_set_objectives, flags.data(), detail::length(flags));
    }
    Options& constraints(const std::vector<Interval>& ranges) { return set_ranges(regp_options_set_constraints, ranges); }
    Options& data_bounds(const std::vector<Interval>& ranges) { return set_ranges(regp_options_set_data_bounds, ranges); }
    Options& step(std::size_t variable, double value) { return set(regp_options_set_step, static_cast<std::int64_t>(variable), value); }
    Options& values(std::size_t variable, Input list) {
        return set(regp_options_set_values, static_cast<std::int64_t>(variable), list.data(), detail::length(list));
    }
    Options& condition(std::size_t variable, std::size_t parent, Input values) {
        return set(regp_options_set_condition, static_cast<std::int64_t>(variable), static_cast<std::int64_t>(parent), values.data(), detail::length(values));
    }
    /// Rows of some numbers each, one after another, and a name for each or none.
    Options& candidate_list(std::size_t dimension, Input rows, const std::vector<std::string>& names = {}) {
        if (dimension == 0 || rows.size() == 0 || rows.size() % dimension != 0 || (!names.empty() && names.size() != rows.size() / dimension)) {
            throw Error(REGP_INVALID_ARGUMENT, "The candidates must be one or more whole rows, with a name for each or none.");
        }
        std::vector<const char*> texts;
        texts.reserve(names.size());
        for (const std::string& name : names) {
            texts.push_back(name.c_str());
        }
        const auto width = static_cast<std::int64_t>(dimension);
        return set(regp_options_set_candidate_list, rows.data(), detail::length(rows) / width, width, texts.empty() ? nullptr : texts.data());
    }
    Options& add_linear_constraint(Input coefficients, double lower, double upper) {
        return set(regp_options_add_linear_constraint, coefficients.data(), detail::length(coefficients), lower, upper);
    }
    /// A design keeps the function alive.
    Options& admits(Admits function) {
        auto kept = function ? std::make_shared<Admits>(std::move(function)) : nullptr;
        set(regp_options_set_admits, kept ? detail::call_admits : nullptr, kept.get());
        admits_ = std::move(kept);
        return *this;
    }
    Options& budget(std::int32_t value) {
        set(regp_options_set_budget, value);
        has_budget_ = value != 0;
        return *this;
    }
    Options& tolerance(double value) { return set(regp_options_set_tolerance, value); }
    Options& live(bool value = true) { return set(regp_options_set_live, value ? 1 : 0); }
    Options& risk(double value) { return set(regp_options_set_risk, value); }
    Options& max_move(std::size_t variable, double move) { return set(regp_options_set_max_move, static_cast<std::int64_t>(variable), move); }
    Options& criterion(Criterion value) { return set(regp_options_set_criterion, static_cast<std::int32_t>(value)); }
    Options& ucb_quantile(double value) { return set(regp_options_set_ucb_quantile, value); }

    [[nodiscard]] regp_options* handle() const noexcept { return handle_.get(); }

private:
    friend class SequentialDesign;
    friend Options detail::planning(Options options, std::int32_t budget);

    template <class F, class... Args>
    Options& set(F setter, Args... args) {
        detail::check(setter(handle(), args...));
        return *this;
    }

    template <class F>
    Options& set_ranges(F setter, const std::vector<Interval>& ranges) {
        std::vector<double> lower, upper;
        for (const Interval& range : ranges) {
            lower.push_back(range.lower);
            upper.push_back(range.upper);
        }
        return set(setter, lower.data(), upper.data(), detail::length(ranges));
    }

    detail::Owner<regp_options> handle_ = detail::create<regp_options>(regp_options_create);
    std::shared_ptr<Admits> admits_;
    bool has_budget_ = false;
};

/// The options for a run of some length, unless they plan for another.
inline Options detail::planning(Options options, std::int32_t budget) {
    if (!options.has_budget_ && budget > 0) {
        options.budget(budget);
    }
    return options;
}

/// A fitted model. Any number of threads may use it at once.
class Model {
public:
    static Model fit(Input points, Input values, const Options& options = {}) {
        return Model(detail::create<regp_model>(regp_model_fit, options.handle(), points.data(), values.data(), detail::length(values),
                                                detail::dimension(points, values, values)));
    }
    /// With the variance of each value's noise.
    static Model fit_noisy(Input points, Input values, Input variances, const Options& options = {}) {
        return Model(detail::create<regp_model>(regp_model_fit_noisy, options.handle(), points.data(), values.data(), variances.data(),
                                                detail::length(values), detail::dimension(points, values, variances)));
    }
    static Model from_bytes(Span<const std::uint8_t> bytes) {
        return Model(detail::create<regp_model>(regp_model_from_bytes, bytes.data(), detail::length(bytes)));
    }
    static Model load(const std::string& path) { return Model(detail::create<regp_model>(regp_model_load, path.c_str())); }

    void predict(Input points, Output mean, Output sd) const {
        detail::check(regp_model_predict(handle(), points.data(), detail::length(mean), detail::dimension(points, mean, sd), mean.data(), sd.data()));
    }

    [[nodiscard]] bool is_only_bound(double mean) const {
        std::int32_t answer = 0;
        detail::check(regp_model_is_only_bound(handle(), mean, &answer));
        return answer != 0;
    }

    /// A REGP_MODEL_ field that is one number.
    [[nodiscard]] double get(std::int32_t field) const {
        double value = 0;
        detail::check(regp_model_get(handle(), field, &value, 1, nullptr));
        return value;
    }
    /// Any REGP_MODEL_ field.
    [[nodiscard]] std::vector<double> list(std::int32_t field) const { return detail::fetch<double>(regp_model_get, handle(), field); }
    [[nodiscard]] std::vector<std::uint8_t> to_bytes() const { return detail::fetch<std::uint8_t>(regp_model_to_bytes, handle()); }
    void save(const std::string& path) const { detail::check(regp_model_save(handle(), path.c_str())); }
    [[nodiscard]] regp_model* handle() const noexcept { return handle_.get(); }

private:
    explicit Model(detail::Owner<regp_model> handle) : handle_(std::move(handle)) {}

    detail::Owner<regp_model> handle_;
};

/// The ask/tell loop that Optimizer and LevelSetEstimator share. One thread at a time may use it.
class SequentialDesign {
public:
    /// Limits each later ask, prediction and best point to a time, and to a number of likelihood evaluations unless that is 0.
    void set_limits(std::optional<std::chrono::duration<double>> time, std::int32_t evaluations = 0) {
        detail::check(regp_design_set_limits(handle(), time ? time->count() : REGP_NONE, evaluations));
    }
    /// What an ask and a tell take on this machine when they are given no time at all. It rehearses some hundreds of steps.
    std::chrono::duration<double> measure_least_step() {
        double seconds = 0;
        detail::check(regp_design_measure_least_step(handle(), &seconds));
        return std::chrono::duration<double>(seconds);
    }
    void ensure_capacity(std::int32_t capacity) { detail::check(regp_design_ensure_capacity(handle(), capacity)); }

    /// Writes a point, unless the space is exhausted. It allocates nothing.
    StepOutcome ask(Output point) {
        std::int32_t outcome = 0;
        detail::check(regp_design_ask(handle(), point.data(), detail::length(point), &outcome));
        return static_cast<StepOutcome>(outcome);
    }
    /// Returns a point, and throws if the space is exhausted.
    std::vector<double> ask() {
        std::vector<double> point(dimension());
        detail::check(regp_design_ask(handle(), point.data(), detail::length(point), nullptr));
        return point;
    }
    void tell(Input point, double value) { detail::check(regp_design_tell(handle(), point.data(), detail::length(point), value)); }
    /// The objectives, then the constrained quantities.
    void tell(Input point, Input outputs) {
        detail::check(regp_design_tell_outputs(handle(), point.data(), detail::length(point), outputs.data(), detail::length(outputs)));
    }
    /// With the variance of each output's noise, or NaN where that is unknown.
    void tell(Input point, Input outputs, Input variances) {
        if (variances.size() != outputs.size()) {
            throw Error(REGP_INVALID_ARGUMENT, "There must be a variance for each output: give NaN for one that is unknown.");
        }
        detail::check(regp_design_tell_noisy(handle(), point.data(), detail::length(point), outputs.data(), variances.data(), detail::length(outputs)));
    }
    /// Suggestions and the best point then have this value. NaN releases the variable.
    void hold(std::size_t variable, double value) { detail::check(regp_design_hold(handle(), static_cast<std::int64_t>(variable), value)); }
    /// The row of the list of candidates that has exactly a point's numbers.
    [[nodiscard]] std::optional<std::size_t> find_candidate(Input point) const {
        std::int64_t row = 0;
        detail::check(regp_design_find_candidate(handle(), point.data(), detail::length(point), &row));
        return row < 0 ? std::nullopt : std::optional(static_cast<std::size_t>(row));
    }
    [[nodiscard]] std::string candidate_name(std::size_t row) const {
        return detail::fetch<char>(regp_design_candidate_name, handle(), static_cast<std::int64_t>(row)).data();
    }
    void add_pending(Input point) { detail::check(regp_design_add_pending(handle(), point.data(), detail::length(point))); }
    void abandon(Input point) { detail::check(regp_design_abandon(handle(), point.data(), detail::length(point))); }
    void withdraw(std::size_t index) { detail::check(regp_design_withdraw(handle(), static_cast<std::int64_t>(index))); }
    void predict(Input points, Output mean, Output sd) {
        detail::check(regp_design_predict(handle(), points.data(), detail::length(mean), detail::dimension(points, mean, sd), mean.data(), sd.data()));
    }

    [[nodiscard]] bool is_only_bound(double mean) const {
        std::int32_t answer = 0;
        detail::check(regp_design_is_only_bound(handle(), mean, &answer));
        return answer != 0;
    }

    /// A REGP_DESIGN_ or REGP_STEP_ field that is one number.
    [[nodiscard]] double get(std::int32_t field) const {
        double value = 0;
        detail::check(regp_design_get(handle(), field, &value, 1, nullptr));
        return value;
    }
    /// Any REGP_DESIGN_ or REGP_STEP_ field.
    [[nodiscard]] std::vector<double> list(std::int32_t field) const { return detail::fetch<double>(regp_design_get, handle(), field); }
    [[nodiscard]] std::size_t dimension() const { return static_cast<std::size_t>(get(REGP_DESIGN_DIMENSION)); }
    [[nodiscard]] std::size_t count() const { return static_cast<std::size_t>(get(REGP_DESIGN_COUNT)); }
    [[nodiscard]] std::size_t output_count() const { return static_cast<std::size_t>(get(REGP_DESIGN_OUTPUT_COUNT)); }
    [[nodiscard]] std::vector<std::uint8_t> to_bytes() const { return detail::fetch<std::uint8_t>(regp_design_to_bytes, handle()); }
    void save(const std::string& path) const { detail::check(regp_design_save(handle(), path.c_str())); }
    [[nodiscard]] regp_design* handle() const noexcept { return handle_.get(); }

protected:
    SequentialDesign(detail::Owner<regp_design> handle, bool optimizes, const Options& options = {})
        : admits_(options.admits_), handle_(std::move(handle)) {
        if (list(REGP_DESIGN_LEVEL).empty() != optimizes) {
            throw Error(REGP_INVALID_DATA, optimizes ? "The snapshot is of a level-set estimator." : "The snapshot is of an optimizer.");
        }
    }

    static detail::Owner<regp_design> resume(Span<const std::uint8_t> bytes, const Options& callbacks) {
        return detail::create<regp_design>(regp_design_from_bytes, callbacks.handle(), bytes.data(), detail::length(bytes));
    }
    static detail::Owner<regp_design> resume_file(const std::string& path, const Options& callbacks) {
        return detail::create<regp_design>(regp_design_load, callbacks.handle(), path.c_str());
    }

private:
    std::shared_ptr<Admits> admits_;
    detail::Owner<regp_design> handle_;
};

using Objective = std::function<double(Input point)>;

/// Writes the objectives at a point, and then the constrained quantities. Any that it leaves is NaN.
using Evaluate = std::function<void(Input point, Output outputs)>;

/// Follows each evaluation. Returning false cancels the run.
using Progress = std::function<bool(std::size_t count, double value, double best_value)>;

struct Best {
    std::vector<double> point;
    double value;
};

struct Observation {
    std::vector<double> point;
    std::vector<double> outputs;
};

struct OptimizationResult {
    std::vector<double> best_point;  ///< Empty if no evaluation is feasible, or there are several objectives.
    double best_value;
    std::size_t evaluations;
    StopReason stop_reason;
};

namespace detail {

/// Holds a callback's exception while the library's frames are on the stack.
struct Callbacks {
    const Evaluate& function;
    std::size_t output_count;
    const Progress& progress;
    std::exception_ptr error;
    std::size_t evaluations = 0;

    template <class F>
    static std::int32_t guard(void* user, F go_on) noexcept {
        auto& self = *static_cast<Callbacks*>(user);
        try {
            return go_on(self) ? 0 : 1;
        } catch (...) {
            self.error = std::current_exception();
            return 1;
        }
    }
    static std::int32_t evaluate(const double* point, std::int64_t dimension, double* value, void* user) noexcept {
        return guard(user, [=](Callbacks& self) {
            self.function(Input(point, static_cast<std::size_t>(dimension)), Output(value, self.output_count));
            return true;
        });
    }
    static std::int32_t report(std::int64_t count, double value, double best_value, void* user) noexcept {
        return guard(user, [=](Callbacks& self) {
            ++self.evaluations;
            return !self.progress || self.progress(static_cast<std::size_t>(count), value, best_value);
        });
    }
};

}  // namespace detail

class Optimizer : public SequentialDesign {
public:
    explicit Optimizer(const std::vector<Variable>& variables, const Options& options = {})
        : Optimizer(Adopt{}, detail::start(regp_optimizer_create, options.handle(), variables), options) {}

    /// The options give the clock and the admits function, which a snapshot cannot hold.
    static Optimizer from_bytes(Span<const std::uint8_t> bytes, const Options& callbacks = {}) { return {Adopt{}, resume(bytes, callbacks), callbacks}; }
    static Optimizer load(const std::string& path, const Options& callbacks = {}) { return {Adopt{}, resume_file(path, callbacks), callbacks}; }

    /// Nothing if no evaluation is feasible. With several objectives it throws.
    std::optional<Best> best() {
        if (has_one_objective() && std::isnan(standard_error())) {
            return std::nullopt;
        }
        Best found{std::vector<double>(dimension()), 0};
        detail::check(regp_optimizer_best(handle(), found.point.data(), detail::length(found.point), &found.value));
        return found;
    }

    /// That of the best value, which is an estimate if there is noise.
    [[nodiscard]] double standard_error() const { return get(REGP_DESIGN_STANDARD_ERROR); }

    /// Whether a live run chose the last point for its safety alone.
    [[nodiscard]] bool is_retreat() const { return get(REGP_STEP_IS_RETREAT) != 0; }

    /// Whether no noise is declared, and the values look as if there were some.
    [[nodiscard]] bool looks_noisy() const { return get(REGP_DESIGN_LOOKS_NOISY) != 0; }

    /// Whether the best point is as good as a target. With noise that goes by its estimate.
    [[nodiscard]] bool has_reached(double target) const {
        std::int32_t answer = 0;
        detail::check(regp_optimizer_has_reached(handle(), target, &answer));
        return answer != 0;
    }

    /// Whether going on is unlikely to gain more than a tolerance.
    [[nodiscard]] bool has_converged(double tolerance) const {
        std::int32_t answer = 0;
        detail::check(regp_optimizer_has_converged(handle(), tolerance, &answer));
        return answer != 0;
    }

    /// The feasible observations that no other beats in every objective. With one objective that is the best.
    [[nodiscard]] std::vector<Observation> front() const { return observations(list(REGP_DESIGN_FRONT)); }

    /// The observation that breaks the constraints least. Nothing if no evaluation has given any number.
    [[nodiscard]] std::optional<Observation> least_violating() const {
        const double place = get(REGP_DESIGN_LEAST_VIOLATING);
        return place < 0 ? std::nullopt : std::optional(observations({place})[0]);
    }

    [[nodiscard]] double hypervolume(Input reference) const {
        double volume = 0;
        detail::check(regp_optimizer_hypervolume(handle(), reference.data(), detail::length(reference), &volume));
        return volume;
    }

    /// An exception from a callback comes out as it was thrown, and the optimizer keeps every earlier result.
    OptimizationResult run(const Objective& objective, std::int32_t budget, std::optional<double> target = {}, const Progress& progress = {}) {
        if (output_count() != 1) {
            throw Error(REGP_INVALID_ARGUMENT, "An evaluation has several outputs, and this function returns one.");
        }
        return run_outputs([&](Input point, Output outputs) { outputs[0] = objective(point); }, budget, target, progress);
    }

    /// The same for a function that has several outputs.
    OptimizationResult run_outputs(const Evaluate& function, std::int32_t budget, std::optional<double> target = {}, const Progress& progress = {}) {
        detail::Callbacks callbacks{function, output_count(), progress, nullptr};
        std::int32_t reason = 0;
        const regp_status status =
            regp_optimizer_run(handle(), detail::Callbacks::evaluate, detail::Callbacks::report, &callbacks, budget, target.value_or(REGP_NONE), &reason);
        if (callbacks.error) {
            std::rethrow_exception(callbacks.error);
        }
        detail::check(status);
        Best found = (has_one_objective() ? best() : std::nullopt).value_or(Best{{}, REGP_NONE});
        return {std::move(found.point), found.value, callbacks.evaluations, static_cast<StopReason>(reason)};
    }

private:
    struct Adopt {};
    Optimizer(Adopt /*unused*/, detail::Owner<regp_design> handle, const Options& options) : SequentialDesign(std::move(handle), true, options) {}

    [[nodiscard]] bool has_one_objective() const { return list(REGP_DESIGN_OBJECTIVES).size() == 1; }

    [[nodiscard]] std::vector<Observation> observations(const std::vector<double>& places) const {
        const std::vector<double> points = list(REGP_DESIGN_POINTS);
        const std::vector<double> values = list(REGP_DESIGN_VALUES);
        const auto row = [](const std::vector<double>& rows, std::size_t width, double place) {
            return Input(rows.data() + static_cast<std::size_t>(place) * width, width);
        };
        std::vector<Observation> found;
        found.reserve(places.size());
        for (const double place : places) {
            found.push_back({row(points, dimension(), place), row(values, output_count(), place)});
        }
        return found;
    }
};

class LevelSetEstimator : public SequentialDesign {
public:
    LevelSetEstimator(const std::vector<Variable>& variables, double level, const Options& options = {})
        : LevelSetEstimator(detail::start(regp_level_set_create, options.handle(), variables, level), options) {}

    static LevelSetEstimator from_bytes(Span<const std::uint8_t> bytes, const Options& callbacks = {}) { return {resume(bytes, callbacks), callbacks}; }
    static LevelSetEstimator load(const std::string& path, const Options& callbacks = {}) { return {resume_file(path, callbacks), callbacks}; }

    void probability(Input points, Output result) {
        detail::check(regp_level_set_probability(handle(), points.data(), detail::length(result), detail::dimension(points, result, result), result.data()));
    }

private:
    LevelSetEstimator(detail::Owner<regp_design> handle, const Options& options) : SequentialDesign(std::move(handle), false, options) {}
};

/// A new optimizer that plans for the budget, unless the options hold another, then Optimizer::run.
inline OptimizationResult minimize(const Objective& objective, const std::vector<Variable>& variables, std::int32_t budget, const Options& options = {},
                                   std::optional<double> target = {}, const Progress& progress = {}) {
    return Optimizer(variables, detail::planning(options, budget)).run(objective, budget, target, progress);
}

}  // namespace regp

#endif
