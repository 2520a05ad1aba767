#include "io/ifc/reader.hpp"

#include <fmt/format.h>

#include <future>

#include "base/parallel.hpp"
#include "io/ifc/cost/costs.hpp"
#include "io/ifc/read/open_planner_studio.hpp"
#include "io/ifc/read/steps.hpp"
#include "model/error.hpp"
#include "model/limits.hpp"

namespace ifcplan {
namespace {

void read_identity(ifc::Reader& reader) {
  const step::Record project = reader.file.find(reader.source.document.project());
  const step::Record schedule = reader.file.find(reader.source.schedule);
  reader.project.key = (schedule ? schedule : project)[ifc::root::global_id].text();
  reader.project.name = project[ifc::root::name].text();
  if (reader.project.name.empty()) reader.project.name = schedule[ifc::root::name].text();
}

/// Clearing memory for a large project takes as long as finding its tasks, so another thread does it meanwhile.
std::future<void> make_room(ifc::IfcSource& source, Project& project) {
  const step::File& file = source.document.file();
  const std::size_t tasks = file.count("IFCTASK");
  // With several schedules, most tasks may belong to the others.
  if (tasks < batch_size || tasks > limits::tasks || file.count("IFCWORKSCHEDULE") > 1) {
    return std::async(std::launch::deferred, [] {});
  }
  return std::async([&, tasks] {
    project.tasks.resize(tasks);
    source.tasks.resize(tasks);
    project.links.resize(file.count("IFCRELSEQUENCE"));
  });
}

}  // namespace

ProjectFile read_ifc(const InputFile& input, const ReadOptions& options) {
  const auto source = std::make_shared<ifc::IfcSource>(input);
  ProjectFile result{.path = input.name(), .format = Format::ifc, .source = source};
  source->options = options;
  std::future<void> room = make_room(*source, result.project);
  ifc::Reader reader(*source, options, result.project, result.warnings);

  check_format(reader);
  select_tasks(reader);
  read_identity(reader);
  read_settings(reader);
  read_calendars(reader);
  choose_reading(reader);
  room.get();
  read_tasks(reader);
  read_links(reader);
  read_constraints(reader);
  read_resources(reader);
  read_start(reader);
  derive_durations(reader);
  read_resource_dates(reader);
  complete_progress(reader);
  read_anchors(reader);
  ifc::open_planner_studio::amend(reader);
  read_data_date(reader);
  expand_recurring_tasks(reader);
  read_baselines(reader);
  read_expenses(reader);
  if (options.reads_elements) read_elements(reader);
  if (options.reads_costs) read_costs(reader);

  try {
    validate(result.project);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", input.name(), error.what()));
  }
  read_levelling(reader);
  return result;
}

}  // namespace ifcplan
