#include "analysis/health/checks.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>

#include "analysis/health/subject.hpp"
#include "analysis/phrases.hpp"
#include "engine/constraint_rule.hpp"
#include "model/bill.hpp"

namespace ifcplan {
namespace health {
namespace {

/// Two months of work, above which a float or a duration is high.
constexpr int high_days = 44;

/// `fault` takes a task, and gives what is wrong with it, or nothing.
template <class Fault>
void check_tasks(const Subject& subject, Check& check, const Fault& fault) {
  for (const Index task : subject.tasks) {
    if (std::string text = fault(task); !text.empty()) check.findings.push_back({task, std::move(text)});
  }
  count_findings(check, subject.tasks.size());
}

bool is_high(const Subject& subject, Index task, WorkTime length) {
  const double days = subject.project.tasks[task].elapsed ? high_days * 7.0 / 5 : high_days;
  return length > day_length(subject.project, *subject.schedule.calendars, task).times(days);
}

void hard_constraints(const Subject& subject, Check& check) {
  check_tasks(subject, check, [&](Index task) {
    for (const Constraint& constraint : subject.project.tasks[task].constraints) {
      if (!constraint.advisory && binds_late(constraint.kind) && constraint.kind != ConstraintKind::deadline)
        return constraint_text(constraint);
    }
    return std::string();
  });
}

void high_float(const Subject& subject, Check& check) {
  check_tasks(subject, check, [&](Index task) {
    const WorkTime total = subject.schedule.tasks[task].total_float.value_or(WorkTime{});
    return is_high(subject, task, total) ? "a float of " + subject.length(task, total) : "";
  });
}

void negative_float(const Subject& subject, Check& check) {
  check_tasks(subject, check, [&](Index task) {
    const WorkTime total = subject.schedule.tasks[task].total_float.value_or(WorkTime{});
    return total < WorkTime{} ? "a float of " + subject.length(task, total) : "";
  });
}

void high_duration(const Subject& subject, Check& check) {
  check_tasks(subject, check, [&](Index task) {
    const BaselineTask* baseline = subject.baselined[task];
    const WorkTime duration = baseline != nullptr ? baseline->duration : subject.project.tasks[task].duration;
    return is_high(subject, task, duration)
               ? (baseline != nullptr ? "a baseline duration of " : "a duration of ") + subject.length(task, duration)
               : "";
  });
}

void unloaded_tasks(const Subject& subject, Check& check) {
  const Project& project = subject.project;
  if (project.assignments.empty() && project.expenses.empty()) {
    check.leave_out("the schedule has no resources");
    return;
  }
  std::vector<bool> loaded(project.tasks.size());
  for (const Assignment& assignment : project.assignments) loaded[assignment.task] = true;
  for (const Expense& expense : project.expenses) loaded[expense.task] = true;
  for (std::size_t at = 0; project.bill && at < project.bill->items.size(); ++at) {
    const CostItem& item = project.bill->items[at];
    for (const Index task : item.tasks) loaded[task] = true;
    for (const Index element : item.elements) {
      for (const Index task : project.elements[element].tasks) loaded[task] = true;
    }
  }
  check_tasks(subject, check, [&](Index task) -> std::string {
    const Task& facts = project.tasks[task];
    return loaded[task] || facts.elapsed || facts.duration.is_zero() ? "" : "no resource and no cost";
  });
}

void unbuilt_elements(const Subject& subject, Check& check) {
  const std::vector<Element>& elements = subject.project.elements;
  for (Index element = 0; element < elements.size(); ++element) {
    if (elements[element].tasks.empty())
      check.findings.push_back({none, "no task builds this " + elements[element].type, element});
  }
  count_findings(check, elements.size());
  if (elements.empty()) check.leave_out("the file has no building elements");
}

void unpriced_elements(const Subject& subject, Check& check) {
  const Project& project = subject.project;
  if (project.elements.empty() || !project.bill || project.bill->items.empty()) {
    check.leave_out(project.elements.empty() ? "the file has no building elements" : "the file has no bill");
    return;
  }
  std::vector<bool> priced(project.elements.size());
  for (const CostItem& item : project.bill->items) {
    for (const Index element : item.elements) priced[element] = true;
  }
  for (Index element = 0; element < priced.size(); ++element) {
    if (!priced[element])
      check.findings.push_back({none, "no item prices this " + project.elements[element].type, element});
  }
  count_findings(check, priced.size());
}

struct Definition {
  std::string_view name;
  void (*run)(const Subject&, Check&);
  Check::Unit unit = Check::Unit::count;
  double limit = 0;
  bool is_least = false;
};

constexpr std::array<Definition, health_check_count> definitions{{
    {"Logic", open_ends, Check::Unit::share, 0.05},
    {"Leads", leads, Check::Unit::share},
    {"Lags", lags, Check::Unit::share, 0.05},
    {"Link types", link_types, Check::Unit::share, 0.9, true},
    {"Hard constraints", hard_constraints, Check::Unit::share, 0.05},
    {"High float", high_float, Check::Unit::share, 0.05},
    {"Negative float", negative_float},
    {"High duration", high_duration, Check::Unit::share, 0.05},
    {"Invalid dates", invalid_dates},
    {"Resources", unloaded_tasks},
    {"Missed tasks", missed_tasks, Check::Unit::share, 0.05},
    {"Critical path test", critical_path_test, Check::Unit::share, 0.95, true},
    {"CPLI", critical_path_length_index, Check::Unit::index, 0.95, true},
    {"BEI", baseline_execution_index, Check::Unit::index, 0.95, true},
    {"Redundant links", redundant_links},
    {"Dangling ends", dangling_ends},
    {"Out of sequence", out_of_sequence},
    {"Unbuilt elements", unbuilt_elements},
    {"Unpriced elements", unpriced_elements},
}};

}  // namespace

Subject::Subject(const Project& reviewed, const Schedule& its_schedule, const Baseline* chosen)
    : project(reviewed),
      schedule(its_schedule),
      baseline(chosen != nullptr || reviewed.baselines.empty() ? chosen : &reviewed.baselines.front()),
      network(reviewed),
      baselined(reviewed.tasks.size()) {
  std::unordered_map<std::string_view, const BaselineTask*> by_key;
  if (baseline != nullptr) {
    for (const BaselineTask& task : baseline->tasks) by_key.emplace(task.key, &task);
  }
  for (const Index task : network.outline().order()) {
    const Task& facts = project.tasks[task];
    if (!facts.is_activity() || facts.external) continue;
    activities.push_back(task);
    if (facts.kind == TaskKind::task && !facts.progress.actual_finish) tasks.push_back(task);
    if (const auto found = by_key.find(facts.key); found != by_key.end()) baselined[task] = found->second;
  }
  for (Index link = 0; link < project.links.size(); ++link) {
    const Index from = project.links[link].predecessor;
    const Index to = project.links[link].successor;
    if (network.kind(from) == NodeKind::span || network.kind(to) == NodeKind::span) continue;
    if (schedule.tasks[to].status != Status::complete && !project.tasks[to].external) links.push_back(link);
  }
}

std::string Subject::length(Index task, WorkTime work) const {
  return length_text(project, *schedule.calendars, task, work);
}

bool Subject::is_later(Index task, Instant time, Instant than) const {
  return time > than && schedule.calendars->of_task(task).work_between(than, time) > WorkTime{};
}

void count_findings(Check& check, std::size_t total) {
  const auto found = static_cast<double>(check.findings.size());
  if (check.unit == Check::Unit::count) {
    check.value = found;
  } else if (total == 0) {
    check.leave_out("there is nothing to count");
  } else {
    check.value = (check.is_least ? static_cast<double>(total) - found : found) / static_cast<double>(total);
  }
}

}  // namespace health

std::vector<Check> health_checks(const Project& project, const Schedule& schedule, const HealthOptions& options) {
  const health::Subject subject(project, schedule, options.baseline);
  std::vector<Check> checks;
  for (const health::Definition& one : health::definitions) {
    checks.push_back({static_cast<int>(checks.size()) + 1, one.name, one.unit, one.limit, one.is_least});
    if (std::ranges::count(options.skipped, checks.back().number) > 0) {
      checks.back().leave_out("skipped");
    } else {
      one.run(subject, checks.back());
    }
  }
  return checks;
}

}  // namespace ifcplan
