#pragma once

#include <string>
#include <vector>

#include "engine/schedule.hpp"
#include "io/sheet/draft.hpp"

// A levelled plan in a sheet. The column Resource links lists whom each task waits for: `F010[Crane], S020[Gang]`.
namespace ifcplan::sheet {

/// For each task. `resources` are what the sheet calls them; one that it leaves out has no name.
std::vector<std::string> resource_link_texts(const Project& project, const std::vector<std::string>& resources);

/// The last step of reading: it needs the whole project, with its progress.
void read_levelling(Draft& draft);

}  // namespace ifcplan::sheet
