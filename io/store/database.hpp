#pragma once

#include <SQLiteCpp/SQLiteCpp.h>

#include <string>
#include <string_view>

namespace ifcplan::store {

/// Waits for other writers. Throws SQLite::Exception.
SQLite::Database open_database(const std::string& path, bool creates);
/// Whether it holds nothing yet.
bool is_blank(SQLite::Database& database);
/// Why this version cannot use it, or nothing.
std::string objection_to(SQLite::Database& database);
void create_tables(SQLite::Database& database);
/// A store keeps the lowest version that holds its runs, so that older releases read it for as long as they can.
void raise_version(SQLite::Database& database, int version);

/// In hexadecimal, as `sha256sum` prints it.
std::string sha256(std::string_view bytes);

}  // namespace ifcplan::store
