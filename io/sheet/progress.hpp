#pragma once

#include <optional>
#include <vector>

#include "analysis/tables/table.hpp"
#include "io/project_file.hpp"

namespace ifcplan::sheet {

class Sheet;

/// The `progress` table: a row for each task, with what is known so far, for the site to fill in.
/// The project and the schedule must outlive it.
Table progress_table(const Project& project, const Schedule& schedule);

/// Applies a progress sheet by task key, else id. Empty cells and values that the project already has change nothing.
/// Throws InputError, with the row, and then leaves the project as it was.
void update_progress(const InputFile& input, const ReadOptions& options, Project& project, Diagnostics& warnings);

/// The same for rows that are already matched: `row_of` has one for each task, or none.
/// `given_date` is a data date that overrides the sheet's.
void apply_progress(const Sheet& sheet, const std::vector<Index>& row_of, std::optional<Instant> given_date,
                    Project& project, Diagnostics& warnings);

}  // namespace ifcplan::sheet
