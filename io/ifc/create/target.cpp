#include "io/ifc/create/target.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/ifc/create/keys.hpp"
#include "io/ifc/layouts.hpp"
#include "io/ifc/own_sets.hpp"
#include "io/ifc/reader.hpp"
#include "io/ifc/source.hpp"
#include "model/error.hpp"

namespace ifcplan::ifc::create {
namespace {

constexpr std::string_view skeleton = R"(ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('ViewDefinition [NotAssigned]'),'2;1');
FILE_NAME({name},{time},(''),(''),'ifcplan','ifcplan','');
FILE_SCHEMA(('{schema}'));
ENDSEC;
DATA;
#1=IFCPROJECT('{key}',$,{name},$,$,$,$,$,#2);
#2=IFCUNITASSIGNMENT((#3,#4,#5,#6,#7{currency_ref}));
#3=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
#4=IFCSIUNIT(*,.AREAUNIT.,$,.SQUARE_METRE.);
#5=IFCSIUNIT(*,.VOLUMEUNIT.,$,.CUBIC_METRE.);
#6=IFCSIUNIT(*,.MASSUNIT.,.KILO.,.GRAM.);
#7=IFCSIUNIT(*,.TIMEUNIT.,$,.SECOND.);
{currency}ENDSEC;
END-ISO-10303-21;
)";

ProjectFile without_schedule(const InputFile& input) {
  return {.path = input.name(), .source = std::make_shared<IfcSource>(input)};
}

/// Whether most of the schedule's tasks are in the project under the same name.
bool is_older_issue(const Project& project, const ProjectFile& held) {
  const std::vector<Index> old_of = recognise_tasks(project, held);
  std::size_t shared = 0;
  for (Index i = 0; i < old_of.size(); ++i) {
    if (old_of[i] != none && held.project.tasks[old_of[i]].name == project.tasks[i].name) ++shared;
  }
  return 2 * shared > held.project.tasks.size();
}

}  // namespace

ProjectFile new_model(const Project& project, std::string_view schema, const std::string& path) {
  const bool has_currency = !project.currency.empty();
  std::string text = fmt::format(
      skeleton, fmt::arg("name", step::quote(project.name.empty() ? "Project" : project.name)),
      fmt::arg("time", instant_literal(project.data_date.value_or(project.start))),
      fmt::arg("schema", schema == "IFC4X3" ? "IFC4X3_ADD2" : "IFC4"),
      fmt::arg("key", derived_key(schedule_key(project), "project", "")),
      fmt::arg("currency_ref", has_currency ? ",#8" : ""),
      fmt::arg("currency",
               has_currency ? fmt::format("#8=IFCMONETARYUNIT({});\n", step::quote(project.currency)) : ""));
  return without_schedule(InputFile(path, std::move(text)));
}

ProjectFile open_model(const Project& project, const std::string& path) {
  const InputFile input(path);
  if (detect_format(input) != Format::ifc) throw InputError(path + ": --into needs an IFC model");
  ProjectFile model = without_schedule(input);
  const Document& document = source_of(model).document;
  const auto read = [&](const std::string& key) { return read_ifc(input, {.schedule = key, .needs_tasks = false}); };

  // An export under a new name, or from another database, is still known by its tasks.
  std::vector<std::string> candidates;
  for (const step::Record& schedule : document.file().all("IFCWORKSCHEDULE")) {
    const std::string key = schedule[root::global_id].text();
    if (key == schedule_key(project)) return read(key);
    if (schedule[control_layout(schedule, document.is_2x3()).type].is("BASELINE")) continue;
    const bool is_imported =
        static_cast<bool>(find_set(document.relations(), schedule.id(), schedule_set().name)[own::source_key]);
    if (is_imported || schedule[root::name].text() == project.name) candidates.push_back(key);
  }
  for (const std::string& key : candidates) {
    if (ProjectFile held = read(key); is_older_issue(project, held)) return held;
  }
  return model;
}

}  // namespace ifcplan::ifc::create
