#include "analysis/crash/crash.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "analysis/crash/linear_model.hpp"
#include "analysis/explain/waits.hpp"
#include "analysis/quick_dates.hpp"
#include "base/workers.hpp"
#include "cost/price.hpp"

namespace ifcplan {
namespace {

using crashing::Savings;

/// How many placings of a task may go into making unproven points cheaper. A count, so that results repeat.
constexpr double placings_for_giving_back = 4e7;

struct CrashCandidate {
  Savings savings;
  WorkTime promised;  // the finish by the linear model, on its axis
  CrashPoint point;
};

class Crasher {
 public:
  Crasher(const Project& project, const Schedule& plan, const CrashOptions& options)
      : plan_(plan),
        options_(options),
        network_(project),
        shortcuts_(crashing::shortcuts_of(network_, options.offers, report_.warnings)),
        workers_(options.threads),
        has_late_tasks_(has_late_tasks(project)) {
    for (Index worker = 0; worker < workers_.count(); ++worker)
      rehearsals_.emplace_back(network_, plan, shortcuts_, options.level);
  }

  CrashReport run() {
    warn_of_levelled_starts(network_.project(), plan_, report_.warnings);
    propose();
    confirm();
    if (!report_.doubt.empty()) improve();
    add_up_crash_costs();
    keep_efficient();
    price();
    choose();
    make_plan();
    return std::move(report_);
  }

 private:
  template <class Work>
  void for_each_candidate(Work work) {
    workers_.run(count_of(candidates_), [&](Index at, Index worker) { work(candidates_[at], rehearsals_[worker]); });
  }

  /// The latest finish before `from` that is worth a point. Overhead and penalty go by whole days, so within a day
  /// nothing is cheaper than its close.
  [[nodiscard]] WorkTime next_stop(WorkTime from) const {
    WorkTime stop = axis_->position(Instant{axis_->start_at(from - WorkTime{1}).date()});
    for (const auto& date : {options_.target, options_.costs.deadline}) {
      if (date && axis_->position(*date) < from) stop = std::max(stop, axis_->position(*date));
    }
    return stop;
  }

  void propose() {
    const Savings nothing(shortcuts_.size());
    rehearsals_.front().run(nothing);
    const crashing::LinearModel model(network_, rehearsals_.front(), shortcuts_);
    axis_ = &model.axis();
    report_.doubt = model.doubt();
    crashing::Tension tension = model.tension();
    const auto finish = [&] { return WorkTime{tension.time_of(crashing::Tension::end)}; };
    candidates_.push_back({nothing, finish()});
    while (!shortcuts_.empty()) {
      tension.pull_to(next_stop(finish()).seconds);
      if (finish() == candidates_.back().promised) break;
      candidates_.push_back({model.savings_of(tension), finish()});
    }
  }

  /// A model with no doubt allows all that the engine does. So where the engine keeps its promise, nothing is cheaper.
  void confirm() {
    for_each_candidate([&](CrashCandidate& candidate, crashing::Rehearsal& rehearsal) {
      candidate.point.finish = rehearsal.run(candidate.savings);
      candidate.point.proven = report_.doubt.empty() && axis_->position(candidate.point.finish) <= candidate.promised;
    });
    candidates_.front().point.proven = true;
    const auto is_proven = [](const CrashCandidate& candidate) { return candidate.point.proven; };
    if (report_.doubt.empty() && !std::ranges::all_of(candidates_, is_proven))
      report_.doubt = "the project's rules are not linear";
  }

  void improve() {
    Savings everything;
    for (const crashing::Shortcut& shortcut : shortcuts_) everything.push_back(shortcut.most);
    candidates_.push_back({everything, {}, {rehearsals_.front().run(everything)}});
    const auto placings = [&](const CrashCandidate& candidate) {
      const auto shortened = std::ranges::count_if(candidate.savings, [](WorkTime saved) { return !saved.is_zero(); });
      return static_cast<double>(shortened) * network_.node_count() * (options_.level ? 4 : plan_.is_levelled ? 2 : 1);
    };
    const double allowed = placings_for_giving_back / static_cast<double>(candidates_.size());
    for_each_candidate([&](CrashCandidate& candidate, crashing::Rehearsal& rehearsal) {
      const double limit = &candidate == &candidates_.back() ? placings_for_giving_back : allowed;
      if (!candidate.point.proven && placings(candidate) <= limit)
        candidate.point.finish = rehearsal.give_back(candidate.savings);
    });
  }

  /// A point differs from the one before in few tasks, and exact division is slow.
  void add_up_crash_costs() {
    Savings last(shortcuts_.size());
    std::vector<Decimal> costs(shortcuts_.size());
    Decimal total;
    for (CrashCandidate& candidate : candidates_) {
      for (std::size_t at = 0; at < shortcuts_.size(); ++at) {
        if (candidate.savings[at] == last[at]) continue;
        last[at] = candidate.savings[at];
        total -= costs[at];
        costs[at] = shortcuts_[at].cost_of(last[at]);
        total += costs[at];
      }
      candidate.point.crash_cost = total;
    }
  }

