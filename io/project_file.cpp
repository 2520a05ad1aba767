#include "io/project_file.hpp"

#include "io/files/output_file.hpp"
#include "io/ifc/create/writer.hpp"
#include "io/ifc/reader.hpp"
#include "io/msproject/reader.hpp"
#include "io/msproject/writer.hpp"
#include "io/primavera/reader.hpp"
#include "io/primavera/xer_writer.hpp"
#include "io/psplib/reader.hpp"
#include "io/sheet/task_list.hpp"
#include "model/error.hpp"

namespace ifcplan {

ProjectFile read_project(const InputFile& input, const ReadOptions& options) {
  switch (detect_format(input)) {
    case Format::ifc:
      return read_ifc(input, options);

    case Format::xer:
      return primavera::read_xer(input, options);

    case Format::p6_xml:
      return primavera::read_p6_xml(input, options);

    case Format::ms_project_xml:
      return msproject::read_ms_project(input, options);

    case Format::sheet:
      return sheet::read_task_list(input, options);

    case Format::psplib:
      return read_psplib(input, options);

    case Format::study:
    case Format::run_store:
      break;
  }
  throw InputError(input.name() + ": a project file is needed here");
}

void write_project(const std::string& path, const ProjectFile& file, const Outcome& outcome,
                   const WriteOptions& options, Diagnostics& warnings) {
  if (extension_of(path).starts_with(".ifc")) return ifc::write_ifc(path, file, outcome, options, warnings);
  if (extension_of(path) == ".xml") return write_file(path, msproject::ms_project_xml(file, outcome, warnings));
  if (extension_of(path) == ".xer") {
    if (file.format != Format::xer) throw UsageError(path + ": .xer needs XER input; P6 also imports .xml");
    return write_file(path, primavera::patched_xer(file, outcome, warnings));
  }
  throw UsageError(path + ": this format cannot be written");
}

}  // namespace ifcplan
