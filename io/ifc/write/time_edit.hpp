#pragma once

#include <optional>
#include <string_view>

#include "io/ifc/write/steps.hpp"

namespace ifcplan::ifc {

inline constexpr std::string_view blank_task_time = "#0=IFCTASKTIME($,$,$,.WORKTIME.,$,$,$,$,$,$,$,$,$,$,$,$,$,$,$,$);";
inline constexpr std::string_view blank_event_time = "#0=IFCEVENTTIME($,$,$,$,$,$,$);";
inline constexpr std::string_view blank_resource_time = "#0=IFCRESOURCETIME($,$,$,$,$,$,$,$,$,$,$,$,$,$,$,$,$,$);";

/// Sets times in a record, but leaves a value that means the same already, however it is spelled.
/// Position zero is skipped. Except for IFC2X3, threads may use one each.
class TimeEdit {
 public:
  TimeEdit(Writer& writer, const step::Record& record) : writer_(writer), edit_(record) {}

  void instant(int position, Instant time);
  void length(int position, std::optional<WorkTime> length, const DurationUnits& units);
  void flag(int position, bool value);

  [[nodiscard]] const step::Edit& edit() const { return edit_; }

 private:
  Writer& writer_;
  step::Edit edit_;
};

/// Stores edited time records, which several owners may share and some may lack.
class TimeStore {
 public:
  explicit TimeStore(step::Patch& patch) : patch_(patch), uses_(patch.file().id_table()) {}

  /// Call this first, for every reference in the file.
  void count_use(Id time) { uses_.set(time, uses_.find(time).value_or(0) + 1); }
  [[nodiscard]] bool is_shared(Id time) const { return uses_.find(time) > 1U; }

  /// The record of this number; for zero, one parsed from `blank`, which is numbered #0.
  [[nodiscard]] step::Record open(Id time, std::string_view blank) const;
  /// `owner` refers to the record at `position`.
  void store(const step::Edit& edit, Id owner, int position);

 private:
  step::Patch& patch_;
  step::IdTable uses_;
};

}  // namespace ifcplan::ifc
