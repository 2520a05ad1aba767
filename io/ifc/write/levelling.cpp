#include <fmt/format.h>

#include <algorithm>

#include "io/ifc/own_sets.hpp"
#include "io/ifc/write/steps.hpp"

// Ifcplan_Levelling is one set on the schedule, and not one on each task: so a tool that deletes a task leaves its
// resource links behind, and those that waited for it can wait for what it waited for.
namespace ifcplan::ifc {
namespace {

void add_entry(std::string& list, std::string_view first, char mark, std::string_view second) {
  list.append(list.empty() ? "" : "; ").append(first).append(1, mark).append(second);
}

/// The properties that hold something, with plain text as their values.
std::vector<Property> levelling_lists(const Project& project) {
  std::vector<Property> lists;
  for (const Resource& resource : project.resources) lists.push_back({resource.key});
  const auto end_text = [&](Index task, Index piece) {
    return piece == 0 ? project.tasks[task].key : fmt::format("{}@{}", project.tasks[task].key, piece + 1);
  };
  for (const ResourceLink& link : project.resource_links) {
    add_entry(lists[link.resource].value, end_text(link.predecessor, link.predecessor_piece), '>',
              end_text(link.successor, link.successor_piece));
  }
  Property starts{std::string(own::levelled_starts)};
  Property delays{std::string(own::imported_delays)};
  for (const Task& task : project.tasks) {
    if (task.levelled_start) add_entry(starts.value, task.key, '=', to_iso(*task.levelled_start));
    if (!task.levelling_delay.is_zero()) add_entry(delays.value, task.key, '=', hours_text(task.levelling_delay));
  }
  lists.insert(lists.end(), {std::move(starts), std::move(delays)});
  std::erase_if(lists, [](const Property& list) { return list.value.empty(); });
  return lists;
}

}  // namespace

std::vector<Property> levelling_changes(const Writer& writer) {
  const bool must_migrate = writer.source.has_format_1_delays;
  if (&writer.project == &writer.as_read && !must_migrate) return {};
  std::vector<Property> properties = levelling_lists(writer.project);
  const auto is_same = [](const Property& a, const Property& b) { return a.name == b.name && a.value == b.value; };
  const PropertySet set = find_set(writer.source.document.relations(), writer.source.settings_owner(), own::levelling);
  // Without the set, the allocations hold another tool's delays.
  if (!set && !must_migrate && std::ranges::equal(properties, levelling_lists(writer.as_read), is_same)) return {};

  for (Property& property : properties) property.value = step::typed("IFCTEXT", step::quote(property.value));
  for (const step::Value& member : set.members()) {
    std::string name = member.record()[single_value::name].text();
    if (std::ranges::count(properties, name, &Property::name) == 0) properties.push_back({std::move(name)});
  }
  return properties;
}

}  // namespace ifcplan::ifc
