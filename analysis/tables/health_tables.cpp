#include "analysis/tables/health_tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "analysis/health/checks.hpp"
#include "analysis/phrases.hpp"
#include "analysis/tables/columns.hpp"

namespace ifcplan {
namespace {

std::string in_unit(double value, Check::Unit unit) {
  if (unit == Check::Unit::share) return fmt::format("{:.3g}%", value * 100);
  return unit == Check::Unit::count ? fmt::format("{:.0f}", value) : fmt::format("{:.3g}", value);
}

std::string rule_of(const Check& check) {
  return check.limit == 0 ? "none" : (check.is_least ? "at least " : "at most ") + in_unit(check.limit, check.unit);
}

template <class Item>
std::vector<std::string> keys_of(const Check& check, Index Finding::* place, const std::vector<Item>& items) {
  std::vector<std::string> keys;
  std::unordered_set<Index> seen{none};
  for (const Finding& finding : check.findings) {
    if (seen.insert(finding.*place).second) keys.push_back(items[finding.*place].key);
  }
  return keys;
}

std::string offenders(const Check& check, const Project& project) {
  constexpr std::size_t most_named = 4;
  if (!check.note.empty() || !check.fails()) return check.note;
  std::vector<std::string> names;
  std::unordered_set<std::uint64_t> seen;
  for (const Finding& finding : check.findings) {
    if (!seen.insert(finding.task == none ? finding.element : finding.task).second || names.size() == most_named)
      continue;
    if (finding.task == none) {
      names.push_back(project.elements[finding.element].name);
    } else {
      const Task& task = project.tasks[finding.task];
      names.push_back(task.id.empty() ? task.label() : task.id);
    }
  }
  return listed(names, seen.size());
}

Table checks_table(std::vector<Check> checks, const Project& project) {
  using namespace columns;
  return Rows(std::move(checks), "checks", "Health checks", "checks")
      .add("number", "#", integer, &Check::number)
      .add("name", "Check", text, &Check::name)
      .add("result", "Result", text,
           [](const Check& check) { return !check.value    ? "not_applicable"
                                           : check.fails() ? "fail"
                                                           : "pass"; })
      .add("value", "Value", number, &Check::value, programs)
      .add("limit", "Limit", number, &Check::limit, programs)
      .add("measure", "Found", text,
           [](const Check& check) { return check.value ? Cell{in_unit(*check.value, check.unit)} : Cell{}; })
      .add("rule", "Wanted", text, rule_of)
      .add(
          "count", "Findings", integer, [](const Check& check) { return check.findings.size(); }, sheets)
      .add("text", "Where", text, [&](const Check& check) { return offenders(check, project); })
      .add(
          "tasks", "Tasks", list, [&](const Check& check) { return keys_of(check, &Finding::task, project.tasks); },
          programs)
      .add(
          "elements", "Elements", list,
          [&](const Check& check) { return keys_of(check, &Finding::element, project.elements); }, programs)
      .table;
}

Table findings_table(const std::vector<Check>& checks, const Project& project) {
  struct Row {
    int number;
    std::string_view check;
    Finding finding;
  };
  std::vector<Row> rows;
  for (const bool failed : {true, false}) {
    for (const Check& check : checks) {
      if (check.fails() != failed) continue;
      for (const Finding& finding : check.findings) rows.push_back({check.number, check.name, finding});
    }
  }
  const auto field = [&](std::string Task::* of_task, std::string Element::* of_element) {
    return [&project, of_task, of_element](const Row& row) {
      return row.finding.task != none ? project.tasks[row.finding.task].*of_task
                                      : project.elements[row.finding.element].*of_element;
    };
  };
  return Rows(std::move(rows), "findings", "Findings", "findings")
      .add("number", "#", ColumnType::integer, &Row::number, Audience::sheets)
      .add("check", "Check", ColumnType::text, &Row::check)
      .add("key", "Key", ColumnType::text, field(&Task::key, &Element::key), Audience::programs)
      .add("id", "ID", ColumnType::text, field(&Task::id, &Element::key))
      .add("name", "Name", ColumnType::text, field(&Task::name, &Element::name))
      .add("text", "Finding", ColumnType::text, [](const Row& row) { return row.finding.text; })
      .table;
}

}  // namespace

std::size_t add_health_tables(Result& result, const Project& project, const Schedule& schedule,
                              const HealthOptions& options) {
  std::vector<Check> checks = health_checks(project, schedule, options);
  std::vector<std::string> failed;
  std::size_t applied = 0;
  for (const Check& check : checks) {
    if (check.value) ++applied;
    if (check.fails()) failed.emplace_back(check.name);
  }
  result.headlines.push_back({"Health", failed.empty()
                                            ? fmt::format("All {} checks pass", applied)
                                            : fmt::format("{} of {} checks fail{}: {}", failed.size(), applied,
                                                          failed.size() == 1 ? "s" : "", listed(failed))});
  Table findings = findings_table(checks, project);
  result.tables.push_back(checks_table(std::move(checks), project));
  result.tables.push_back(std::move(findings));
  return failed.size();
}

}  // namespace ifcplan
