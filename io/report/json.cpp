#include "io/report/json.hpp"

#include <algorithm>
#include <utility>

#include "io/report/json_text.hpp"
#include "io/report/stream.hpp"

namespace ifcplan {
namespace {

/// A member of a JSON object: a cell, a list of rows, or an object of further members.
struct Member {
  std::string_view name;
  const Column* column = nullptr;
  const Table* list = nullptr;
  std::vector<Member> members;

  /// Made where it is missing, so that a record and a list can share the start of their paths.
  Member& at(std::string_view path) {
    const std::size_t dot = path.find('.');
    const std::string_view first = path.substr(0, dot);
    auto found = std::ranges::find(members, first, &Member::name);
    if (found == members.end()) found = members.insert(found, {.name = first});
    return dot == std::string_view::npos ? *found : found->at(path.substr(dot + 1));
  }
  void add_columns(const Table& table) {
    for (const Column& one : table.columns) at(one.name).column = &one;
  }
};

/// A cell of a row, after the names and brackets that lead to it.
struct Field {
  std::string lead;
  const Column* column;
};

void lay_out(const Member& object, std::string& lead, std::vector<Field>& fields) {
  lead += '{';
  for (const Member& member : object.members) {
    if (&member != object.members.data()) lead += ',';
    report::append_json_string(lead, member.name);
    lead += ':';
    if (member.column != nullptr) {
      fields.push_back({std::exchange(lead, {}), member.column});
    } else {
      lay_out(member, lead, fields);
    }
  }
  lead += '}';
}

/// Empty text, such as a missing id, is unknown.
void append_cell(std::string& text, const Column& column, std::size_t row) {
  Cell value = column.cell(row);
  if (const auto* words = std::get_if<std::string>(&value); words != nullptr && words->empty()) value = {};
  report::append_json_cell(text, value, column.type);
}

class Writer {
 public:
  explicit Writer(const report::Sink& out) : out_(out) {}

  void document(const Member& root) {
    object(root, "\n");
    out_(text_ + '\n');
  }

 private:
  void object(const Member& parent, const std::string& new_line) {
    const std::string inner = new_line + "  ";
    text_ += '{';
    for (const Member& member : parent.members) {
      text_ += &member == parent.members.data() ? inner : ',' + inner;
      report::append_json_string(text_, member.name);
      text_ += ": ";
      if (member.column != nullptr) {
        append_cell(text_, *member.column, 0);
      } else if (member.list != nullptr) {
        rows(*member.list, inner);
      } else if (member.members.empty()) {
        text_ += "null";
      } else {
        object(member, inner);
      }
    }
    text_ += new_line + '}';
  }

  void rows(const Table& table, const std::string& new_line) {
    Member shape;
    shape.add_columns(table);
    std::vector<Field> fields;
    std::string end;
    lay_out(shape, end, fields);
    text_ += '[';
    report::write_rows(table.rows, text_, out_, [&](std::size_t row, std::string& text) {
      text.append(row == 0 ? "" : ",").append(new_line).append("  ");
      for (const Field& field : fields) {
        text += field.lead;
        append_cell(text, *field.column, row);
      }
      text += end;
    });
    text_ += table.rows == 0 ? "]" : new_line + ']';
  }

  const report::Sink& out_;
  std::string text_;
};

}  // namespace

void write_json(const Result& result, const std::function<void(std::string_view)>& out) {
  const Column format{.type = ColumnType::integer, .cell = [](std::size_t) { return to_cell(1); }};
  const Table warnings = Rows(result.warnings.all(), "warnings", "Warnings")
                             .add("code", "Code", ColumnType::text, &Warning::code)
                             .add("message", "Message", ColumnType::text, &Warning::message)
                             .table;
  Member root;
  root.at("format").column = &format;
  root.at("warnings").list = &warnings;
  for (const Table& table : result.tables) {
    if (table.json_path.empty()) continue;
    Member& place = table.json_path == "." ? root : root.at(table.json_path);
    if (!table.is_record) {
      place.list = &table;
    } else if (table.rows > 0) {
      place.add_columns(table);
    }
  }
  Writer(out).document(root);
}

}  // namespace ifcplan
