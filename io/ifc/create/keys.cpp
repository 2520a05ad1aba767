#include "io/ifc/create/keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "io/ifc/entities.hpp"
#include "io/ifc/own_sets.hpp"
#include "io/ifc/source.hpp"
#include "io/ifc/write/steps.hpp"

namespace ifcplan::ifc::create {
namespace {

/// What a task is known by in the file that it came from.
struct Marks {
  std::string key, id, name;

  /// MS Project and many sheets number their rows afresh, so such an id says little.
  [[nodiscard]] bool has_code() const { return id.find_first_not_of("0123456789") != std::string::npos; }
};

/// Text that is equal for the same task, or empty. The surest come first.
constexpr std::array<std::string (*)(const Marks&), 6> signatures{
    [](const Marks& task) { return task.key + '\n' + task.name; },
    [](const Marks& task) { return task.has_code() ? task.key + '\n' + task.id : ""; },
    [](const Marks& task) { return task.id.empty() ? "" : task.id + '\n' + task.name; },
    [](const Marks& task) { return task.has_code() ? task.id : ""; },
    [](const Marks& task) { return task.name; },
    [](const Marks& task) { return task.has_code() ? "" : task.key; }};

/// The unpaired tasks by signature; `none` for one that several have.
std::unordered_map<std::string, Index> by_signature(const std::vector<Marks>& tasks, const std::vector<Index>& partners,
                                                    std::string (*signature)(const Marks&)) {
  std::unordered_map<std::string, Index> places;
  for (Index i = 0; i < tasks.size(); ++i) {
    if (partners[i] != none) continue;
    if (const auto [entry, is_new] = places.try_emplace(signature(tasks[i]), i); !is_new) entry->second = none;
  }
  places.erase("");
  return places;
}

/// Hands out GlobalIds that nothing of a plan in the file has yet.
class FreshKeys {
 public:
  FreshKeys(const step::File& file, std::string schedule) : schedule_(std::move(schedule)) {
    for (const step::Records& records :
         {file.all(process_types), file.all(resource_types), file.all({"IFCWORKCALENDAR", "IFCWORKSCHEDULE"})}) {
      for (const step::Record& record : records) taken_.insert(record[root::global_id].text());
    }
  }

  std::string take(std::string_view kind, const std::string& key) {
    std::string fresh = is_global_id(key) ? key : derived_key(schedule_, kind, key);
    while (!taken_.insert(fresh).second) fresh = derived_key(schedule_, kind, fresh);
    return fresh;
  }

  /// Keeps the keys that `old` has, as they are or as they were derived, and replaces the others.
  template <class Item>
  void adopt(std::string_view kind, std::vector<Item>& items, const std::vector<Item>& old, bool is_imported) {
    std::unordered_set<std::string> unclaimed;
    for (const Item& item : old) {
      if (!is_imported || is_global_id(item.key)) unclaimed.insert(item.key);
    }
    for (Item& item : items) {
      if (unclaimed.erase(item.key) > 0) continue;
      std::string derived = derived_key(schedule_, kind, item.key);
      item.key = unclaimed.erase(derived) > 0 ? std::move(derived) : take(kind, item.key);
    }
  }

