#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "model/cost_rates.hpp"

namespace ifcplan {

enum class ResourceKind : std::uint8_t { labour, equipment, crew, subcontract, material, product };

/// The units available from `from` until the next step.
struct CapacityStep {
  Instant from = long_ago;
  double units = 0;
  bool operator==(const CapacityStep&) const = default;
};

/// A pool that tasks draw on.
struct Resource {
  std::string key;
  std::string id;
  std::string name;
  ResourceKind kind = ResourceKind::labour;
  Index parent = none;
  /// Its capacity also limits the pools of its own kind under it. Otherwise it only groups them.
  bool limits_pools_below = false;
  Index calendar = none;
  /// In order of time; nothing is available before the first step. Empty means unlimited.
  std::vector<CapacityStep> capacity;
  std::vector<Rate> rates;
  Accrual accrual = Accrual::spread;
  std::string unit;  // of a material

  /// Materials and products cost money but never limit a schedule.
  [[nodiscard]] bool is_consumed() const { return kind == ResourceKind::material || kind == ResourceKind::product; }
  /// Its name, or whichever of id and key there is.
  [[nodiscard]] const std::string& label() const { return !name.empty() ? name : !id.empty() ? id : key; }
  bool operator==(const Resource&) const = default;
};

/// A stretch of a task in which an assignment works, in the task's working time from its start.
/// A crane for the last two days of ten has an offset of eight days and a length of two.
struct WorkPiece {
  WorkTime offset;
  WorkTime length;
  double units = 1;
  bool operator==(const WorkPiece&) const = default;
};

/// A task's use of a pool: IFC's allocation.
struct Assignment {
  std::string key;
  Index task = none;
  Index resource = none;
  Index calendar = none;  // none: the resource's
  double units = 1;       // held whenever the task works; with pieces, the most of any
  /// In order, and cut off where the task ends. Empty stands for the usual case: one piece that fills the task.
  std::vector<WorkPiece> pieces;
  /// The effort at the planned duration, overtime included. None means units x duration, or that of the pieces.
  std::optional<WorkTime> work;
  bool fixed_work = false;  // a change of units changes the duration, and a change of duration the units
  WorkTime overtime;
  std::optional<WorkTime> operating;  // of equipment, the part of its work that a rate named Operation is paid for
  std::optional<Decimal> quantity;    // of a material or product
  std::vector<Rate> rates;            // its own; they replace the resource's of the same kind and name
  std::optional<WorkTime> actual_work;
  std::vector<DatedAmount> actual_costs;
  std::optional<Decimal> stored_cost;  // as the file had it

  /// Its effort in a task of that duration.
  [[nodiscard]] WorkTime work_within(WorkTime duration) const;
  /// For a task that has become shorter: moves the pieces up, so that none is cut off if that can be avoided.
  void fit_pieces(WorkTime duration);
  bool operator==(const Assignment&) const = default;
};

/// The successor waits for the predecessor to release the resource. Levelling makes these.
struct ResourceLink {
  Index predecessor = none;
  Index successor = none;
  Index resource = none;
  /// Where a task holds the resource in several stretches, which of them is meant, counted from 0 in order of time.
  Index predecessor_piece = 0;
  Index successor_piece = 0;
  auto operator<=>(const ResourceLink&) const = default;
};

}  // namespace ifcplan
