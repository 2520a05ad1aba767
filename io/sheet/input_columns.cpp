#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "analysis/tables/schedule_tables.hpp"
#include "io/sheet/levelling_columns.hpp"
#include "io/sheet/references.hpp"
#include "io/sheet/settings.hpp"
#include "io/sheet/task_list.hpp"
#include "io/sheet/words.hpp"
#include "io/sheet/working_time.hpp"
#include "model/names.hpp"

namespace ifcplan::sheet {
namespace {

using Texts = std::vector<std::string>;  // one for each task

void append(std::string& list, std::string_view entry, std::string_view separator = ", ") {
  list.append(list.empty() ? "" : separator).append(entry);
}

/// Without the marks that part the entries of a list.
std::string plain_name(const Resource& resource) {
  std::string name = resource.label();
  std::erase_if(name, [](char letter) { return std::string_view(",;[]{}\n").find(letter) != std::string_view::npos; });
  return name;
}

/// A sheet knows a resource by its name alone, so namesakes are numbered. Those that no task draws on get no name.
Texts distinct_names(const Project& project) {
  Texts names(project.resources.size());
  std::set<std::string> taken;
  std::map<std::string, int> counts;
  std::vector<Index> used;
  for (const Assignment& assignment : project.assignments) {
    for (Index pool = assignment.resource; pool != none; pool = limiting_pool(project, pool)) used.push_back(pool);
  }
  for (const Index pool : used) {
    std::string& name = names[pool];
    if (!name.empty()) continue;
    const std::string full = plain_name(project.resources[pool]);
    const std::string plain(trimmed(full).empty() ? std::string_view("Resource") : trimmed(full));
    int& count = counts[lower_case(plain)];
    do {
      name = ++count == 1 ? plain : fmt::format("{} ({})", plain, count);
    } while (!taken.insert(lower_case(name)).second);
  }
  return names;
}

class InputColumns {
 public:
  InputColumns(Table& table, const Project& project, const Schedule& schedule)
      : table_(table),
        project_(project),
        schedule_(schedule),
        rows_(task_rows(project)),
        resource_names_(distinct_names(project)) {}

  void add_all() {
    if (rows_->empty()) return;
    add_texts("predecessors", "Predecessors", predecessors());
    add_resources();
    add_texts("constraints", "Constraints", constraints());
    add_progress();
    add_levelling();
    add("priority", "Priority", ColumnType::integer,
        [](const Task& task) { return task.priority == 0 ? Cell{} : to_cell(task.priority); });
    add_texts("marks", "Marks", marks());
    add("key", "Key", ColumnType::text, &Task::key);
    add_calendars();
    add_to_first_row("settings", "Settings", settings_text(project_));
  }

 private:
  /// Takes the place of a column of that name, unless only programs saw that one.
  void put(Column column) {
    std::vector<Column>& columns = table_.columns;
    std::erase_if(columns,
                  [&](const Column& old) { return old.name == column.name && old.audience == Audience::programs; });
    bool is_filled = false;
    for (std::size_t row = 0; row < table_.rows && !is_filled; ++row) {
      is_filled = !std::holds_alternative<std::monostate>(column.cell(row));
    }
    if (!is_filled) return;
    const auto old = std::ranges::find(columns, column.name, &Column::name);
    (old == columns.end() ? columns.emplace_back() : *old) = std::move(column);
  }

  template <class Value>
  void add(std::string name, std::string title, ColumnType type, Value value) {
    put({std::move(name), std::move(title), type, Audience::sheets,
         [rows = rows_, project = &project_, value](std::size_t row) {
           return to_cell(std::invoke(value, project->tasks[(*rows)[row]]));
         }});
  }

  void add_texts(std::string name, std::string title, Texts texts) {
    put({std::move(name), std::move(title), ColumnType::text, Audience::sheets,
         [rows = rows_, all = std::make_shared<const Texts>(std::move(texts))](std::size_t row) {
           const std::string& text = (*all)[(*rows)[row]];
           return text.empty() ? Cell{} : Cell{text};
         }});
  }

  void add_to_first_row(std::string name, std::string title, std::string text) {
    put({std::move(name), std::move(title), ColumnType::text, Audience::sheets,
         [text = std::move(text)](std::size_t row) { return row > 0 || text.empty() ? Cell{} : Cell{text}; }});
  }

  [[nodiscard]] WorkTime day_of(Index task) const {
    const Index calendar = project_.calendar_of(project_.tasks[task]);
    return project_.calendars[calendar].day_length.value_or(schedule_.calendars->at(calendar).usual().day);
  }

