#pragma once

#include "analysis/tables/table.hpp"

/// Short names for the files that build tables. They are constants because g++ 12 crashes on `using enum` in templates.
namespace ifcplan::columns {

inline constexpr ColumnType text = ColumnType::text;
inline constexpr ColumnType integer = ColumnType::integer;
inline constexpr ColumnType number = ColumnType::number;
inline constexpr ColumnType ratio = ColumnType::ratio;
inline constexpr ColumnType money = ColumnType::money;
inline constexpr ColumnType decimal = ColumnType::decimal;
inline constexpr ColumnType time = ColumnType::time;
inline constexpr ColumnType date = ColumnType::date;
inline constexpr ColumnType flag = ColumnType::flag;
inline constexpr ColumnType list = ColumnType::list;

inline constexpr Audience everyone = Audience::everyone;
inline constexpr Audience sheets = Audience::sheets;
inline constexpr Audience programs = Audience::programs;

}  // namespace ifcplan::columns
