#pragma once

#include "io/project_file.hpp"
#include "io/step/patch.hpp"

namespace ifcplan::ifc {

struct Reader;

/// The last step of reading: the currency, the resources' rates, quantities and actual costs, and the bill.
void read_costs(Reader& reader);

/// Adds to a patch of `file` the prices, quantities, overtime and actual costs in which the outcome's project differs
/// from it; and, if the outcome has costs, the computed values and the resources' series. All is matched by key.
void patch_costs(step::Patch& patch, const ProjectFile& file, const Outcome& outcome, Diagnostics& warnings);

}  // namespace ifcplan::ifc
