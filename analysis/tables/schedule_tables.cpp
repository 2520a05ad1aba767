#include "analysis/tables/schedule_tables.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/explain/waits.hpp"
#include "analysis/phrases.hpp"
#include "analysis/tables/columns.hpp"
#include "calendar/time_text.hpp"
#include "model/names.hpp"
#include "model/outline.hpp"

namespace ifcplan {
namespace {

using namespace columns;

/// Builds a table whose rows are tasks.
class TaskTable {
 public:
  TaskTable(const Project& project, const Schedule& schedule, TaskRows rows, std::string name, std::string title)
      : table{std::move(name), std::move(title), rows->size()},
        project_(&project),
        schedule_(&schedule),
        rows_(std::move(rows)) {}

  /// `value` is a member of Task, or takes one.
  template <class Value>
  void fact(std::string name, std::string title, ColumnType type, Value value, Audience audience = sheets) {
    by_index(
        std::move(name), std::move(title), type,
        [project = project_, value](Index task) { return to_cell(std::invoke(value, project->tasks[task])); },
        audience);
  }
  /// Unknown for a task with no dates.
  template <class Value>
  void result(std::string name, std::string title, ColumnType type, Value TaskDates::* value,
              Audience audience = sheets) {
    by_index(
        std::move(name), std::move(title), type,
        [schedule = schedule_, value](Index task) {
          return schedule->tasks[task].dated || std::is_same_v<Value, bool> ? to_cell(schedule->tasks[task].*value)
                                                                            : Cell{};
        },
        audience);
  }
  /// In the days of the task's calendar, which is how planners think of durations and float.
  template <class Value>
  void in_days(std::string name, std::string title, Value TaskDates::* value, Audience audience) {
    by_index(
        std::move(name), std::move(title), number,
        [project = project_, schedule = schedule_, value](Index task) {
          const std::optional<WorkTime> length = schedule->tasks[task].*value;
          const WorkTime day = day_length(*project, *schedule->calendars, task);
          return length && schedule->tasks[task].dated && !day.is_zero() ? Cell{length->hours() / day.hours()} : Cell{};
        },
        audience);
  }
  void by_index(std::string name, std::string title, ColumnType type, std::function<Cell(Index)> value,
                Audience audience = sheets) {
    table.columns.push_back(
        {std::move(name), std::move(title), type, audience,
         [rows = rows_, value = std::move(value)](std::size_t row) { return value((*rows)[row]); }});
  }

  void add_names() {
    fact("key", "Key", text, &Task::key, programs);
    fact("id", "ID", text, &Task::id, everyone);
    fact("name", "Name", text, &Task::name, everyone);
  }
  void add_dates() {
    in_days("duration_days", "Days", &TaskDates::duration, everyone);
    result("start", "Start", ColumnType::time, &TaskDates::start, everyone);
    result("finish", "Finish", ColumnType::time, &TaskDates::finish, everyone);
    in_days("float_days", "Float (days)", &TaskDates::shown_float, everyone);
    in_days("total_float_days", of_logic("Total float", " (days)"), &TaskDates::total_float, sheets);
  }
  /// In a levelled plan, a title must not pass for that of the float or the path that people are shown.
  [[nodiscard]] std::string of_logic(const std::string& title, const std::string& unit = {}) const {
    return title + (schedule_->is_levelled ? " before levelling" : "") + unit;
  }

  Table table;

