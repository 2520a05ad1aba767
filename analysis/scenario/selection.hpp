#pragma once

#include <string>
#include <vector>

#include "model/outline.hpp"
#include "model/project.hpp"

namespace ifcplan {

/// An id, a key or a name as a study gives it. `*` stands for anything.
struct Selector {
  std::string pattern;
  std::string place;  // `study.toml:12`

  [[nodiscard]] bool has_wildcard() const { return pattern.find('*') != std::string::npos; }
  /// Throws InputError, with the place.
  [[noreturn]] void refuse(const std::string& cause) const;
};

// Each gives at least one, in the project's order. Each throws InputError with the place: for a word that fits nothing,
// with the nearest name; for a word without a wildcard that fits several, with the candidates.

/// The tasks as named. A summary is not opened, and hides what is under it.
std::vector<Index> select_tasks(const Project& project, const Selector& selector);
/// The same with each summary replaced by the tasks and milestones under it.
std::vector<Index> select_leaves(const Project& project, const Selector& selector);
std::vector<Index> select_resources(const Project& project, const Selector& selector);
std::vector<Index> select_calendars(const Project& project, const Selector& selector);
std::vector<Index> select_items(const Project& project, const Selector& selector);

/// The one of `found`. Throws InputError if a wildcard gave more.
Index only_one(const std::vector<Index>& found, const Selector& selector);

}  // namespace ifcplan