 private:
  std::string schedule_;
  std::unordered_set<std::string> taken_;
};

/// The occurrences of a recurring task have no records. Once one differs from the rest, all need their own.
void part_from_changed_series(const Project& project, const ProjectFile& held, std::vector<Index>& old_of) {
  const std::vector<Task>& old = held.project.tasks;
  const auto is_occurrence = [&](Index i) { return i != none && source_of(held).tasks[i].record == 0; };
  std::vector<int> missing(old.size());  // of each series, how many occurrences are not as they were
  for (Index i = 0; i < old.size(); ++i) {
    if (is_occurrence(i)) ++missing[old[i].parent];
  }
  const auto inputs = [](const Task& task) {
    return std::tie(task.duration, task.progress, task.constraints, task.calendar, task.priority);
  };
  for (Index i = 0; i < old_of.size(); ++i) {
    if (is_occurrence(old_of[i]) && inputs(old[old_of[i]]) == inputs(project.tasks[i]))
      --missing[old[old_of[i]].parent];
  }
  const auto mark = [&](Index task) {
    if (is_occurrence(old_of[task])) missing[old[old_of[task]].parent] = static_cast<int>(old.size());
  };
  for (const Link& link : project.links) {
    mark(link.predecessor);
    mark(link.successor);
  }
  const std::vector<Index> before = match_by_key(project.assignments, held.project.assignments);
  for (Index i = 0; i < before.size(); ++i) {
    const Assignment& assignment = project.assignments[i];
    if (before[i] == none || held.project.assignments[before[i]].units != assignment.units) mark(assignment.task);
  }
  for (Index& place : old_of) {
    if (is_occurrence(place) && missing[old[place].parent] != 0) place = none;
  }
}

}  // namespace

bool is_global_id(std::string_view key) {
  constexpr std::size_t size = 22;
  return key.size() == size && key[0] >= '0' && key[0] <= '3' &&
         key.find_first_not_of(step::global_id_digits) == std::string_view::npos;
}

std::string derived_key(std::string_view schedule, std::string_view kind, std::string_view key) {
  const std::string quoted = step::global_id(fmt::format("{}\n{}\n{}", schedule, kind, key));
  return quoted.substr(1, quoted.size() - 2);
}

std::string schedule_key(const Project& project) {
  return is_global_id(project.key) ? project.key : derived_key(project.name, "schedule", project.key);
}

std::vector<Index> recognise_tasks(const Project& project, const ProjectFile& held) {
  const IfcSource& source = source_of(held);
  std::vector<Marks> theirs;
  for (Index i = 0; i < held.project.tasks.size(); ++i) {
    const Task& task = held.project.tasks[i];
    const step::Value key =
        find_set(source.document.relations(), source.tasks[i].record, task_set().name)[own::source_key];
    theirs.push_back({key ? key.text() : task.key, task.id, task.name});
  }
  std::vector<Marks> ours;
  ours.reserve(project.tasks.size());
  for (const Task& task : project.tasks) ours.push_back({task.key, task.id, task.name});

  std::vector<Index> old_of = match_by_key(project.tasks, held.project.tasks);
  std::vector<Index> new_of = match_by_key(held.project.tasks, project.tasks);
  for (const auto signature : signatures) {
    const auto candidates = by_signature(theirs, new_of, signature);
    if (candidates.empty()) continue;
    for (const auto& [text, i] : by_signature(ours, old_of, signature)) {
      const auto found = candidates.find(text);
      if (i == none || found == candidates.end() || found->second == none) continue;
      old_of[i] = found->second;
      new_of[found->second] = i;
    }
  }
  return old_of;
}

void adopt_keys(Project& project, const ProjectFile& held, bool is_imported) {
  const IfcSource& source = source_of(held);
  const Project& old = held.project;
  if (is_imported) project.key = source.schedule != 0 ? old.key : schedule_key(project);
  FreshKeys keys(source.document.file(), project.key);

  std::vector<Index> old_of = is_imported ? recognise_tasks(project, held) : match_by_key(project.tasks, old.tasks);
  part_from_changed_series(project, held, old_of);
  std::unordered_map<std::string, std::string> renamed;
  for (Index i = 0; i < project.tasks.size(); ++i) {
    std::string& key = project.tasks[i].key;
    std::string adopted = old_of[i] == none ? keys.take("task", key) : old.tasks[old_of[i]].key;
    if (adopted != key) renamed.emplace(std::exchange(key, adopted), adopted);
  }
  for (Baseline& baseline : project.baselines) {
    for (BaselineTask& task : baseline.tasks) {
      if (const auto found = renamed.find(task.key); found != renamed.end()) task.key = found->second;
    }
  }
  keys.adopt("calendar", project.calendars, old.calendars, is_imported);
  keys.adopt("resource", project.resources, old.resources, is_imported);
  keys.adopt("allocation", project.assignments, old.assignments, is_imported);
}

}  // namespace ifcplan::ifc::create