  /// Drops every point that another beats in both finish and crash cost. The normal one stays.
  void keep_efficient() {
    std::stable_sort(candidates_.begin() + 1, candidates_.end(), [](const CrashCandidate& a, const CrashCandidate& b) {
      return std::tie(a.point.finish, a.point.crash_cost) < std::tie(b.point.finish, b.point.crash_cost);
    });
    std::vector<CrashCandidate> kept;
    for (auto next = candidates_.begin() + 1; next != candidates_.end(); ++next) {
      const CrashPoint& point = next->point;
      const bool is_beaten = !kept.empty() && (kept.back().point.finish == point.finish ||
                                               kept.back().point.crash_cost < point.crash_cost);
      if (!is_beaten && point.finish < candidates_.front().point.finish) kept.push_back(std::move(*next));
    }
    kept.push_back(std::move(candidates_.front()));
    candidates_.assign(std::make_move_iterator(kept.rbegin()), std::make_move_iterator(kept.rend()));
  }

  /// Work that is scheduled back from the date to finish by would still end there, so that date moves up to the point.
  [[nodiscard]] Project project_at(const CrashCandidate& candidate, crashing::Rehearsal& rehearsal) const {
    Project project = rehearsal.project_with(candidate.savings);
    const bool waits = project.rules.from_finish || (project.rules.late_by_total_float && has_late_tasks_);
    if (waits && project.finish_by > candidate.point.finish) project.finish_by = candidate.point.finish;
    return project;
  }

  void price() {
    const Project& project = network_.project();
    const CostTotals normal = total_cost(project, plan_, options_.costs);
    report_.basis = normal.basis;
    const bool follows_dates = has_late_tasks_ || (normal.priced && (project.bill || !project.assignments.empty()));
    for_each_candidate([&](CrashCandidate& candidate, crashing::Rehearsal& rehearsal) {
      CrashPoint& point = candidate.point;
      CostTotals totals = normal;
      Span dates{plan_.start, point.finish};
      if (follows_dates || !report_.doubt.empty()) {
        const Project shortened = project_at(candidate, rehearsal);
        const Schedule full = schedule(shortened);
        dates = {full.start, full.finish};
        totals = total_cost(shortened, full, options_.costs);
      }
      point.finish = dates.finish;
      point.direct = totals.total - totals.overhead - totals.penalty;
      point.overhead = overhead_for(dates, options_.costs);
      point.penalty = penalty_for(point.finish, options_.costs);
    });
    for (const CrashCandidate& candidate : candidates_) report_.curve.push_back(candidate.point);
  }

  [[nodiscard]] bool meets_target(const CrashPoint& point) const {
    return !options_.target || point.finish <= *options_.target ||
           (report_.doubt.empty() && axis_->position(point.finish) == axis_->position(*options_.target));
  }

  void choose() {
    const std::vector<CrashPoint>& curve = report_.curve;
    report_.chosen = curve.size() - 1;
    report_.reaches_target = meets_target(curve.back());
    for (std::size_t at = curve.size(); at-- > 0;) {
      if (meets_target(curve[at]) && curve[at].total() <= report_.best().total()) report_.chosen = at;
    }
    if (!report_.reaches_target) {
      report_.warnings.warn(
          "out_of_reach", fmt::format("that finish is out of reach; the shortest {} is {}",
                                      report_.doubt.empty() ? "possible" : "found", to_readable(curve.back().finish)));
    }
  }

  void make_plan() {
    const Savings& savings = candidates_[report_.chosen].savings;
    report_.project = project_at(candidates_[report_.chosen], rehearsals_.front());
    if (report_.project.finish_by != network_.project().finish_by) {
      report_.warnings.warn("finish_by_moved",
                            "work is scheduled back from the date to finish by, so the plan brings that date forward",
                            to_readable_end(*report_.project.finish_by));
    }
    for (std::size_t at = 0; at < savings.size(); ++at) {
      const crashing::Shortcut& shortcut = shortcuts_[at];
      if (!savings[at].is_zero())
        report_.plan.push_back({shortcut.task, savings[at], shortcut.day, shortcut.cost_of(savings[at])});
    }
    std::ranges::sort(report_.plan, {},
                      [&](const Shortening& step) { return std::pair(plan_.tasks[step.task].start, step.task); });
    for (const Shortening& step : report_.plan) {
      report_.project.expenses.push_back({.task = step.task, .name = "Acceleration", .amount = step.cost});
    }
  }

  const Schedule& plan_;
  const CrashOptions& options_;
  CrashReport report_;
  Network network_;
  std::vector<crashing::Shortcut> shortcuts_;
  Workers workers_;
  bool has_late_tasks_;
  std::vector<crashing::Rehearsal> rehearsals_;
  const WorkCalendar* axis_ = nullptr;
  std::vector<CrashCandidate> candidates_;  // the normal one first
};

}  // namespace

CrashReport crash(const Project& project, const Schedule& plan, const CrashOptions& options) {
  return Crasher(project, plan, options).run();
}

}  // namespace ifcplan
