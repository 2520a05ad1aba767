#pragma once

#include <chrono>

#include "engine/levelling/level.hpp"

namespace ifcplan::cli {

/// While it lives, a terminal shows the search's progress, and Ctrl-C ends the search instead of the program.
class SearchWatch {
 public:
  explicit SearchWatch(LevellingOptions& options);
  ~SearchWatch();
  SearchWatch(const SearchWatch&) = delete;
  SearchWatch& operator=(const SearchWatch&) = delete;

 private:
  void show(const SearchProgress& progress);

  std::chrono::steady_clock::time_point last_shown_ = std::chrono::steady_clock::now();
  bool has_shown_ = false;
  void (*earlier_handler_)(int);
};

}  // namespace ifcplan::cli
