#pragma once

#include <memory>
#include <optional>
#include <string>

#include "engine/schedule.hpp"
#include "io/files/input_file.hpp"
#include "model/overrides.hpp"

namespace ifcplan {

enum class Format : std::uint8_t { ifc, xer, p6_xml, ms_project_xml, sheet, psplib, study, run_store };

/// Empty text leaves a choice to the reader.
struct ReadOptions {
  std::string schedule;                     // which work schedule or P6 project
  std::string encoding;                     // of XER and CSV
  std::string calendar;                     // the IFC calendar of tasks that have none
  std::string day_part;                     // `hours`, `share` or `clock`: what PT12H is in an IFC duration
  std::string cost_schedule;                // which IFC cost schedule
  std::string date_order;                   // `dmy` or `mdy`, in sheets
  std::optional<Instant> start, data_date;  // of the command line, for a sheet that has none
  bool needs_tasks = true;
  bool reads_costs = false;     // the bill and the rates; they take time that dates do not need
  bool reads_elements = false;  // Project::elements
};

/// What a reader keeps so that its writer can patch the file. Each format derives its own.
struct Source {
  virtual ~Source() = default;
};

struct ProjectFile {
  std::string path;
  Format format = Format::ifc;
  Project project;
  Diagnostics warnings;
  std::shared_ptr<const Source> source;
};

/// Told from the content. Throws InputError for what we do not read.
Format detect_format(const InputFile& input);
/// Reads any format but a study or a run store. Each reader is `ProjectFile read_x(const InputFile&, const
/// ReadOptions&)`.
ProjectFile read_project(const InputFile& input, const ReadOptions& options);

struct CostReport;

/// What a command made of a file.
struct Outcome {
  /// The file's own project object if nothing changed it; otherwise match its items by key.
  const Project& project;
  const Schedule& schedule;
  const CostReport* costs = nullptr;
};

struct WriteOptions {
  Overrides overrides;        // the flags that changed the project
  bool edited = false;        // a scenario, an update or crashing changed more than overrides and levelling do
  std::string ifc_float;      // `work` or `elapsed`
  std::string ifc_schema;     // of a new file: `IFC4` or `IFC4X3`
  std::string into;           // a building model to add the schedule to
  std::string save_baseline;  // its name
};

/// Throws UsageError if the format that `path` names cannot be made from `file`.
void check_can_write(const std::string& path, const ProjectFile& file);
/// Whether writing to the file's own path would keep its format.
bool can_write_over(const ProjectFile& file);

/// Writes `.ifc`, `.ifczip`, `.xer` or `.xml`, by the extension of `path`. What the format cannot hold is warned of.
void write_project(const std::string& path, const ProjectFile& file, const Outcome& outcome,
                   const WriteOptions& options, Diagnostics& warnings);

/// In lower case, with the dot.
std::string extension_of(const std::string& path);

}  // namespace ifcplan
