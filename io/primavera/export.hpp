#pragma once

#include <memory>
#include <string>
#include <vector>

#include "io/planning/record.hpp"
#include "io/primavera/calendar_blob.hpp"
#include "io/primavera/xer_tables.hpp"

namespace ifcplan::primavera {

using planning::Field;
using planning::Record;
using Records = std::vector<std::unique_ptr<const Record>>;

struct ExportedProject {
  std::string_view key;
  std::string id;
  std::string name;
  std::string_view baseline_of;  // a project's key
  bool is_stub = false;          // holds only the far ends of links to other projects
  std::unique_ptr<const Record> fields;
  std::unique_ptr<const Record> options;  // may be null
  Records wbs, activities, assignments, expenses;
};

struct ExportedCalendar {
  std::unique_ptr<const Record> fields;
  CalendarDays days;
};

/// The records of a P6 export. XER and P6 XML hold the same ones under other names, so one reader serves both.
/// It refers to the parsed file, which must outlive it.
struct Export {
  std::string file;
  std::string currency;
  std::vector<ExportedProject> projects;
  std::vector<ExportedCalendar> calendars;
  Records links, resources, resource_rates, roles, role_rates, expense_categories, units;
};

Export export_of(const XerTables& tables);
Export export_of(const xml::Document& document);

class XerRecord : public Record {
 public:
  XerRecord(const XerTables& tables, XerRow of) : row(std::move(of)), tables_(&tables) {}

  std::string_view text(Field field) const override;
  std::string prose(Field field) const override;
  std::string_view name_of(Field field) const override { return field.column; }
  std::string place() const override { return tables_->place(row.line()); }

  XerRow row;

 private:
  const XerTables* tables_;
};

}  // namespace ifcplan::primavera
