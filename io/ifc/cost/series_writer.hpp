#pragma once

#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "io/ifc/property_sets.hpp"
#include "model/cost_rates.hpp"

namespace ifcplan::ifc {

struct SeriesEntry {
  Instant time;
  std::string values;  // STEP text without the brackets
};

struct Series {
  std::string name;
  std::vector<SeriesEntry> entries;
  Instant end;
};

/// Writes the series of Pset_ConstructionResource.
class SeriesWriter {
 public:
  SeriesWriter(const Relations& relations, step::Patch& patch)
      : relations_(relations), patch_(patch), properties_(relations, patch) {}

  /// Call it once for a resource. A series without entries is removed; one that the file already has is left alone.
  void put(Id resource, std::span<const Series> all);

 private:
  [[nodiscard]] bool is_ours(const PropertySet& set, const step::Record& series) const;
  std::string body_of(const Series& series, std::span<const Id> old_entries);
  Id add_series(const std::string& body);
  void remove_series(Id series);

  const Relations& relations_;
  step::Patch& patch_;
  PropertyWriter properties_;
  Id reference_ = 0;
  std::optional<std::unordered_map<Id, Id>> citations_;  // the relationship of each series that has one to itself
};

}  // namespace ifcplan::ifc
