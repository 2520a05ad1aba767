#include "io/primavera/project_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "io/primavera/activity.hpp"
#include "io/primavera/codes.hpp"
#include "model/limits.hpp"
#include "model/outline.hpp"

namespace ifcplan::primavera {
namespace {

constexpr Field activity_calendar{"clndr_id", "CalendarObjectId"};

bool option(const ExportedProject& source, Field field, bool otherwise) {
  return source.options ? source.options->flag(field).value_or(otherwise) : otherwise;
}

bool ignores_other_projects(const ExportedProject& source) {
  return source.options && (source.options->text("sched_outer_depend_type") == "SD_None" ||
                            option(source, "IgnoreOtherProjectRelationships", false));
}

Rules rules_of(const ExportedProject& source) {
  static constexpr Code<CriticalRule> critical_rules[] = {
      {{"CT_TotFloat", "Critical Float"}, CriticalRule::total_float},
      {{"CT_DrivPath", "Longest Path"}, CriticalRule::longest_path}};
  static constexpr Code<FloatType> float_types[] = {
      {{"FT_FF", "Finish Float = Late Finish - Early Finish"}, FloatType::finish},
      {{"FT_SS", "Start Float = Late Start - Early Start"}, FloatType::start},
      {{"FT_Min", "Smallest of Start Float and Finish Float"}, FloatType::smallest}};
  Rules rules = Rules::primavera();
  rules.critical =
      source.fields->coded({"critical_path_type", "CriticalActivityPathType"}, critical_rules).value_or(rules.critical);
  rules.critical_float =
      source.fields->length({"critical_drtn_hr_cnt", "CriticalActivityFloatLimit"}).value_or(WorkTime{});
  if (!source.options) return rules;
  const Record& options = *source.options;
  rules.lag_calendar = options.coded({"sched_calendar_on_relationship_lag", "RelationshipLagCalendar"}, lag_calendars)
                           .value_or(rules.lag_calendar);
  rules.float_type =
      options.coded({"sched_float_type", "ComputeTotalFloatType"}, float_types).value_or(rules.float_type);
  rules.open_ends_critical = option(source, {"sched_open_critical_flag", "MakeOpenEndedActivitiesCritical"}, false);
  rules.lag_from_remaining_start =
      option(source, {"sched_lag_early_start_flag", "StartToStartLagCalculationType"}, true);
  // The third choice, actual dates, is retained logic that stops at completed work.
  const auto progress = options.text("OutOfSequenceScheduleType");
  if (option(source, "sched_progress_override", progress == "Progress Override")) {
    rules.out_of_sequence = OutOfSequence::progress_override;
  }
  rules.logic_through_complete = option(source, "sched_retained_logic", progress != "Actual Dates") ||
                                 rules.out_of_sequence == OutOfSequence::progress_override;
  return rules;
}

void read_dates(Reading& reading) {
  constexpr Field project_start{"plan_start_date", "PlannedStartDate"};
  const Record& fields = *reading.source.fields;
  auto& project = reading.project;
  project.data_date = fields.time({"last_recalc_date", "DataDate"});
  if (!project.data_date) fields.required(project_start);
  project.start = fields.has(project_start) ? *fields.time(project_start) : *project.data_date;
  project.finish_by = fields.time({"plan_end_date", "MustFinishByDate"});
}

/// What P6 works where a calendar states no week.
std::vector<DayRule> fallback_week() { return {DayRule::weekly({1, 2, 3, 4, 5}, {{8 * 3600, 16 * 3600}})}; }

void read_calendars(Reading& reading) {
  auto& project = reading.project;
  for (const auto& [fields, days] : reading.all.calendars) {
    Calendar calendar;
    calendar.key = reading.calendars.add(*fields, {"clndr_id", "ObjectId"}, count_of(project.calendars));
    calendar.rules.name = fields->prose({"clndr_name", "Name"});
    if (days.week) calendar.rules.working = planning::weekly_rules(*days.week);
    calendar.rules.exceptions = days.exceptions;
    const auto day = fields->length({"day_hr_cnt", "HoursPerDay"});
    if (day > WorkTime{}) calendar.day_length = day;
    if (fields->flag({"default_flag", "IsDefault"}).value_or(false)) project.calendar = count_of(project.calendars);
    project.calendars.push_back(std::move(calendar));
  }
  for (Index i = 0; i < count_of(project.calendars); ++i) {
    auto& calendar = project.calendars[i];
    calendar.base = reading.calendars[reading.all.calendars[i].fields->text({"base_clndr_id", "BaseCalendarObjectId"})];
    if (calendar.base == i) calendar.base = none;
    if (calendar.base != none || !calendar.rules.working.empty()) continue;
    calendar.rules.working = fallback_week();
    reading.warnings.warn("calendar_without_hours", "a calendar without hours works Monday to Friday, 08:00 to 16:00",
                          calendar.rules.name);
  }
  if (project.calendars.empty()) {
    project.calendars.push_back({.key = "default", .rules = {"Standard", fallback_week(), {}}, .day_length = {}});
    reading.warnings.warn("no_calendar", "the file has no calendar, so work is Monday to Friday, 08:00 to 16:00");
  }
  const Index own = reading.calendars[reading.source.fields->text({"clndr_id", "ActivityDefaultCalendarObjectId"})];
  if (own != none) project.calendar = own;
}

/// In P6's order. A node's id is its path of codes, as P6 shows it.
void read_wbs(Reading& reading) {
  std::vector<std::pair<double, const Record*>> nodes;
  for (const auto& node : reading.source.wbs)
    nodes.emplace_back(node->number({"seq_num", "SequenceNumber"}).value_or(0), node.get());
  std::ranges::stable_sort(nodes, {}, &decltype(nodes)::value_type::first);
  auto& tasks = reading.project.tasks;
  for (const auto& [place, node] : nodes) {
    Task summary;
    summary.key = fmt::format("wbs:{}", reading.wbs.add(*node, {"wbs_id", "ObjectId"}, count_of(tasks)));
    summary.id = node->prose({"wbs_short_name", "Code"});
    summary.name = node->prose({"wbs_name", "Name"});
    summary.kind = TaskKind::summary;
    tasks.push_back(std::move(summary));
  }
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    tasks[i].parent = reading.wbs[nodes[i].second->text({"parent_wbs_id", "ParentObjectId"})];
  }
  validate(reading.project);
  const auto separator = reading.source.fields->text({"name_sep_char", "WBSCodeSeparator"});
  const Outline outline(tasks);
  for (const Index i : outline.order()) {
    if (nodes[i].second->text("proj_node_flag") == "Y" || outline.depth(i) > limits::nesting) continue;
    const auto& above = tasks[i].parent == none ? reading.source.id : tasks[tasks[i].parent].id;
    tasks[i].id = fmt::format("{}{}{}", above, separator.empty() ? "." : separator, tasks[i].id);
  }
}

void read_activities(Reading& reading) {
  const bool uses_expected_finish =
      option(reading.source, {"sched_use_expect_end_flag", "UseExpectedFinishDates"}, true);
  auto& project = reading.project;
  project.tasks.reserve(project.tasks.size() + reading.source.activities.size());
  for (const auto& row : reading.source.activities) {
    reading.activities.add(*row, activity_key, count_of(project.tasks));
    Task task = read_activity(*row, uses_expected_finish, reading.warnings);
    task.parent = reading.wbs[row->text({"wbs_id", "WBSObjectId"})];
    task.calendar = reading.calendars[row->text(activity_calendar)];
    if (task.calendar == none && row->has(activity_calendar)) {
      reading.warnings.warn("calendar_missing", "an activity whose calendar is not in the file takes the project's",
                            task.label());
    }
    if (task.progress.status() == Status::in_progress && project.data_date &&
        row->time({"suspend_date", "SuspendDate"}) > project.data_date) {
      reading.warnings.warn("suspension_ahead", "a suspension after the data date holds back all the remaining work",
                            task.label());
    }
    if (task.stored.early_start && row->time({"restart_date", ""}) > task.stored.early_start) {
      reading.warnings.warn("levelled_in_p6", "P6's levelling of an activity is not kept; `level` works one out afresh",
                            task.label());
    }
    project.tasks.push_back(std::move(task));
  }
}

/// Brings the far end of a link into the project, when it is first met.
class Outsiders {
 public:
  explicit Outsiders(Reading& reading) : reading_(reading) {
    for (const auto& other : reading.all.projects) {
      if (&other == &reading.source) continue;
      for (const auto& row : other.activities)
        rows_.emplace(row->text(activity_key), std::pair{row.get(), other.is_stub});
    }
  }

