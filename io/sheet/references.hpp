#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "calendar/time_text.hpp"
#include "model/task.hpp"

namespace ifcplan::sheet {

/// Finds tasks by what a sheet calls them. The tasks must outlive it, and keep their ids, keys and names.
class TaskFinder {
 public:
  static constexpr Index several = none - 1;

  explicit TaskFinder(const std::vector<Task>& tasks);

  /// By id, else key, else name; `{key}` is a key. Gives the task, `several` or `none`.
  [[nodiscard]] Index find(std::string_view word) const;
  [[nodiscard]] Index by_key(std::string_view key) const { return look_up(1, key); }
  /// Why `find` gave no one task.
  [[nodiscard]] std::string complaint(std::string_view word) const;
  /// What a list of predecessors calls the task: its id, unless that could be misread.
  [[nodiscard]] std::string reference(Index task) const;

 private:
  [[nodiscard]] Index look_up(std::size_t map, std::string_view word) const;

  const std::vector<Task>* tasks_;
  std::array<std::unordered_map<std::string_view, Index>, 3> maps_;
};

/// One entry of a list such as `12FS+2d, 14SS`.
struct TypedLink {
  std::string_view word;
  Index task = none;  // as TaskFinder::find gives it
  LinkType type = LinkType::finish_start;
  TypedDuration lag;
};

std::vector<TypedLink> read_links(std::string_view text, const TaskFinder& finder);

}  // namespace ifcplan::sheet
