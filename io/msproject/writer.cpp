#include "io/msproject/writer.hpp"

#include <set>

#include "calendar/time_text.hpp"
#include "io/msproject/reader.hpp"
#include "io/planning/read_back.hpp"
#include "io/planning/text_source.hpp"
#include "model/error.hpp"

namespace ifcplan::msproject {
namespace {

void warn_of_losses(const Project& project, Diagnostics& warnings) {
  std::set<std::pair<Index, Index>> linked;
  for (const auto& link : project.links) {
    if (linked.emplace(link.predecessor, link.successor).second) continue;
    warnings.warn("second_link",
                  "a second link between two tasks is written, though MS Project lets nobody add one by hand",
                  project.tasks[link.predecessor].label() + " -> " + project.tasks[link.successor].label());
  }
  if (project.finish_by && !project.rules.from_finish) {
    warnings.warn("finish_by_left_out",
                  "MS Project has no must-finish-by date, so it will count slack to the project's finish",
                  to_readable_end(*project.finish_by));
  }
  for (const Assignment& assignment : project.assignments) {
    if (assignment.pieces.empty()) continue;
    warnings.warn("pieces_left_out",
                  "a resource that is booked for part of a task is written for the whole of it, with the same work",
                  project.resources[assignment.resource].label() + " on " + project.tasks[assignment.task].label());
  }
  for (Index pool = 0; pool < project.resources.size(); ++pool) {
    const Index above = limiting_pool(project, pool);
    if (above == none) continue;
    warnings.warn("pool_limit_left_out", "in MS Project no resource limits others",
                  project.resources[above].label() + " over " + project.resources[pool].label());
  }
  if (project.bill)
    warnings.warn("bill_left_out",
                  "MS Project has no place for a bill of quantities; resources and fixed costs are written");
  for (const Element& element : project.elements) {
    if (element.tasks.empty()) continue;
    warnings.warn("elements_left_out", "MS Project has no place for links to building elements", element.name);
  }
}

void check(const Written& written, const Outcome& outcome, Diagnostics& warnings) {
  try {
    const Project project = read_ms_project(InputFile("the output", written.text), {.encoding = "UTF-8"}).project;
    planning::warn_of_differences(outcome, {"MS Project", project, schedule(project), written.uids}, warnings);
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
