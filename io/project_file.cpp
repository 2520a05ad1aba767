#include "io/project_file.hpp"

#include "engine/own_delays.hpp"
#include "io/files/encoding.hpp"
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
#include "model/levelling.hpp"

namespace ifcplan {
namespace {

ProjectFile read_by_format(const InputFile& input, const ReadOptions& options) {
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

}  // namespace

ProjectFile read_project(const InputFile& input, const ReadOptions& options) {
  ProjectFile file = read_by_format(input, options);
  file.path = input.name();
  if (file.format == Format::xer || file.format == Format::p6_xml || file.format == Format::ms_project_xml) {
    file.project.shown_critical.rule = ShownCritical::Rule::as_its_tool;
  }
  // A project without a name takes its file's, which can be any bytes.
  for (std::string* text : {&file.project.name, &file.project.key}) {
    if (!is_utf8(*text)) *text = decode(*text, {"CP1252"}, input.name());
  }
  return file;
}

void check_can_write(const std::string& path, const ProjectFile& file) {
  if (extension_of(path) == ".xer" && file.format != Format::xer) {
    throw UsageError(path + ": .xer needs XER input; P6 also imports .xml");
  }
}

bool can_write_over(const ProjectFile& file) {
  const std::string extension = extension_of(file.path);
  return (file.format == Format::ifc && (extension == ".ifc" || extension == ".ifczip")) ||
         (file.format == Format::xer && extension == ".xer") ||
         (file.format == Format::ms_project_xml && extension == ".xml");
}

void write_project(const std::string& path, const ProjectFile& file, const Outcome& outcome,
                   const WriteOptions& options, Diagnostics& warnings) {
  check_can_write(path, file);
  const std::string extension = extension_of(path);
  if (extension.starts_with(".ifc")) return ifc::write_ifc(path, file, outcome, options, warnings);
  // P6 and MS Project have no resource links. A project that is as it was read stays the same object.
  std::optional<Project> delayed;
  if (outcome.schedule.is_levelled &&
      (&outcome.project != &file.project || levelled_order_of(file.project).delays.empty())) {
    delayed = with_order_as_delays(outcome.project, outcome.schedule);
  }
  const Outcome plain{delayed ? *delayed : outcome.project, outcome.schedule, outcome.costs};
  if (extension == ".xml") return write_file(path, msproject::ms_project_xml(file, plain, warnings));
  if (extension == ".xer") return write_file(path, primavera::patched_xer(file, plain, warnings));
  throw UsageError(path + ": this format cannot be written");
}

}  // namespace ifcplan
