#include "io/primavera/xer_editor.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "calendar/time_text.hpp"
#include "io/planning/splices.hpp"
#include "io/planning/writing.hpp"

namespace ifcplan::primavera {

std::vector<XerRecord> XerEditor::records(std::string_view table) const {
  std::vector<XerRecord> records;
  for (auto& row : tables_.rows(table)) records.emplace_back(tables_, std::move(row));
  return records;
}

std::string XerEditor::new_key(std::string_view table, std::string_view field) {
  const auto [last, is_first] = last_keys_.emplace(table, 0);
  if (is_first) {
    for (const auto& row : tables_.rows(table)) {
      std::int32_t key = 0;
      const auto text = row.cell(field).value_or("");
      std::from_chars(text.data(), text.data() + text.size(), key);
      last->second = std::max<std::int64_t>(last->second, key);
    }
  }
  return fmt::to_string(++last->second);
}

void XerEditor::set(const XerRow& row, const Cells& cells) {
  for (const auto& [field, value] : cells) {
    const auto column = row.table().columns.find(field);
    if (column == row.table().columns.end()) continue;
    auto changed = changed_.find(row.line().data());
    if (changed == changed_.end()) {
      if (row.cell(field).value_or("") == value) continue;
      changed =
          changed_.emplace(row.line().data(), Changed{row.line(), {row.cells().begin(), row.cells().end()}}).first;
    }
    auto& values = changed->second.values;
    values.resize(std::max(values.size(), column->second + 1));
    values[column->second] = value;
  }
}

void XerEditor::set_changes(const XerRow& row, const Cells& before, const Cells& after) {
  for (std::size_t i = 0; i < after.size(); ++i) {
    if (before[i] != after[i]) set(row, {after[i]});
  }
}

void XerEditor::remove(const XerRow& row) { removed_.push_back(row.line()); }

void XerEditor::append(std::string_view table, const Cells& cells, const XerRow* like) {
  auto& added = added_[table];
  if (const auto* known = tables_.find(table)) added.fields = known->fields;
  if (added.fields.empty()) {
    for (const auto& cell : cells) added.fields.push_back(cell.first);
  }
  added.lines.append(tables_.line_end()).append("%R");
  for (const auto field : added.fields) {
    const auto cell = std::ranges::find(cells, field, &Cells::value_type::first);
    added.lines += '\t';
    if (cell != cells.end()) {
      added.lines += cell->second;
    } else if (like) {
      added.lines += like->cell(field).value_or("");
    }
  }
}

std::string XerEditor::result() const {
  const auto text = tables_.text();
  const auto line_end = tables_.line_end();
  planning::Splices splices(text);
  for (const auto& [start, row] : changed_)
    splices.replace(row.line, fmt::format("%R\t{}", fmt::join(row.values, "\t")));
  for (const auto line : removed_) {
    const auto before = text.substr(0, static_cast<std::size_t>(line.data() - text.data()));
    const auto end_before = before.substr(before.find_last_not_of("\r\n") + 1);
    splices.replace({end_before.data(), end_before.size() + line.size()}, {});
  }
  const auto append_to = [&](const XerTable& table, std::string lines) {
    const auto last = table.rows.empty() ? table.heading : table.rows.back();
    splices.replace(last.substr(last.size()), std::move(lines));
  };
  for (const auto& [name, added] : added_) {
    if (const auto* table = tables_.find(name)) append_to(*table, added.lines);
  }
  for (const auto& [name, added] : added_) {
    if (tables_.find(name)) continue;
    const auto last = std::ranges::find_if(tables_.all().rbegin(), tables_.all().rend(),
                                           [](const XerTable& each) { return !each.heading.empty(); });
    append_to(*last,
              fmt::format("{0}%T\t{1}{0}%F\t{2}{3}", line_end, name, fmt::join(added.fields, "\t"), added.lines));
  }
  return splices.result();
}

std::string time_cell(std::optional<Instant> time) {
  if (!time) return {};
  auto text = to_iso(*time).substr(0, 16);
  text[10] = ' ';
  return text;
}

std::string hours_cell(std::optional<WorkTime> length) { return length ? planning::number_text(length->hours()) : ""; }

std::string prose_cell(std::string_view text) {
  std::string cell;
  for (const char letter : text)
    cell.append(letter == '"' ? 2 : 1, static_cast<unsigned char>(letter) < ' ' ? ' ' : letter);
  return cell;
}

}  // namespace ifcplan::primavera
