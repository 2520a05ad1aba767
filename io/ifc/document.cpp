#include "io/ifc/document.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "io/files/output_file.hpp"
#include "io/files/zip.hpp"
#include "io/project_file.hpp"
#include "model/error.hpp"

namespace ifcplan::ifc {
namespace {

std::string model_entry(const InputFile& archive) {
  std::vector<std::string> models = zip_entries(archive);
  std::erase_if(models,
                [](const std::string& name) { return extension_of(name) != ".ifc" || name.starts_with("__MACOSX/"); });
  if (models.empty()) throw InputError(fmt::format("{}: the archive holds no .ifc file", archive.name()));
  if (models.size() > 1) {
    throw InputError(fmt::format("{}: the archive holds several models ({}); unpack the one to schedule",
                                 archive.name(), fmt::join(models, ", ")));
  }
  return models.front();
}

}  // namespace

Document::Document(const InputFile& input)
    : text_(unpack(input)), file_(text_.bytes(), text_.name()), relations_(file_), times_(file_) {
  if (!file_.schema().empty() && !file_.schema().starts_with("IFC")) {
    throw InputError(fmt::format("{}: this is a STEP file of the schema {}, not IFC", file_.name(), file_.schema()));
  }
}

InputFile Document::unpack(const InputFile& input) {
  InputFile text = input;
  if (is_zip(input.bytes())) {
    archive_ = input;
    entry_ = model_entry(input);
    text = InputFile(input.name(), read_zip_entry(input, entry_));
  }
  encoding_ = marked_encoding(text.bytes());
  return encoding_.is_wide() ? InputFile(text.name(), decode(text.bytes(), encoding_, text.name())) : text;
}

Id Document::project() const {
  const step::Records projects = file_.all("IFCPROJECT");
  return projects.empty() ? 0 : projects.id(0);
}

void Document::save(const step::Patch& patch, const std::string& path) const {
  const bool zipped = extension_of(path) == ".ifczip";
  if (!zipped && !encoding_.is_wide()) {
    OutputFile out(path);
    patch.write([&](std::string_view piece) { out.write(piece); });
    out.commit();
    return;
  }
  std::string bytes = patch.str();
  if (encoding_.is_wide()) bytes = encode(bytes, encoding_, path);
  if (zipped) {
    const std::string entry = archive_ ? entry_ : std::filesystem::path(path).stem().string() + ".ifc";
    bytes = zip_with_entry(archive_ ? &*archive_ : nullptr, entry, bytes);
  }
  write_file(path, bytes);
}

}  // namespace ifcplan::ifc
