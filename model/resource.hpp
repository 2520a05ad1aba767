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
  Index parent = none;  // only groups resources
  Index calendar = none;
  /// In order of time; nothing is available before the first step. Empty means unlimited.
  std::vector<CapacityStep> capacity;
  std::vector<Rate> rates;
  Accrual accrual = Accrual::spread;
  std::string unit;  // of a material

  /// Materials and products cost money but never limit a schedule.
  [[nodiscard]] bool is_consumed() const { return kind == ResourceKind::material || kind == ResourceKind::product; }
  bool operator==(const Resource&) const = default;
};

/// A task's use of a pool: IFC's allocation.
struct Assignment {
  std::string key;
  Index task = none;
  Index resource = none;
  Index calendar = none;  // none: the resource's
  double units = 1;       // held whenever the task works
  /// The effort at the planned duration, overtime included. None means units x duration.
  std::optional<WorkTime> work;
  bool fixed_work = false;  // a change of units changes the duration, and a change of duration the units
  WorkTime overtime;
  std::optional<WorkTime> operating;  // of equipment, the part of its work that a rate named Operation is paid for
  std::optional<Decimal> quantity;    // of a material or product
  std::vector<Rate> rates;            // its own; they replace the resource's of the same kind and name
  std::optional<WorkTime> actual_work;
  std::vector<DatedAmount> actual_costs;
  std::optional<Decimal> stored_cost;  // as the file had it
  bool operator==(const Assignment&) const = default;
};

}  // namespace ifcplan
