#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <iterator>
#include <set>

#include "engine/constraint_rule.hpp"
#include "io/sheet/draft.hpp"
#include "io/sheet/references.hpp"
#include "io/sheet/words.hpp"
#include "model/names.hpp"
#include "model/outline.hpp"

namespace ifcplan::sheet {
namespace {

std::vector<Link> links_in(const Draft& draft, const TaskFinder& finder, Index task, Index row, Field field) {
  const Project& project = draft.project;
  std::vector<Link> links;
  for (const TypedLink& typed : read_links(draft.sheet.text(row, field), finder)) {
    if (typed.task >= TaskFinder::several) draft.sheet.refuse(row, field, finder.complaint(typed.word));
    if (typed.task == task) draft.sheet.refuse(row, field, "the task is linked to itself");
    Link link{typed.task, task, typed.type, typed.lag.elapsed};
    if (field == Field::successors) std::swap(link.predecessor, link.successor);
    if (typed.lag.unit == TypedDuration::Unit::percent) {
      link.ratio = typed.lag.amount / 100;
    } else {
      const bool by_successor = project.rules.lag_calendar == LagCalendar::successor;
      link.lag = draft.length_on(project.tasks[by_successor ? link.successor : link.predecessor], typed.lag);
    }
    links.push_back(link);
  }
  return links;
}

/// A sheet with both columns lists most links twice. For a pair that both have, Predecessors counts.
void read_link_columns(const Draft& draft) {
  const TaskFinder finder(draft.project.tasks);
  std::vector<Link>& links = draft.project.links;
  draft.for_each_row([&](Index task, const Task&, Index row) {
    std::ranges::copy(links_in(draft, finder, task, row, Field::predecessors), std::back_inserter(links));
  });
  if (!draft.sheet.has(Field::successors)) return;
  std::set<std::pair<Index, Index>> listed;
  for (const Link& link : links) listed.emplace(link.predecessor, link.successor);
  draft.for_each_row([&](Index task, const Task&, Index row) {
    for (const Link& link : links_in(draft, finder, task, row, Field::successors)) {
      if (listed.contains({link.predecessor, link.successor})) continue;
      links.push_back(link);
      if (listed.empty()) continue;
      draft.warnings.warn("link_listed_once", "a link under Successors is not under Predecessors; it counts",
                          draft.sheet.place(row) + ": " + draft.project.tasks[link.successor].label());
    }
  });
}

/// Our own words, and those of MS Project and P6.
std::optional<ConstraintKind> constraint_named(const std::string& word) {
  static constexpr std::array<std::string_view, 11> other_names{"muststarton mso",
                                                                "startonorafter snet",
                                                                "startonorbefore snlt",
                                                                "mustfinishon mfo",
                                                                "finishonorafter fnet",
                                                                "finishonorbefore fnlt",
                                                                "",
                                                                "",
                                                                "alap",
                                                                "",
                                                                ""};
  for (std::size_t at = 0; at < other_names.size(); ++at) {
    const auto named = static_cast<ConstraintKind>(at);
    if (word == folded(phrase_of(named)) || is_one_of(word, other_names[at])) return named;
  }
  return {};
}

void add_constraint(const Draft& draft, Task& task, Index row, std::string_view text) {
  const Sheet& sheet = draft.sheet;
  const std::size_t digit = std::min(text.find_first_of("0123456789"), text.size());
  std::string word = folded(text.substr(0, digit));
  if (is_one_of(word, "assoonaspossible asap")) return;
  constexpr std::string_view advisory = "advisory";
  Constraint constraint{.advisory = word.starts_with(advisory)};
  if (constraint.advisory) word.erase(0, advisory.size());
  const auto named = constraint_named(word);
  if (!named) {
    sheet.refuse(row, Field::constraints, fmt::format("\"{}\" is not like \"start no earlier than 2027-03-01\"", text));
  }
  constraint.kind = *named;
  if (constraint.kind != ConstraintKind::as_late_as_possible) {
    const auto date = digit < text.size() ? sheet.time(row, Field::constraints, text.substr(digit))
                                          : sheet.time(row, Field::constraint_date);
    if (!date) sheet.refuse(row, Field::constraints, fmt::format("\"{}\" has no date", text));
    constraint.date =
        sheet.moment(*date, draft.calendar_of(task), on_start(*named) ? BareDate::day_start : BareDate::day_end);
  }
  task.constraints.push_back(constraint);
}

/// P6 prints a * after a constrained date, without the kind. A constraint that the row states accounts for it.
void read_starred_dates(const Draft& draft, Task& task, Index row) {
  if (!task.is_activity()) return;
  const auto is_unexplained = [&](Field field) {
    return draft.sheet.text(row, field).ends_with('*') &&
           std::ranges::none_of(task.constraints, [&](const Constraint& stated) {
             return on_start(stated.kind) == (field == Field::start);
           });
  };
  if (task.stored.start && is_unexplained(Field::start)) {
    task.constraints.push_back({ConstraintKind::start_no_earlier, *task.stored.start});
  }
  if (is_unexplained(Field::finish)) {
    draft.warnings.warn("finish_constraint_unknown",
                        "a * after a Finish marks a constraint of unknown kind, which is left out; state it in a "
                        "column Constraints",
                        draft.sheet.place(row) + ": " + task.label());
  }
}

void read_marks(const Sheet& sheet, Task& task, Index row) {
  for (const std::string_view mark : split(sheet.text(row, Field::marks), ",;")) {
    const std::string word = folded(mark);
    if (word == "manual" && task.stored.start && task.stored.finish) {
      task.held = Span{*task.stored.start, *task.stored.finish};
    } else if (word == "startmilestone" || word == "finishmilestone") {
      task.milestone = word == "startmilestone" ? MilestoneKind::start : MilestoneKind::finish;
    } else if (word == "wbssummary") {
      task.kind = TaskKind::wbs_summary;
    } else if (word != "freestart") {
      sheet.refuse(row, Field::marks,
                   fmt::format("\"{}\" is none of manual (with Start and Finish), free start, start milestone, finish "
                               "milestone and WBS summary",
                               mark));
    }
  }
}

/// The Start of a task that waits is a result, unless someone has typed over it.
std::optional<Instant> unlevelled_start(const Draft& draft, const Task& task, Index row) {
  const bool has_imported_delay = draft.sheet.length(row, Field::imported_delay).value_or(TypedDuration{}).amount != 0;
  if (task.levelling_delay.is_zero() && !has_imported_delay) return task.anchor;
  const WorkCalendar& calendar = draft.calendar_of(task);
  const auto early = draft.sheet.moment(row, Field::early_start, calendar, BareDate::day_start);
  if (!early || has_imported_delay || !draft.sheet.has(Field::resource_links)) return early;
  const WorkTime wait =
      task.elapsed ? WorkTime{(*task.anchor - *early).seconds} : calendar.work_between(*early, *task.anchor);
  return std::abs((wait - task.levelling_delay).seconds) < seconds_per_minute ? early : task.anchor;
}

/// A task that nothing leads to, not even through a summary, starts no earlier than the sheet says.
void anchor_open_starts(const Draft& draft) {
  std::vector<Task>& tasks = draft.project.tasks;
  std::vector<bool> is_led(tasks.size());
  for (const Link& link : draft.project.links) is_led[link.successor] = true;
  std::vector<std::optional<Instant>> starts(tasks.size());
  const Outline outline(tasks);
  for (const Index index : outline.order()) {
    Task& task = tasks[index];
    const Index row = draft.row_of[index];
    starts[index] = task.stored.start;
    if (task.parent != none) {
      is_led[index] = is_led[index] || is_led[task.parent];
      if (!starts[index]) starts[index] = starts[task.parent];
    }
    if (is_led[index] || !task.is_activity()) continue;
    if (folded(draft.sheet.text(row, Field::marks)).find("freestart") != std::string::npos) continue;
    task.anchor = starts[index];
    if (task.anchor) task.anchor = unlevelled_start(draft, task, row);
  }
}

}  // namespace

void read_logic(Draft& draft) {
  const Sheet& sheet = draft.sheet;
  read_link_columns(draft);
  draft.for_each_row([&](Index, Task& task, Index row) {
    for (const std::string_view text : split(sheet.text(row, Field::constraints), ";\n"))
      add_constraint(draft, task, row, text);
    read_starred_dates(draft, task, row);
    if (const auto date = sheet.moment(row, Field::deadline, draft.calendar_of(task), BareDate::day_end)) {
      task.constraints.push_back({ConstraintKind::deadline, *date});
    }
    if (const auto delay = sheet.length(row, Field::levelling_delay))
      task.levelling_delay = draft.length_on(task, *delay);
    read_marks(sheet, task, row);
  });
  anchor_open_starts(draft);
}

}  // namespace ifcplan::sheet
