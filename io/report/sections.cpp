#include "io/report/sections.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "io/report/cell_text.hpp"
#include "model/names.hpp"

namespace ifcplan::report {
namespace {

struct Subject {
  std::string id;
  std::string title;
  std::vector<std::string_view> tables;  // patterns, in the order shown
};

std::vector<Subject> subjects() {
  return {
      {"scenarios", "Scenarios", {"scenarios", "scenario_*"}},
      {"schedule",
       "Schedule",
       {"tasks", "milestones", "stored_dates", "differences", "longest_path", "links", "project", "contents"}},
      {"resources", "Resources", {"levelling", "overloads", "peaks", "delays", "resource_links", "usage*"}},
      {"cost", "Cost", {"cost", "funding", "items", "cost_by_*", "resources", "cash_flow*", "impacts", "cost_notes"}},
      {"earned-value", "Earned value", {"earned_value", "earned_value*"}},
      {"checks", "Health checks", {"checks", "findings"}},
      {"risk", "Risk", {"risk", "risk*"}},
      {"crash", "Time and cost trade-off", {"best", "crash*", "curve"}},
  };
}

/// Before any progress and without a baseline, earned value only repeats the cost.
bool is_idle_earned_value(const Result& result, const Table& table) {
  const Table* whole = result.find("earned_value");
  if (!table.name.starts_with("earned_value") || whole == nullptr || whole->rows == 0) return false;
  return std::ranges::all_of(std::array{"pv", "ev", "ac"}, [&](std::string_view name) {
    const Cell cell = whole->column(name)->cell(0);
    return is_unknown(cell) || cell == Cell{Decimal{}};
  });
}

}  // namespace

std::vector<Section> sections_of(const Result& result) {
  std::vector<const Table*> left;
  for (const Table& table : result.tables) {
    const bool has_content = table.rows > 0 && !columns_for(table, Audience::sheets).empty();
    if (has_content && !is_idle_earned_value(result, table)) left.push_back(&table);
  }
  std::vector<Section> sections;
  for (const Subject& subject : subjects()) {
    Section section{subject.id, subject.title};
    for (const std::string_view pattern : subject.tables) {
      const auto fits = [&](const Table* table) { return fits_pattern(pattern, table->name); };
      std::ranges::copy_if(left, std::back_inserter(section.tables), fits);
      std::erase_if(left, fits);
    }
    if (!section.tables.empty()) sections.push_back(std::move(section));
  }
  for (const Table* table : left) sections.push_back({"table-" + table->name, table->title, {table}});

  const auto main = std::ranges::find_if(sections, [&](const Section& section) {
    return std::ranges::count(section.tables, result.main_table, &Table::name) > 0;
  });
  if (main != sections.end()) std::rotate(sections.begin(), main, main + 1);
  return sections;
}

std::string kind_of_report(const Result& result) {
  static const std::map<std::string_view, std::string_view> kinds{
      {"level", "Levelled schedule"},     {"cost", "Cost report"},
      {"run", "Comparison of scenarios"}, {"explain", "Explanation"},
      {"diff", "What changed"},           {"check", "Schedule health"},
      {"risk", "Risk analysis"},          {"crash", "Time and cost trade-off"},
      {"history", "Stored runs"}};
  if (const auto kind = kinds.find(result.command); kind != kinds.end()) return std::string(kind->second);
  return result.find("cost") != nullptr ? "Time and cost report" : "Schedule report";
}

}  // namespace ifcplan::report
