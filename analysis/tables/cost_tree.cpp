#include <fmt/core.h>

#include "analysis/tables/columns.hpp"
#include "analysis/tables/cost_tables.hpp"
#include "cost/explain.hpp"
#include "model/bill.hpp"
#include "model/error.hpp"
#include "model/names.hpp"

namespace ifcplan {
namespace {

struct Subject {
  bool is_item = false;
  Index index = none;
  std::string key, label;
};

/// The items and tasks that a word names: by id, else by key, else by name.
std::vector<Subject> subjects_called(const Project& project, std::string_view word) {
  std::vector<Subject> found;
  std::vector<std::string_view> known;
  const auto search = [&](const auto& list, bool is_item, auto field, bool is_key) {
    for (Index place = 0; place < count_of(list); ++place) {
      if (list[place].*field == word) found.push_back({is_item, place, list[place].key, list[place].label()});
      if (!is_key) known.emplace_back(list[place].*field);
    }
  };
  for (const auto& [of_item, of_task] : {std::pair(&CostItem::id, &Task::id), std::pair(&CostItem::key, &Task::key),
                                         std::pair(&CostItem::name, &Task::name)}) {
    if (project.bill) search(project.bill->items, true, of_item, of_task == &Task::key);
    search(project.tasks, false, of_task, of_task == &Task::key);
    if (!found.empty()) return found;
  }
  throw InputError(
      fmt::format(R"(there is no cost item or task "{}"; the nearest is "{}")", word, nearest(word, known)));
}

Subject subject_called(const Project& project, std::string_view word) {
  const std::vector<Subject> found = subjects_called(project, word);
  if (found.size() == 1) return found.front();
  constexpr std::size_t most_listed = 20;
  std::string message = fmt::format("\"{}\" names {} things; give one of their keys:", word, found.size());
  for (std::size_t place = 0; place < std::min(found.size(), most_listed); ++place) {
    const Subject& one = found[place];
    message += fmt::format("\n  {}  {} {}", one.key, one.is_item ? "cost item" : "task", one.label);
  }
  throw InputError(message);
}

}  // namespace

void add_cost_explanation(Result& result, const Project& project, const Schedule& schedule, const CostOptions& options,
                          std::string_view word) {
  using namespace columns;
  const Subject subject = subject_called(project, word);
  std::vector<CostLine> lines =
      (subject.is_item ? explain_item_cost : explain_task_cost)(project, schedule, options, subject.index);
  result.headlines = {{subject.is_item ? "Cost item" : "Task", subject.label},
                      {"Amount", money_text(lines.front().amount.value_or(Decimal()), project.currency)}};
  std::vector<int> depths;
  depths.reserve(lines.size());
  for (const CostLine& line : lines) depths.push_back(line.depth);
  Rows tree(std::move(lines), "cost_tree", "How the amount comes about", "cost_tree");
  tree.add("level", "Level", integer, &CostLine::depth, Audience::programs)
      .add("name", "What", text, &CostLine::text)
      .add("quantity", "Quantity", decimal, [](const CostLine& line) { return shown_figure(line.quantity); })
      .add("unit", "Unit", text, &CostLine::unit)
      .add("rate", "Rate", decimal, [](const CostLine& line) { return shown_figure(line.rate); })
      .add("amount", "Amount", money, &CostLine::amount);
  tree.table.depth = [depths = std::move(depths)](std::size_t row) { return depths[row]; };
  result.tables.push_back(std::move(tree.table));
  result.main_table = "cost_tree";
  result.terminal_tables = {"cost_tree"};
}

}  // namespace ifcplan
