#include "io/project_file.hpp"

#include "io/ifc/reader.hpp"
#include "io/ifc/writer.hpp"
#include "model/error.hpp"

namespace ifcplan {

ProjectFile read_project(const InputFile& input, const ReadOptions& options) {
  (void)options;
  switch (detect_format(input)) {
    case Format::ifc:
      return read_ifc(input, options);

    case Format::xer:
      break;

    case Format::p6_xml:
      break;

    case Format::ms_project_xml:
      break;

    case Format::sheet:
      break;

    case Format::psplib:
      break;

    case Format::study:
    case Format::run_store:
      break;
  }
  throw InputError(input.name() + ": a project file is needed here");
}

void write_project(const std::string& path, const ProjectFile& file, const Outcome& outcome,
                   const WriteOptions& options, Diagnostics& warnings) {
  if (file.format == Format::ifc && extension_of(path).starts_with(".ifc")) {
    return ifc::write_back(path, file, outcome, options, warnings);
  }
  throw UsageError(path + ": this format cannot be written");
}

}  // namespace ifcplan
