#pragma once

#include <vector>

#include "engine/levelling/profile.hpp"

namespace ifcplan::levelling {

/// A task on one resource. It starts no earlier than `head`, and the project goes on for `tail` after it.
struct Claim {
  Tick head = 0;
  Tick length = 0;
  Tick tail = 0;
  Units units = 0;
};

/// A finish that no schedule of these claims can beat; `-never` if there are none.
Tick resource_bound(std::vector<Claim> claims, Units capacity);

}  // namespace ifcplan::levelling
