#pragma once

#include "cli/command.hpp"
#include "engine/levelling/level.hpp"

namespace ifcplan::cli {

/// --seed, --threads, --effort, --time-limit and --priority-first.
Flags search_flags();
LevellingOptions levelling_options(const Arguments& arguments);

}  // namespace ifcplan::cli
