#pragma once

#include <optional>
#include <vector>

#include "io/ifc/relations.hpp"

namespace ifcplan::ifc {

/// The values at the end of a chain of IfcReference, starting from a cost item or a resource.
/// None if the chain names an attribute that we cannot follow.
std::optional<std::vector<step::Value>> follow_reference(const Relations& relations, const step::Record& reference,
                                                         Id owner);

}  // namespace ifcplan::ifc
