#include "engine/levelling/budget.hpp"

#include <algorithm>
#include <cmath>

namespace ifcplan::levelling {
namespace {

constexpr std::int64_t endless = std::int64_t{1} << 52;

/// Processor time: two seconds for 150 tasks, which is one on two cores. Small projects need far less.
double usual_seconds(std::size_t tasks) {
  const double size = static_cast<double>(tasks) / 150;
  return std::min(2 * std::sqrt(size) * std::min(size, 1.0), 20.0);
}

}  // namespace

Budget::Budget(const LevellingOptions& options)
    : options_(&options),
      began_(std::chrono::steady_clock::now()),
      effort_(std::clamp<std::int64_t>(options.effort.value_or(endless), 1, endless)) {}

void Budget::plan(double cost, std::size_t tasks, Index threads, std::int64_t least_effort) {
  const double per_second = 1e9 / std::max(cost, 100.0);
  if (!options_->effort && !options_->time_limit) {
    effort_ = std::max(least_effort, static_cast<std::int64_t>(usual_seconds(tasks) * per_second));
  }
  expected_ = static_cast<double>(effort_);
  if (options_->time_limit) expected_ = std::min(expected_, *options_->time_limit * threads * per_second);
}

void Budget::report(Instant finish, std::int64_t pending) const {
  if (!options_->progress) return;
  const double tried = static_cast<double>(spent_ + pending) / static_cast<double>(effort_);
  options_->progress({std::clamp(tried, share(), 1.0), spent_ + pending, finish});
}

std::int64_t Budget::left(double share) const {
  if (time_share() >= share) return 0;
  return std::max<std::int64_t>(0, static_cast<std::int64_t>(share * static_cast<double>(effort_)) - spent_);
}

double Budget::share() const {
  return std::min(1.0, std::max(time_share(), static_cast<double>(spent_) / static_cast<double>(effort_)));
}

double Budget::time_share() const {
  if (interrupted()) return 1;
  if (!options_->time_limit) return 0;
  const std::chrono::duration<double> gone = std::chrono::steady_clock::now() - began_;
  return gone.count() >= *options_->time_limit ? 1 : gone.count() / *options_->time_limit;
}

}  // namespace ifcplan::levelling