 private:
  const Project* project_;
  const Schedule* schedule_;
  TaskRows rows_;
};

TaskRows rows_of(const Project& project, const Outline& outline) {
  std::vector<Index> rows;
  rows.reserve(project.tasks.size());
  std::copy_if(outline.order().begin(), outline.order().end(), std::back_inserter(rows),
               [&](Index task) { return !project.tasks[task].external; });
  return std::make_shared<const std::vector<Index>>(std::move(rows));
}

Table project_table(const Project& project, const Schedule& schedule) {
  Table table{"project", "Project", 1, "project", true};
  table.add("name", "Name", text, [&](std::size_t) { return project.name; })
      .add("start", "Start", ColumnType::time, [&](std::size_t) { return schedule.start; })
      .add("finish", "Finish", ColumnType::time, [&](std::size_t) { return schedule.finish; })
      .add("data_date", "Data date", ColumnType::time, [&](std::size_t) { return project.data_date; })
      .add("finish_by", "Must finish by", ColumnType::time, [&](std::size_t) { return project.finish_by; });
  return table;
}

Table tasks_table(const Project& project, const Schedule& schedule) {
  const auto outline = std::make_shared<const Outline>(project.tasks);
  const TaskRows rows = rows_of(project, *outline);
  TaskTable tasks(project, schedule, rows, "tasks", "Tasks");
  tasks.add_names();
  tasks.fact(
      "parent", "Parent", text,
      [&](const Task& task) {
        return task.parent == none ? std::nullopt : std::optional(project.tasks[task.parent].key);
      },
      programs);
  tasks.by_index("outline_level", "Level", integer,
                 [outline](Index task) { return to_cell(outline->depth(task) + 1); });
  tasks.fact("kind", "Kind", text, [](const Task& task) { return name_of(task.kind); });
  tasks.by_index("status", "Status", text, [&](Index task) { return to_cell(name_of(schedule.tasks[task].status)); });
  tasks.by_index("calendar", "Calendar", text, [&](Index task) {
    return Cell{project.calendars[project.calendar_of(project.tasks[task])].rules.name};
  });
  tasks.fact("elapsed", "Elapsed", flag, &Task::elapsed);
  tasks.result("duration_hours", "Hours", number, &TaskDates::duration);
  tasks.add_dates();
  tasks.result("early_start", "Early start", ColumnType::time, &TaskDates::early_start);
  tasks.result("early_finish", "Early finish", ColumnType::time, &TaskDates::early_finish);
  tasks.result("late_start", "Late start", ColumnType::time, &TaskDates::late_start);
  tasks.result("late_finish", "Late finish", ColumnType::time, &TaskDates::late_finish);
  tasks.result("float_hours", "Float (h)", number, &TaskDates::shown_float);
  tasks.result("total_float_hours", tasks.of_logic("Total float", " (h)"), number, &TaskDates::total_float);
  tasks.result("free_float_hours", tasks.of_logic("Free float", " (h)"), number, &TaskDates::free_float);
  tasks.result("shown_critical", "Critical", flag, &TaskDates::shown_critical, everyone);
  tasks.result("drives_finish", "Drives the finish", flag, &TaskDates::drives_finish);
  tasks.result("critical", "Critical by logic", flag, &TaskDates::critical);
  tasks.result("on_longest_path", tasks.of_logic("Longest path"), flag, &TaskDates::on_longest_path);
  tasks.fact("stored_start", "Stored start", ColumnType::time, [](const Task& task) { return task.stored.start; });
  tasks.fact("stored_finish", "Stored finish", ColumnType::time, [](const Task& task) { return task.stored.finish; });
  tasks.table.json_path = "tasks";
  tasks.table.depth = [outline, rows](std::size_t row) { return static_cast<int>(outline->depth((*rows)[row])); };
  return std::move(tasks.table);
}

Table longest_path_table(const Project& project, const Schedule& schedule) {
  std::vector<Index> rows;
  for (Index task = 0; task < schedule.tasks.size(); ++task) {
    if (schedule.tasks[task].drives_finish) rows.push_back(task);
  }
  std::stable_sort(rows.begin(), rows.end(), [&](Index a, Index b) {
    const TaskDates& left = schedule.tasks[a];
    const TaskDates& right = schedule.tasks[b];
    return std::pair(left.resume, left.finish) < std::pair(right.resume, right.finish);
  });
  TaskTable path(project, schedule, std::make_shared<const std::vector<Index>>(std::move(rows)), "longest_path",
                 "Longest path");
  path.add_names();
  path.add_dates();
  return std::move(path.table);
}

/// For checking an import against the tool that the file came from. Other schedules' tasks and links do not count.
Table contents_table(const Project& project) {
  const auto is_own = [&](const Link& link) {
    return !project.tasks[link.predecessor].external && !project.tasks[link.successor].external;
  };
  Table table{"contents", "Contents", 1, "contents", true};
  table
      .add("tasks", "Tasks", integer,
           [&](std::size_t) { return std::ranges::count(project.tasks, false, &Task::external); })
      .add("links", "Links", integer,
           [&project, is_own](std::size_t) { return std::ranges::count_if(project.links, is_own); })
      .add("calendars", "Calendars", integer, [&](std::size_t) { return project.calendars.size(); })
      .add("assignments", "Assignments", integer, [&](std::size_t) { return project.assignments.size(); });
  return table;
}

/// `link` takes a row, and gives something with a predecessor and a successor.
template <class LinkOfRow>
void add_end_columns(Table& table, const Project& project, LinkOfRow link) {
  for (const bool is_first : {true, false}) {
    const std::string name = is_first ? "predecessor" : "successor";
    const std::string title = is_first ? "Predecessor" : "Successor";
    const auto task = [&project, link, is_first](std::size_t row) -> const Task& {
      return project.tasks[is_first ? link(row).predecessor : link(row).successor];
    };
    table.add(name, title + " key", text, [task](std::size_t row) { return task(row).key; }, programs);
    table.add(name + "_id", title, text,
              [task](std::size_t row) { return task(row).id.empty() ? task(row).name : task(row).id; });
  }
}

Table resource_links_table(const Project& project, const Schedule& schedule) {
  const auto link = [&](std::size_t row) -> const ResourceWait& { return schedule.resource_links[row]; };
  const auto resource = [&project, link](std::size_t row) -> const Resource& {
    return project.resources[link(row).resource];
  };
  Table table{"resource_links", "Resource links", schedule.resource_links.size(), "resource_links"};
  add_end_columns(table, project, link);
  table.add(
           "resource_key", "Resource key", text, [resource](std::size_t row) { return resource(row).key; }, programs)
      .add("resource", "Resource", text, [resource](std::size_t row) { return resource(row).label(); })
      .add("released", "Released", ColumnType::time, [link](std::size_t row) { return link(row).release; })
      .add("driving", "Driving", flag, [link](std::size_t row) { return link(row).is_driving; });
  return table;
}

Table links_table(const Project& project) {
  const auto link = [&](std::size_t row) -> const Link& { return project.links[row]; };
  Table table{"links", "Links", project.links.size(), "links"};
  add_end_columns(table, project, link);
  table.add("type", "Type", text, [link](std::size_t row) { return name_of(link(row).type); })
      .add("lag_hours", "Lag (h)", number,
           [link](std::size_t row) { return link(row).ratio ? std::nullopt : std::optional(link(row).lag); })
      .add("lag_ratio", "Lag (%)", ratio, [link](std::size_t row) { return link(row).ratio; })
      .add("lag_elapsed", "Elapsed lag", flag, [link](std::size_t row) { return link(row).elapsed; });
  return table;
}

std::string census(const Project& project, const Schedule& schedule) {
  std::size_t activities = 0;
  std::size_t critical = 0;
  std::size_t complete = 0;
  for (Index task = 0; task < project.tasks.size(); ++task) {
    if (project.tasks[task].is_summary() || project.tasks[task].external) continue;
    ++activities;
    critical += schedule.tasks[task].shown_critical ? 1 : 0;
    complete += schedule.tasks[task].status == Status::complete ? 1 : 0;
  }
  return fmt::format("{}, of which {} critical{}; {}", activities, critical,
                     complete > 0 ? fmt::format(" and {} complete", complete) : "",
                     counted(project.links.size(), "link"));
}

}  // namespace

TaskRows task_rows(const Project& project) { return rows_of(project, Outline(project.tasks)); }

Result schedule_result(const Project& project, const Schedule& schedule) {
  Result result{
      .title = project.name, .currency = project.currency, .main_table = "tasks", .warnings = schedule.warnings};
  result.headlines.push_back({"Finish", to_readable(schedule.finish)});
  result.headlines.push_back({"Start", to_readable(schedule.start)});
  if (project.data_date) result.headlines.push_back({"Data date", to_readable(*project.data_date)});
  result.headlines.push_back({"Tasks", census(project, schedule)});
  result.tables.push_back(project_table(project, schedule));
  result.tables.push_back(tasks_table(project, schedule));
  result.tables.push_back(longest_path_table(project, schedule));
  result.tables.push_back(links_table(project));
  result.tables.push_back(resource_links_table(project, schedule));
  result.tables.push_back(contents_table(project));
  if (schedule.is_levelled) add_levelling_columns(result, project, schedule);
  return result;
}

void add_levelling_columns(Result& result, const Project& project, const Schedule& schedule) {
  const TaskRows rows = task_rows(project);
  add_task_column(result, rows, "levelling_delay_hours", "Levelling delay (h)", number,
                  [&](Index task) { return schedule.tasks[task].levelling_delay; });
  add_task_column(result, rows, "delayed_by", "Waits for", list,
                  [&](Index task) { return awaited_resources(project, schedule, task); });
  add_task_column(result, rows, "levelled_float_hours", "Levelled float (h)", number,
                  [&](Index task) { return schedule.tasks[task].shown_float; });
}

}  // namespace ifcplan
