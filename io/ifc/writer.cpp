#include "io/ifc/writer.hpp"

#include "io/ifc/cost/costs.hpp"
#include "io/ifc/write/steps.hpp"

namespace ifcplan::ifc {

void patch_times(step::Patch& patch, const ProjectFile& file, const Outcome& outcome, const WriteOptions& options,
                 Diagnostics& warnings) {
  if (file.project.tasks.empty()) return;
  Writer writer(patch, file, outcome, options, warnings);
  write_task_times(writer);
  write_schedule_times(writer);
  write_resource_times(writer);
  write_own_sets(writer);
}

void write_back(const std::string& path, const ProjectFile& file, const Outcome& outcome, const WriteOptions& options,
                Diagnostics& warnings) {
  const Document& document = source_of(file).document;
  step::Patch patch(document.file());
  patch_times(patch, file, outcome, options, warnings);
  patch_costs(patch, file, outcome, warnings);
  document.save(patch, path);
}

}  // namespace ifcplan::ifc
