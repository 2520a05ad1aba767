#include "io/msproject/reader.hpp"

#include <algorithm>

#include "io/msproject/reading.hpp"
#include "io/planning/text_source.hpp"
#include "io/xml/decoding.hpp"

namespace ifcplan::msproject {
namespace {

WorkTime day_of(const Record& header) {
  const auto day = header.length("MinutesPerDay", seconds_per_minute);
  return day > WorkTime{} ? *day : WorkTime{8 * seconds_per_hour};
}

/// HonorConstraints is not read. It is on unless a user turns it off, yet MS Project writes 0 for it and other
/// programs write 1, so its value tells nothing.
Rules rules_of(const Record& header, WorkTime day) {
  Rules rules = Rules::ms_project();
  rules.critical_float = day.times(header.integer("CriticalSlackLimit").value_or(0));
  rules.open_ends_critical = header.flag("MultipleCriticalPaths").value_or(false);
  rules.from_finish = !header.flag("ScheduleFromStart").value_or(true) && header.has("FinishDate");
  if (!header.flag("SplitsInProgressTasks").value_or(true)) rules.out_of_sequence = OutOfSequence::progress_override;
  return rules;
}

void read_dates(const Record& header, Project& project) {
  if (project.rules.from_finish) project.finish_by = header.time("FinishDate");
  project.data_date = header.time("StatusDate");
  const bool has_progress =
      std::ranges::any_of(project.tasks, [](const Task& task) { return task.progress.actual_start.has_value(); });
  if (!project.data_date && has_progress) project.data_date = header.time("CurrentDate");

  Instant earliest = project.finish_by.value_or(far_future);
  for (const auto& task : project.tasks) earliest = std::min(earliest, task.stored.start.value_or(far_future));
  if (earliest == far_future) header.required("StartDate");
  project.start = header.time("StartDate").value_or(earliest);
}

}  // namespace

ProjectFile read_ms_project(const InputFile& input, const ReadOptions& options) {
  const auto source = std::make_shared<planning::TextSource>(input, xml::encoding_of(input.bytes(), options.encoding));
  ProjectFile file = open_text(source, Format::ms_project_xml);
  const std::string text = source->text();
  const xml::Document document(text, input.name());
  const ElementRecord header(document.root());

  Project& project = file.project;
  project.key = header.text("GUID");
  project.name = header.has("Title") ? header.text("Title") : header.text("Name");
  project.currency = header.text("CurrencyCode");
  Reading reading{document.root(), project, file.warnings, day_of(header)};
  project.rules = rules_of(header, reading.day);
  read_calendars(reading);
  read_tasks(reading);
  read_resources(reading);
  read_dates(header, project);
  validate(project);
  read_timing(reading);
  return file;
}

}  // namespace ifcplan::msproject