  [[nodiscard]] std::string lag_text(const Link& link) const {
    const char* elapsed = link.elapsed ? "e" : "";
    if (link.ratio) return fmt::format("{:+.12g}{}%", *link.ratio * 100, elapsed);
    if (link.lag.is_zero()) return {};
    const bool by_successor = project_.rules.lag_calendar == LagCalendar::successor;
    const std::int64_t day =
        link.elapsed ? seconds_per_day : day_of(by_successor ? link.successor : link.predecessor).seconds;
    if (day > 0 && link.lag.seconds % day == 0) return fmt::format("{:+}{}d", link.lag.seconds / day, elapsed);
    return fmt::format("{:+.10g}{}h", link.lag.hours(), elapsed);
  }

  [[nodiscard]] Texts predecessors() const {
    const TaskFinder finder(project_.tasks);
    Texts texts(project_.tasks.size());
    for (const Link& link : project_.links) {
      if (project_.tasks[link.predecessor].external) continue;
      const std::string lag = lag_text(link);
      const std::string tail =
          lag.empty() && link.type == LinkType::finish_start ? "" : std::string(name_of(link.type)) + lag;
      const std::string task = finder.reference(link.predecessor);
      const bool needs_blank = !tail.empty() && finder.find(task + tail) != none;
      append(texts[link.successor], fmt::format("{}{}{}", task, needs_blank ? " " : "", tail));
    }
    return texts;
  }

  [[nodiscard]] Texts constraints() const {
    Texts texts(project_.tasks.size());
    for (const Index task : *rows_) {
      std::vector<Constraint> all = project_.tasks[task].constraints;
      // The sheet has no row for a task of another schedule, so the date that it gives is kept in its place.
      const TaskDates& dates = schedule_.tasks[task];
      if (dates.driver.cause == Cause::link &&
          project_.tasks[project_.links[dates.driver.index].predecessor].external) {
        all.push_back({ConstraintKind::start_no_earlier, dates.early_start});
      }
      for (const Constraint& each : all) {
        const bool is_dated = each.kind != ConstraintKind::as_late_as_possible;
        append(texts[task],
               fmt::format("{}{}{}", each.advisory ? "advisory " : "", phrase_of(each.kind),
                           is_dated ? " " + to_iso(each.date) : ""),
               "; ");
      }
    }
    return texts;
  }

  [[nodiscard]] Texts marks() const {
    std::vector<bool> is_led(project_.tasks.size());
    for (const Link& link : project_.links) {
      if (!project_.tasks[link.predecessor].external) is_led[link.successor] = true;
    }
    Texts texts(project_.tasks.size());
    for (const Index index : *rows_) {
      const Task& task = project_.tasks[index];
      if (task.parent != none && is_led[task.parent]) is_led[index] = true;
      if (task.held) append(texts[index], "manual");
      if (task.is_activity() && !is_led[index] && !task.anchor) append(texts[index], "free start");
      if (task.kind == TaskKind::wbs_summary) append(texts[index], "WBS summary");
      if (task.milestone == MilestoneKind::start) append(texts[index], "start milestone");
      if (task.milestone == MilestoneKind::finish) append(texts[index], "finish milestone");
    }
    return texts;
  }

  void add_resources() {
    Texts uses(project_.tasks.size());
    for (const Assignment& assignment : project_.assignments) {
      const Resource& resource = project_.resources[assignment.resource];
      const std::string& name = resource_names_[assignment.resource];
      const auto number = [](double units) { return Decimal::from_double(units).abs().text(); };
      std::string& list = uses[assignment.task];
      if (resource.is_consumed()) {
        append(list, fmt::format("{}[{} {}]", name, assignment.quantity.value_or(Decimal()).abs().text(),
                                 resource.unit.empty() ? "units" : resource.unit));
      } else if (assignment.pieces.empty()) {
        append(list, assignment.units == 1 ? name : fmt::format("{}[{}]", name, number(assignment.units)));
      } else {
        for (const auto& [offset, length, units] : assignment.pieces) {
          append(list, fmt::format("{}[{} for {:.10g}h{}]", name, number(units), length.hours(),
                                   offset.is_zero() ? "" : fmt::format(" after {:.10g}h", offset.hours())));
        }
      }
    }
    add_texts("resources", "Resources", std::move(uses));
    std::string capacities;
    for (Index index = 0; index < resource_names_.size(); ++index) {
      const Resource& resource = project_.resources[index];
      const std::string& name = resource_names_[index];
      if (name.empty() || resource.is_consumed()) continue;
      if (resource.capacity.size() == 1) {
        append(capacities, fmt::format("{}[{}]", name, Decimal::from_double(resource.capacity[0].units).text()));
      }
      const Index above = limiting_pool(project_, index);
      if (above != none) append(capacities, fmt::format("{}[within {}]", name, resource_names_[above]));
    }
    add_to_first_row("capacities", "Capacities", capacities);
  }

