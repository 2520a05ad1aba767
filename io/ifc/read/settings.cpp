#include <fmt/format.h>

#include <algorithm>

#include "io/ifc/read/steps.hpp"

// What holds for the whole schedule: its stored options, its start and its data date.
namespace ifcplan::ifc {
namespace {

PropertySet find_work_control_set(const Reader& reader) {
  constexpr std::string_view name = "Pset_WorkControlCommon";
  if (PropertySet own = find_set(reader.relations, reader.source.schedule, name)) return own;
  for (const Edge& plan : reader.relations[Rel::aggregates].to(reader.source.schedule)) {
    if (PropertySet inherited = find_set(reader.relations, plan.relating, name)) return inherited;
  }
  return {};
}

/// Tools built on IfcOpenShell, and Open Planner Studio, count floats in working time, against the standard.
bool exporter_counts_work_time(const step::File& file) {
  const step::Record header = file.header("FILE_NAME");
  const auto text = [&](int position) {
    return header[position].is_string() ? header[position].text() : std::string();
  };
  const std::string system = text(6).empty() ? text(5) : text(6);
  return std::ranges::any_of(std::array{"Bonsai", "BlenderBIM", "IfcOpenShell", "Open Planner Studio"},
                             [&](const char* name) { return system.find(name) != std::string::npos; });
}

void name_stored_options(Reader& reader) {
  std::vector<std::string> options;
  for (const step::Value& member : reader.settings.members()) {
    const step::Record property = member.record();
    const std::string name = property[single_value::name].text();
    // The others are no options, or have a warning of their own.
    if (name != own::keep_dates && std::ranges::count(schedule_set().fields, name, &Field<Project>::name) == 0)
      continue;
    options.push_back(property[single_value::value].is_string()
                          ? fmt::format("{} {}", name, property[single_value::value].text())
                          : name);
  }
  if (options.empty()) return;
  reader.warnings.warn("stored_options", "options stored in the property set Ifcplan_Schedule apply",
                       fmt::format("{}", fmt::join(options, ", ")));
}

void lower_to(std::optional<Instant>& least, std::optional<Instant> time) {
  if (time && (!least || *time < *least)) least = time;
}

Instant start_without_task_dates(Reader& reader) {
  const step::Record schedule = reader.file.find(reader.source.schedule);
  std::optional<Instant> start = read_instant(schedule[control_layout(schedule, reader.times.is_2x3()).start]);
  for (const Index task : reader.with_progress) lower_to(start, reader.project.tasks[task].progress.actual_start);
  if (!start) start = try_instant(reader.file.header("FILE_NAME")[2]);
  if (!reader.members.empty()) {
    reader.warnings.warn(
        "start_assumed",
        schedule ? "no task has a start, so the project starts at the schedule's StartTime; --start sets another"
                 : "nothing gives a start, so the project starts when the file was saved; --start sets another",
        to_readable(start.value_or(Instant{})));
  }
  return start.value_or(Instant{});
}

}  // namespace

void check_format(const Reader& reader) {
  // Schedules share resources and calendars, so any one of them speaks for the file.
  const step::Records owners = reader.file.all({"IFCPROJECT", "IFCWORKPLAN", "IFCWORKSCHEDULE"});
  for (std::size_t i = 0; i < owners.size(); ++i) {
    const step::Value version = find_set(reader.relations, owners.id(i), schedule_set().name)[own::version];
    if (version.number() <= format_version) continue;
    version.fail(
        fmt::format("the Ifcplan properties have format {}, and this ifcplan reads up to {}; install a newer one",
                    *version.number(), format_version));
  }
}

void read_settings(Reader& reader) {
  reader.work_control = find_work_control_set(reader);
  reader.settings = find_set(reader.relations, reader.source.settings_owner(), schedule_set().name);
  schedule_set().read(reader.settings, reader.project, reader.warnings);
  name_stored_options(reader);

  Reading& reading = reader.source.reading;
  reading.format_version = reader.settings[own::version].number() > 1.0 ? format_version : 1;
  const step::Value floats = reader.settings[own::floats];
  if (floats && floats.text() != "work" && floats.text() != "elapsed") floats.fail("Floats must be work or elapsed");
  reading.floats_in_work_time = floats ? floats.text() == "work" : exporter_counts_work_time(reader.file);
  reading.keep_dates = reader.settings[own::keep_dates].boolean().value_or(false);
}

void read_start(Reader& reader) {
  std::optional<Instant> stored;
  std::optional<Instant> start;
  for (Index i = 0; i < reader.members.size(); ++i) {
    if (reader.project.tasks[i].external) continue;
    lower_to(stored, reader.project.tasks[i].stored.start);
    lower_to(start, reader.source.tasks[i].start);
  }
  const std::optional<Instant> original = read_instant(reader.settings[own::original_start]);
  if (original && stored == read_instant(reader.settings[own::written_start])) start = original;
  reader.project.start = start ? *start : start_without_task_dates(reader);
}

void read_data_date(Reader& reader) {
  std::optional<Instant>& own_date = reader.source.reading.status_time;
  const bool is_assumed = !own_date && !reader.with_progress.empty();
  for (const Index task : reader.with_progress) {
    const Progress& progress = reader.project.tasks[task].progress;
    if (is_assumed) own_date = std::max({own_date, progress.actual_start, progress.actual_finish});
  }

  const std::optional<Instant> stored = read_instant(reader.settings[own::data_date]);
  if (stored && own_date == read_instant(reader.settings[own::replaced_data_date])) {
    reader.project.data_date = stored;
    reader.warnings.warn("stored_data_date", "the data date stored in Ifcplan_Schedule applies", to_readable(*stored));
    return;
  }
  // The project that was written had progress, but no data date.
  if (!stored && own_date && own_date == read_instant(reader.settings[own::replaced_data_date])) return;
  reader.project.data_date = own_date;
  if (is_assumed && own_date) {
    reader.warnings.warn(
        "data_date_assumed",
        "no task has a StatusTime, so the data date is the latest actual date; --data-date sets another",
        to_readable(*own_date));
  }
}

}  // namespace ifcplan::ifc
