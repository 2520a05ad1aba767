#include "io/msproject/patch.hpp"

#include <algorithm>

#include "io/msproject/writer.hpp"

namespace ifcplan::msproject {
namespace {

void patch_settings(Patch& patch) {
  Tags tags = changes(setting_tags(patch.before), setting_tags(patch.after));
  const Schedule& dates = patch.outcome.schedule;
  if (patch.after.rules.from_finish) {
    add(tags, {time_tag("StartDate", dates.start), time_tag("FinishDate", patch.after.finish_by)});
  } else if (std::ranges::any_of(patch.after.tasks, &Task::is_activity)) {
    tags.push_back(time_tag("FinishDate", dates.finish));
  }
  patch.editor.set(patch.root, project_order(), std::move(tags));
}

void patch_calendars(Patch& patch) {
  const planning::Keys before(patch.before.calendars);
  const planning::Keys after(patch.after.calendars);
  for (const auto& element : patch.root.child("Calendars").children("Calendar")) {
    const auto uid = element.text("UID");
    if (after[uid] == none || patch.before.calendars[before[uid]].rules == patch.after.calendars[after[uid]].rules)
      continue;
    patch.editor.set(element, calendar_order(), calendar_tags(patch.outcome, after[uid]));
  }
}

}  // namespace

Tags changes(const Tags& before, Tags after) {
  Tags changed;
  for (std::size_t i = 0; i < after.size(); ++i) {
    if (before[i] != after[i]) changed.push_back(std::move(after[i]));
  }
  return changed;
}

int last_uid(const std::vector<xml::Element>& elements) {
  int last = 0;
  for (const auto& element : elements) last = std::max(last, ElementRecord(element).integer("UID").value_or(0));
  return last;
}

Written patched_document(const std::string& text, const ProjectFile& file, const Outcome& outcome,
                         Diagnostics& warnings) {
  const xml::Document document(text, file.path);
  Patch patch{xml::Editor(document), document.root(), file.project, outcome, warnings};
  patch_settings(patch);
  patch_calendars(patch);
  patch_tasks(patch);
  patch_resources(patch);
  return {patch.editor.result(), std::move(patch.uids)};
}

}  // namespace ifcplan::msproject