  /// `none` if the file has no dates for it.
  Index place_of(std::string_view key) {
    if (const Index known = places_[key]; known != none) return known;
    const auto found = rows_.find(key);
    if (found == rows_.end()) return none;
    const auto [row, of_stub] = found->second;
    Diagnostics not_ours;
    Task task = read_activity(*row, false, not_ours);
    const auto& stored = task.stored;
    if (of_stub && (!stored.start || !stored.finish)) return none;
    task.external = true;
    task.calendar = reading_.calendars[row->text(activity_calendar)];
    task.calendar_use = CalendarUse::own;
    if (!task.is_activity()) return none;
    const Instant start = stored.early_start.value_or(stored.start.value_or(reading_.project.start));
    hold(task, {start, std::max(start, stored.finish.value_or(start))}, stored.late_finish);
    places_.add(key, count_of(reading_.project.tasks));
    reading_.project.tasks.push_back(std::move(task));
    return places_[key];
  }

 private:
  Reading& reading_;
  std::unordered_map<std::string_view, std::pair<const Record*, bool>> rows_;
  planning::Keys places_;
};

void read_links(Reading& reading) {
  Outsiders outsiders(reading);
  auto& project = reading.project;
  for (const auto& row : reading.all.links) {
    Link link;
    link.predecessor = reading.activities[row->text(link_predecessor)];
    link.successor = reading.activities[row->text(link_successor)];
    const Index own = std::min(link.predecessor, link.successor);
    if (own == none) continue;
    if (link.predecessor == none || link.successor == none) {
      if (ignores_other_projects(reading.source)) {
        reading.warnings.warn("external_link_ignored",
                              "a link to another project is ignored, as the project's options say",
                              project.tasks[own].label());
        continue;
      }
      Index& far_end = link.predecessor == none ? link.predecessor : link.successor;
      far_end = outsiders.place_of(row->text(link.predecessor == none ? link_predecessor : link_successor));
      if (far_end == none) {
        reading.warnings.warn("external_link_undated", "a link is left out, as the file has no dates for its other end",
                              project.tasks[own].label());
        continue;
      }
    }
    link.type = row->coded({"pred_type", "Type"}, link_types).value_or(LinkType::finish_start);
    link.lag = row->length({"lag_hr_cnt", "Lag"}).value_or(WorkTime{});
    project.links.push_back(link);
  }
}

/// On import P6 puts these dates in the place of links to projects that it does not have.
void read_external_dates(Reading& reading) {
  if (ignores_other_projects(reading.source)) return;
  auto& tasks = reading.project.tasks;
  std::vector<bool> follows_outsider(tasks.size()), leads_outsider(tasks.size());
  for (const auto& link : reading.project.links) {
    if (tasks[link.predecessor].external) follows_outsider[link.successor] = true;
    if (tasks[link.successor].external) leads_outsider[link.predecessor] = true;
  }
  for (const auto& row : reading.source.activities) {
    const Index task = reading.activities[row->text(activity_key)];
    const auto start = row->time({"external_early_start_date", "ExternalEarlyStartDate"});
    const auto finish = row->time({"external_late_end_date", "ExternalLateFinishDate"});
    if (start && !follows_outsider[task]) tasks[task].constraints.push_back({ConstraintKind::start_no_earlier, *start});
    if (finish && !leads_outsider[task]) tasks[task].constraints.push_back({ConstraintKind::deadline, *finish});
  }
}

}  // namespace

void hold(Task& external, Span early, std::optional<Instant> late_finish) {
  external.held = early;
  external.constraints.clear();
  if (late_finish) external.constraints.push_back({ConstraintKind::deadline, *late_finish});
}

Project read_project_of(const Export& all, const ExportedProject& source, Diagnostics& warnings) {
  Reading reading{all, source, warnings};
  auto& project = reading.project;
  project.key = source.key;
  project.name = source.name;
  project.currency = all.currency;
  project.rules = rules_of(source);
  read_dates(reading);
  read_calendars(reading);
  read_wbs(reading);
  read_activities(reading);
  read_links(reading);
  read_external_dates(reading);
  read_resources(reading);
  read_baselines(reading);
  validate(project);
  return std::move(project);
}

}  // namespace ifcplan::primavera