  void add_levelling() {
    if (!schedule_.is_levelled) return;
    add_texts("resource_links", "Resource links", resource_link_texts(project_, resource_names_));
    put({"levelled_start", "Levelled start", ColumnType::time, Audience::sheets,
         [rows = rows_, &project = project_, &schedule = schedule_](std::size_t row) {
           // The sheet has no row for a task of another schedule, so a wait for one is kept as a date.
           const TaskDates& dates = schedule.tasks[(*rows)[row]];
           const bool waits_for_outsider =
               dates.delay_driver.cause == Cause::resource_link &&
               project.tasks[schedule.resource_links[dates.delay_driver.index].predecessor].external;
           return waits_for_outsider ? Cell{dates.start} : to_cell(project.tasks[(*rows)[row]].levelled_start);
         }});
    add("imported_delay_hours", "Imported delay (h)", ColumnType::number,
        [](const Task& task) { return task.levelling_delay.is_zero() ? Cell{} : to_cell(task.levelling_delay); });
  }

  void add_progress() {
    add("actual_start", "Actual start", ColumnType::time, [](const Task& task) { return task.progress.actual_start; });
    add("actual_finish", "Actual finish", ColumnType::time,
        [](const Task& task) { return task.progress.actual_finish; });
    add("percent_complete", "Percent complete", ColumnType::number, [](const Task& task) {
      const bool is_told = task.progress.completion && task.progress.status() == Status::in_progress;
      return is_told ? Cell{std::clamp(*task.progress.completion, 0.0, 1.0) * 100} : Cell{};
    });
    add("remaining_hours", "Remaining hours", ColumnType::number, [](const Task& task) {
      const Status status = task.progress.status();
      const bool is_told =
          status == Status::in_progress || (status == Status::not_started && task.remaining() != task.duration);
      return is_told ? to_cell(task.remaining()) : Cell{};
    });
    add("resume", "Resume", ColumnType::time, [](const Task& task) { return task.progress.resume; });
  }

  /// A task's calendar here is the time that it really works, with its resources' calendars worked in.
  void add_calendars() {
    constexpr int days_before = 31;
    constexpr int days_after = 366;
    Span covered{std::min(schedule_.start, project_.start),
                 std::max(schedule_.finish, project_.finish_by.value_or(long_ago))};
    for (const Index task : *rows_) {
      if (schedule_.tasks[task].dated) covered.start = std::min(covered.start, schedule_.tasks[task].late_start);
    }
    const Date first = std::max(first_date + 7, covered.start.date() - days_before);
    const Date last = std::min(last_date - 7, covered.finish.date() + days_after);

    std::map<std::pair<const WorkCalendar*, WorkTime>, std::string> names;
    std::set<std::string> taken;
    Texts calendars(project_.tasks.size());
    Texts hours(project_.tasks.size());
    for (const Index index : *rows_) {
      const Task& task = project_.tasks[index];
      const WorkCalendar& calendar =
          task.elapsed ? schedule_.calendars->at(project_.calendar_of(task)) : schedule_.calendars->of_task(index);
      const auto [entry, is_new] = names.try_emplace({&calendar, day_of(index)}, calendar.name());
      for (int count = 2; is_new && !taken.insert(entry->second).second; ++count) {
        entry->second = fmt::format("{} ({})", calendar.name(), count);
      }
      if (is_new) hours[index] = working_time_text(calendar, day_of(index), first, last);
      calendars[index] = entry->second;
    }
    add_texts("calendar", "Calendar", std::move(calendars));
    add_texts("working_time", "Working time", std::move(hours));
  }

  Table& table_;
  const Project& project_;
  const Schedule& schedule_;
  TaskRows rows_;
  Texts resource_names_;
};

}  // namespace

void add_input_columns(Table& tasks, const Project& project, const Schedule& schedule) {
  InputColumns(tasks, project, schedule).add_all();
}

}  // namespace ifcplan::sheet
