#include "cli/outputs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <set>

#include "cli/console.hpp"
#include "io/files/output_file.hpp"
#include "io/project_file.hpp"
#include "io/report/csv.hpp"
#include "io/report/html.hpp"
#include "io/report/json.hpp"
#include "io/report/workbook.hpp"
#include "model/error.hpp"

namespace ifcplan::cli {
namespace {

constexpr std::array project_extensions{".ifc", ".ifczip", ".xer", ".xml"};
constexpr std::array result_extensions{".html", ".xlsx", ".csv", ".json", ".db"};

template <class List>
bool has_extension(const std::string& path, const List& extensions) {
  return std::find(extensions.begin(), extensions.end(), extension_of(path)) != extensions.end();
}

const Table& chosen_table(const Arguments& arguments, const Result& result) {
  return result.get(arguments.has("--table") ? arguments.text("--table") : result.main_table);
}

void write_result(const std::string& path, const Arguments& arguments, const Result& result) {
  const std::string extension = extension_of(path);
  if (extension == ".xlsx") return write_workbook(result, path);
  OutputFile file(path);
  const auto out = [&](std::string_view bytes) { file.write(bytes); };
  if (extension == ".json") {
    write_json(result, out);
  } else if (extension == ".html") {
    write_html(result, out);
  } else if (extension == ".csv") {
    write_csv(chosen_table(arguments, result), out);
  } else {
    throw UsageError(path + ": this format cannot be written");
  }
  file.commit();
}

void print_result(const Arguments& arguments, const Result& result, const std::vector<std::string>& written) {
  if (arguments.has("--json")) {
    write_json(result, print);
  } else if (arguments.has("--table") && written.empty()) {
    print(table_text(chosen_table(arguments, result), terminal()));
  } else {
    std::string text = summary_text(result, terminal());
    for (const std::string& path : written)
      text += (&path == written.data() ? "\nWrote " : "Wrote ") + printable(path) + "\n";
    print(text);
  }
}

}  // namespace

void check_outputs(const Arguments& arguments, const std::vector<std::string>& inputs) {
  std::vector<std::string> read = inputs;
  if (arguments.has("--update")) read.push_back(arguments.text("--update"));
  for (const std::string& path : arguments.all("-o")) {
    if (!has_extension(path, project_extensions) && !has_extension(path, result_extensions)) {
      throw UsageError(fmt::format(
          "-o {}: the extension picks the format, and is one of .ifc .ifczip .xer .xml .html .xlsx .csv .json .db",
          path));
    }
    const bool may_replace = arguments.has("--in-place") && has_extension(path, project_extensions);
    for (const std::string& input : read) {
      std::error_code missing;
      if (!may_replace && std::filesystem::equivalent(path, input, missing)) {
        throw UsageError(fmt::format(
            "-o {} is an input; {}", path,
            has_extension(path, project_extensions) ? "give --in-place to write over it" : "choose another name"));
      }
    }
  }
}

void check_ifc_flags(const Arguments& arguments, const std::string& file) {
  std::vector<std::string> paths = arguments.all("-o");
  if (arguments.has("--into")) check_outputs(arguments, {arguments.text("--into")});
  if (arguments.has("--in-place")) paths.push_back(arguments.has("--into") ? arguments.text("--into") : file);
  const bool writes_ifc =
      std::ranges::any_of(paths, [](const std::string& path) { return extension_of(path).starts_with(".ifc"); });
  for (const char* flag : {"--into", "--ifc-schema", "--save-baseline"}) {
    if (!arguments.has(flag)) continue;
    if (arguments.text(flag).empty()) throw UsageError(fmt::format("{} needs a name", flag));
    if (!writes_ifc)
      throw UsageError(
          fmt::format("{} needs an IFC file to write: give -o out.ifc, or --in-place for an IFC model", flag));
  }
}

ExitCode deliver(const Arguments& arguments, Result& result, const ProjectWriter& write_project, ExitCode code,
                 const SheetMaker& for_sheets) {
  result.command = arguments.command;
  if (arguments.has("--table")) chosen_table(arguments, result);  // a wrong name stops us before anything is written

  std::vector<std::string> paths = arguments.all("-o");
  std::set<std::string> seen;
  std::erase_if(paths, [&](const std::string& path) { return !seen.insert(path).second; });
  // Projects go first, so that the warnings of writing them are in the reports.
  for (const std::string& path : paths) {
    if (!has_extension(path, project_extensions) && extension_of(path) != ".db") continue;
    if (!write_project) throw UsageError(fmt::format("-o {}: {} has no one project to write", path, arguments.command));
    if (has_extension(path, project_extensions)) write_project(path, result.warnings);
  }
  for (const std::string& path : paths) {
    if (!has_extension(path, result_extensions) || extension_of(path) == ".db") continue;
    Result shown = result;
    if (for_sheets && has_extension(path, std::array{".csv", ".xlsx"})) for_sheets(shown);
    write_result(path, arguments, shown);
  }
  // A run cannot be taken back, so it is stored only once all else is written.
  for (const std::string& path : paths) {
    if (extension_of(path) == ".db") write_project(path, result.warnings);
  }

  for (const Warning& warning : result.warnings.all()) print_error("warning: " + printable(warning.message()));
  print_result(arguments, result, paths);
  return code == done && arguments.has("--strict") && !result.warnings.all().empty() ? done_with_faults : code;
}

}  // namespace ifcplan::cli
