#include <fmt/format.h>

#include <deque>
#include <unordered_map>

#include "engine/schedule.hpp"
#include "io/primavera/codes.hpp"
#include "io/primavera/project_reader.hpp"
#include "model/error.hpp"

namespace ifcplan::primavera {
namespace {

/// Each round carries the dates over one more crossing between projects, first forwards and then back.
constexpr int most_rounds = 500;

struct Member {
  const ExportedProject* source;
  Project project;
};

/// The project, then those that its links lead to, however indirectly.
std::deque<Member> linked_group(const Export& all, const ExportedProject& source, Project first) {
  std::unordered_map<std::string_view, const ExportedProject*> owners;
  for (const auto& project : all.projects) {
    if (project.is_stub || &project == &source) continue;
    for (const auto& row : project.activities) owners.emplace(row->text(activity_key), &project);
  }
  std::deque<Member> group;
  group.push_back({&source, std::move(first)});
  for (std::size_t i = 0; i < group.size(); ++i) {
    for (const auto& task : group[i].project.tasks) {
      const auto owner = task.external ? owners.find(task.key) : owners.end();
      if (owner == owners.end() || std::ranges::find(group, owner->second, &Member::source) != group.end()) continue;
      Diagnostics not_ours;
      group.push_back({owner->second, read_project_of(all, *owner->second, not_ours)});
    }
  }
  return group;
}

/// Schedules a project and gives its dates to the others' copies of its activities. Tells whether any changed.
bool hand_on_dates(const Project& project, std::deque<Member>& group) {
  const Schedule dates = schedule(project);
  const planning::Keys places(project.tasks);
  bool changed = false;
  for (auto& other : group) {
    for (auto& copy : other.project.tasks) {
      const Index place = copy.external ? places[copy.key] : none;
      if (place == none || project.tasks[place].external) continue;
      const auto before = std::pair{copy.held, copy.constraints};
      const auto& own = dates.tasks[place];
      const bool is_open = own.status != Status::complete;
      hold(copy, {own.early_start, own.early_finish}, is_open ? std::optional(own.late_finish) : std::nullopt);
      changed = changed || before != std::pair{copy.held, copy.constraints};
    }
  }
  return changed;
}

}  // namespace

Project read_with_linked_projects(const Export& all, const ExportedProject& source, Diagnostics& warnings) {
  auto group = linked_group(all, source, read_project_of(all, source, warnings));
  if (group.size() == 1) return std::move(group.front().project);
  for (int round = 0; round < most_rounds; ++round) {
    bool changed = false;
    for (const auto& member : group) changed = hand_on_dates(member.project, group) || changed;
    if (changed) continue;
    warnings.warn("linked_projects", "a linked project was scheduled too; changes made here do not move its activities",
                  group[1].source->id, group.size() - 1);
    return std::move(group.front().project);
  }
  throw InputError(
      fmt::format("{}: the links between projects {} and {} form a loop", all.file, source.id, group[1].source->id));
}

}  // namespace ifcplan::primavera
