#pragma once

#include "io/ifc/cost/value_writer.hpp"
#include "io/ifc/source.hpp"

namespace ifcplan::ifc {

/// What the steps of patch_costs share.
struct CostWriting {
  step::Patch& patch;
  const IfcSource& source;
  const Project& as_read;
  const Outcome& outcome;
  Diagnostics& warnings;
  ValueWriter values{patch};
};

/// Rates, quantities, overtime and the series.
void write_resource_costs(CostWriting& writing);

}  // namespace ifcplan::ifc
