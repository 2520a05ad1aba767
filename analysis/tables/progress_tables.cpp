#include "analysis/tables/progress_tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "calendar/time_text.hpp"
#include "cost/report.hpp"
#include "model/outline.hpp"

namespace ifcplan {
namespace {

struct Milestone {
  std::string key, id, name;
  Status status = Status::not_started;
  Instant date;
  std::optional<Instant> baseline;
  std::optional<int> slip_days;
  std::optional<double> float_days, total_float_days;
};

/// The last day worked: a finish at midnight belongs to the day before.
Date last_day_of(Instant finish) { return (finish - ElapsedTime{1}).date(); }

std::string slip_text(int days) {
  if (days == 0) return "On time";
  return fmt::format("{} day{} {}", std::abs(days), std::abs(days) == 1 ? "" : "s", days > 0 ? "late" : "early");
}

std::vector<Milestone> milestones_of(const Project& project, const Schedule& schedule, const Baseline* baseline) {
  const std::vector<const BaselineTask*> planned = baseline_by_task(project, baseline);
  std::vector<Milestone> milestones;
  for (Index index = 0; index < project.tasks.size(); ++index) {
    const Task& task = project.tasks[index];
    if (task.kind != TaskKind::milestone || task.external) continue;
    const TaskDates& dates = schedule.tasks[index];
    Milestone milestone{task.key, task.id, task.name, dates.status, dates.finish};
    if (planned[index] != nullptr) {
      milestone.baseline = planned[index]->finish;
      milestone.slip_days = dates.finish.date() - milestone.baseline->date();
    }
    const WorkTime day = day_length(project, *schedule.calendars, index);
    if (dates.total_float && !day.is_zero()) {
      milestone.float_days = dates.shown_float->hours() / day.hours();
      milestone.total_float_days = dates.total_float->hours() / day.hours();
    }
    milestones.push_back(std::move(milestone));
  }
  std::ranges::stable_sort(milestones, {}, &Milestone::date);
  return milestones;
}

std::vector<Headline> progress_headlines(const Project& project, const Schedule& schedule, const Baseline* baseline) {
  std::vector<Headline> lines;
  if (baseline != nullptr && !baseline->tasks.empty()) {
    const Instant planned = std::ranges::max(baseline->tasks, {}, &BaselineTask::finish).finish;
    lines.push_back({"Against the baseline",
                     fmt::format("{} (planned for {})", slip_text(last_day_of(schedule.finish) - last_day_of(planned)),
                                 to_iso(last_day_of(planned)))});
  }
  if (const double done = shares_done(project, schedule).project; done > 0) {
    lines.push_back({"Progress", fmt::format("{}% (by duration)", static_cast<int>(done * 100 + 1e-9))});
  }
  return lines;
}

void add_next_milestones(Result& result, const std::vector<Milestone>& milestones, Instant start) {
  auto label = std::string_view("Next milestone");
  for (const Milestone& milestone : milestones) {
    // One that only marks the start is no news.
    if (milestone.status == Status::complete || milestone.date <= start) continue;
    const std::string slip = milestone.slip_days.value_or(0) == 0 ? "" : ", " + slip_text(*milestone.slip_days);
    const std::string& name = milestone.name.empty() ? milestone.id : milestone.name;
    result.headlines.push_back({std::string(label), fmt::format("{} ({}{})", to_readable(milestone.date), name, slip)});
    if (std::exchange(label, "Then") == "Then") return;
  }
}

}  // namespace

const Baseline* baseline_of(const Project& project, const CostReport* costs) {
  if (costs != nullptr && costs->options.baseline) return &*costs->options.baseline;
  return project.baselines.empty() ? nullptr : project.baselines.data();
}

std::vector<const BaselineTask*> baseline_by_task(const Project& project, const Baseline* baseline) {
  std::vector<const BaselineTask*> planned(project.tasks.size());
  if (baseline == nullptr) return planned;
  std::unordered_map<std::string_view, const BaselineTask*> by_key;
  for (const BaselineTask& task : baseline->tasks) by_key.emplace(task.key, &task);
  for (Index task = 0; task < project.tasks.size(); ++task) {
    if (const auto found = by_key.find(project.tasks[task].key); found != by_key.end()) planned[task] = found->second;
  }
  return planned;
}

SharesDone shares_done(const Project& project, const Schedule& schedule) {
  const Outline outline(project.tasks);
  // The last of each is the project's.
  std::vector<double> hours(project.tasks.size() + 1);
  std::vector<double> hours_done(hours.size());
  SharesDone shares{std::vector<double>(project.tasks.size())};
  for (std::size_t place = outline.order().size(); place-- > 0;) {
    const Index index = outline.order()[place];
    const Task& task = project.tasks[index];
    const Status status = schedule.tasks[index].status;
    if (task.is_activity() && !task.external) {
      hours[index] = task.duration.hours();
      const double under_way = task.progress.completion ? *task.progress.completion * hours[index]
                                                        : (task.duration - task.remaining()).hours();
      hours_done[index] = status == Status::complete ? hours[index] : std::clamp(under_way, 0.0, hours[index]);
      if (status == Status::not_started) hours_done[index] = 0;
    }
    shares.tasks[index] = status == Status::complete ? 1 : hours[index] > 0 ? hours_done[index] / hours[index] : 0;
    const std::size_t above = task.parent == none ? project.tasks.size() : task.parent;
    hours[above] += hours[index];
    hours_done[above] += hours_done[index];
  }
  shares.project = hours.back() > 0 ? hours_done.back() / hours.back() : 0;
  return shares;
}

void add_progress_tables(Result& result, const Project& project, const Schedule& schedule, const Baseline* baseline) {
  const std::vector<Headline> progress = progress_headlines(project, schedule, baseline);
  result.headlines.insert(result.headlines.begin() + 1, progress.begin(), progress.end());
  std::vector<Milestone> milestones = milestones_of(project, schedule, baseline);
  add_next_milestones(result, milestones, schedule.start);
  result.tables.push_back(Rows(std::move(milestones), "milestones", "Milestones", "milestones")
                              .add("key", "Key", ColumnType::text, &Milestone::key, Audience::programs)
                              .add("id", "ID", ColumnType::text, &Milestone::id)
                              .add("name", "Milestone", ColumnType::text, &Milestone::name)
                              .add("date", "Date", ColumnType::time, &Milestone::date)
                              .add("baseline", "Baseline", ColumnType::time, &Milestone::baseline)
                              .add("slip_days", "Days late", ColumnType::integer, &Milestone::slip_days)
                              .add("float_days", "Float (days)", ColumnType::number, &Milestone::float_days)
                              .add("total_float_days", "Total float (days)", ColumnType::number,
                                   &Milestone::total_float_days, Audience::programs)
                              .add("reached", "Reached", ColumnType::flag,
                                   [](const Milestone& milestone) { return milestone.status == Status::complete; })
                              .table);
}

}  // namespace ifcplan
