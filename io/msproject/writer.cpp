#include "io/msproject/writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "calendar/time_text.hpp"
#include "cost/price.hpp"
#include "io/msproject/reader.hpp"
#include "io/planning/text_source.hpp"
#include "io/planning/writing.hpp"
#include "model/error.hpp"

namespace ifcplan::msproject {
namespace {

void warn_of_losses(const Project& project, Diagnostics& warnings) {
  std::set<std::pair<Index, Index>> linked;
  for (const auto& link : project.links) {
    if (linked.emplace(link.predecessor, link.successor).second) continue;
    warnings.warn("second_link", "MS Project keeps one link for a pair of tasks, though P6 imports the second too",
                  project.tasks[link.predecessor].label() + " -> " + project.tasks[link.successor].label());
  }
  if (project.finish_by && !project.rules.from_finish) {
    warnings.warn("finish_by_left_out",
                  "MS Project has no must-finish-by date, so it will count slack to the project's finish",
                  to_readable(*project.finish_by));
  }
  if (project.bill)
    warnings.warn("bill_left_out",
                  "MS Project has no place for a bill of quantities; resources and fixed costs are written");
  if (!project.elements.empty()) {
    warnings.warn("elements_left_out", "MS Project has no place for links to building elements",
                  project.elements.front().name, project.elements.size());
  }
}

/// Reads the text back, as the nearest that we can come to opening it in MS Project.
void check(const Written& written, const Outcome& outcome, Diagnostics& warnings) {
  try {
    const Project project = read_ms_project(InputFile("the output", written.text), {.encoding = "UTF-8"}).project;
    const Schedule dates = schedule(project);
    planning::warn_of_moved_dates(outcome, written.uids, project, dates, "MS Project", warnings);
    if (outcome.project.assignments.empty()) return;
    const Decimal meant = planning::planned_costs(outcome).total;
    const Decimal got = total_cost(project, dates).tasks_total;
    if (got != meant)
      warnings.warn("cost_will_change", "MS Project will work out another total cost",
                    fmt::format("{}, not {}", got.fixed(), meant.fixed()));
  } catch (const InputError& error) {
    warnings.warn("dates_will_move", "by the rules of MS Project the file cannot be scheduled", error.what());
  }
}

}  // namespace

std::string ms_project_xml(const ProjectFile& file, const Outcome& outcome, Diagnostics& warnings) {
  warn_of_losses(outcome.project, warnings);
  if (file.format != Format::ms_project_xml) {
    Written written = new_document(outcome, warnings);
    check(written, outcome, warnings);
    return std::move(written.text);
  }
  const auto& source = dynamic_cast<const planning::TextSource&>(*file.source);
  const Written written = patched_document(source.text(), file, outcome, warnings);
  if (&outcome.project != &file.project) check(written, outcome, warnings);
  return encode(written.text, source.encoding, file.path);
}

}  // namespace ifcplan::msproject
