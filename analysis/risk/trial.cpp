#include "analysis/risk/trial.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/risk/weather.hpp"
#include "engine/longest_path.hpp"
#include "engine/roll_up.hpp"

namespace ifcplan::risk {
namespace {

/// Box and Muller's method.
double normal_from(Random& random) {
  const double radius = std::sqrt(-2 * std::log(1 - random.share()));
  return radius * std::cos(2 * std::numbers::pi * random.share());
}

double share_below(double normal) { return std::erfc(-normal / std::numbers::sqrt2) / 2; }

}  // namespace

Trial::Trial(const Model& model, const Schedule& plan, const RiskOptions& options)
    : model_(&model),
      plan_(&plan),
      options_(&options),
      forward_(model.network),
      factors_(model.factors.size()),
      drawn_(model.draws.size()),
      readings_(model.sources.size()) {
  const Project& project = model.network.project();
  for (Index task = 0; task < project.tasks.size(); ++task) {
    planned_remaining_.push_back(model.network.activity(task).remaining);
    if (!project.tasks[task].is_activity() && model.slopes.per_hour[task] != 0) priced_spans_.push_back(task);
  }
  if (plan.is_levelled || options.level) {
    levelled_ = std::make_unique<FixedOrderPass>(model.network, plan, options.level);
  } else {
    repeated_.emplace(model.network);
  }
  remaining_ = planned_remaining_;
  delays_.resize(remaining_.size());
  place();
  planned_span_cost_ = cost_of_spans();
}

void Trial::run(std::int64_t iteration) {
  Random random(options_->seed, static_cast<std::uint64_t>(iteration));
  remaining_ = planned_remaining_;
  std::ranges::fill(delays_, WorkTime{});
  cost_ = model_->slopes.total;
  draw(random);
  if (!model_->weathers.empty()) lose_days(BadDays(random.next()));
  place();
  const CostOptions& costs = options_->costs;
  cost_ += cost_of_spans() - planned_span_cost_ +
           (overhead_for({plan_->start, finish_}, costs) + penalty_for(finish_, costs)).to_double();
}

[[gnu::flatten]] void Trial::draw(Random& random) {
  for (const Event& event : model_->events) {
    const float happens = random.share() < event.probability ? 1 : 0;
    readings_[event.source] = {happens, happens};
  }
  for (std::size_t factor = 0; factor < factors_.size(); ++factor) {
    factors_[factor] = normal_from(random);
    readings_[model_->factors[factor]] = {static_cast<float>(factors_[factor]),
                                          static_cast<float>(share_below(factors_[factor]))};
  }
  // Three short loops overlap far better in the processor than one long one.
  const std::vector<Draw>& draws = model_->draws;
  double* const drawn = drawn_.data();
  for (std::size_t at = 0; at < draws.size(); ++at)
    drawn[at] = draws[at].repeats ? drawn[at - 1] : rank_of(draws[at], random);
  for (std::size_t at = 0; at < draws.size(); ++at) drawn[at] = value_of(draws[at], drawn[at]);
  double cost = 0;
  for (std::size_t at = 0; at < draws.size(); ++at) cost += apply(draws[at], drawn[at]);
  cost_ += cost;
}

double Trial::rank_of(const Draw& draw, Random& random) const {
  if (draw.factor == none) return random.share();
  // A Gaussian copula: draws go together, and each keeps its own distribution.
  return share_below(std::sqrt(draw.together) * factors_[draw.factor] +
                     std::sqrt(1 - draw.together) * normal_from(random));
}

double Trial::value_of(const Draw& draw, double rank) {
  if (draw.event != none && readings_[model_->events[draw.event].source].value == 0) return 0;
  const double place = draw.distribution.place_of(rank);
  if (draw.source != none) readings_[draw.source] = {static_cast<float>(place), static_cast<float>(rank)};
  return draw.distribution.value_at(place);
}

double Trial::apply(const Draw& draw, double value) {
  if (draw.effect == Effect::cost) return value;
  const WorkTime length{static_cast<std::int64_t>(value)};
  if (draw.effect == Effect::delay) {
    const bool has_started = model_->network.activity(draw.task).status == Status::in_progress;
    (has_started ? remaining_ : delays_)[draw.task] += length;
    return 0;
  }
  const WorkTime change{std::max(length.seconds, -remaining_[draw.task].seconds)};
  remaining_[draw.task] += change;
  return model_->slopes.per_hour[draw.task] * change.hours();
}

void Trial::place() {
  if (!levelled_) repeated_->run(forward_, input());
  finish_ = levelled_ ? levelled_->run(remaining_, delays_) : forward_.finish();
}

void Trial::lose_days_of(Index task, const BadDays& bad_days) {
  const Weather& weather = model_->weathers[model_->weather_of[task]];
  const WorkTime work = remaining_[task] - lost_[task];
  lost_[task] = bad_days.lost(weather, *model_->network.activity(task).calendar, pass().dates(task).start, work);
  remaining_[task] = work + lost_[task];
}

void Trial::lose_days(const BadDays& bad_days) {
  const Network& network = model_->network;
  const auto is_exposed = [&](Node node) { return node < lost_.size() && model_->weather_of[node] != none; };
  lost_.assign(remaining_.size(), WorkTime{});
  if (levelled_) {
    // Waits for resources are only known after a whole pass. The second round puts each task in its right season.
    for (int round = 0; round < 2; ++round) {
      place();
      for (Index task = 0; task < lost_.size(); ++task) {
        if (is_exposed(task)) lose_days_of(task, bad_days);
      }
    }
  } else {
    forward_.begin(input());
    for (const Node node : network.order()) {
      const WorkTime delay = network.kind(node) == NodeKind::activity ? delays_[node] : WorkTime{};
      forward_.place(node, delay);
      if (!is_exposed(node)) continue;
      lose_days_of(node, bad_days);
      forward_.place(node, delay);
    }
  }
  for (const Weather& weather : model_->weathers) readings_[weather.source] = {0, 0.5F};
  for (Index task = 0; task < lost_.size(); ++task) {
    if (!is_exposed(task)) continue;
    readings_[model_->weathers[model_->weather_of[task]].source].value += static_cast<float>(lost_[task].hours());
    cost_ += model_->slopes.per_hour[task] * lost_[task].hours();
  }
}

double Trial::cost_of_spans() {
  if (priced_spans_.empty()) return 0;
  const Network& network = model_->network;
  if (dates_.empty()) dates_ = plan_->tasks;
  for (Index task = 0; task < dates_.size(); ++task) {
    if (network.kind(task) != NodeKind::activity) continue;
    dates_[task].start = pass().offered(task).start;
    dates_[task].finish = pass().dates(task).finish;
  }
  roll_up(network, dates_);
  double cost = 0;
  for (const Index task : priced_spans_) {
    const WorkTime length = network.activity(task).calendar->work_between(dates_[task].start, dates_[task].finish);
    cost += model_->slopes.per_hour[task] * length.hours();
  }
  return cost;
}

std::vector<Index> Trial::critical_tasks() const {
  if (levelled_) return levelled_->levelled().driving_tasks(finish_);
  return driving_tasks(model_->network, forward_, finish_, {[this](Index task) { return delays_[task]; }});
}

}  // namespace ifcplan::risk
