#pragma once

#include <span>
#include <string>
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

  const Relations& relations_;
  step::Patch& patch_;
  PropertyWriter properties_;
};

}  // namespace ifcplan::ifc
