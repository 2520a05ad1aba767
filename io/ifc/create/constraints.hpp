#pragma once

#include "io/ifc/create/amendment.hpp"

namespace ifcplan::ifc::create {

/// Adds, or takes away, the constraint that fixes an allocation's work.
void fix_work(Amendment& amendment, Id allocation, bool is_fixed);

}  // namespace ifcplan::ifc::create
