#pragma once

#include "cli/command.hpp"
#include "cost/report.hpp"
#include "io/project_file.hpp"

namespace ifcplan::cli {

/// The flags that change a total: --basis, --rounding, --price-date and --condition.
Flags pricing_flags();
/// Those, and the flags of cash flow and earned value.
Flags cost_flags();

/// `options`, such as a study's, with what the command line gives in their place. `project` has the baselines that
/// --baseline can name.
CostOptions cost_options(const Arguments& arguments, const Project& project, CostOptions options = {});

/// `price`, with the file's name in its errors.
CostReport price_file(const ProjectFile& file, const Project& project, const Schedule& dates,
                      const CostOptions& options);

}  // namespace ifcplan::cli
