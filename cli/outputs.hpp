#pragma once

#include <functional>
#include <string>
#include <vector>

#include "analysis/tables/result.hpp"
#include "cli/command.hpp"

namespace ifcplan::cli {

/// Throws UsageError for an unknown extension, and for an output that is one of `inputs` without --in-place.
void check_outputs(const Arguments& arguments, const std::vector<std::string>& inputs);
/// Throws UsageError for --into, --ifc-schema or --save-baseline without an IFC file to write. `file` is the operand.
void check_ifc_flags(const Arguments& arguments, const std::string& file);

/// Writes a project format or a run store to a path. Commands with no one project leave it empty.
using ProjectWriter = std::function<void(const std::string& path, Diagnostics& warnings)>;

/// Changes a copy of the result for .csv and .xlsx outputs.
using SheetMaker = std::function<void(Result& result)>;

/// Writes every output, then prints warnings and the summary or JSON. Gives `code`, unless --strict raises it.
ExitCode deliver(const Arguments& arguments, Result& result, const ProjectWriter& write_project, ExitCode code = done,
                 const SheetMaker& for_sheets = {});

}  // namespace ifcplan::cli
