#pragma once

#include <stdexcept>

namespace ifcplan {

/// Input that cannot be used (exit code 3). The message reads "file:line: cause", as far as the thrower knows them.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A command line that cannot be followed (exit code 2).
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An output that could not be written (exit code 4).
class OutputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace ifcplan
