#pragma once

#include <initializer_list>
#include <span>
#include <string>
#include <string_view>

#include "io/step/record.hpp"
#include "io/step/text.hpp"

// Values as STEP writes them, for a Patch. `quote` is in text.hpp.
namespace ifcplan::step {

inline constexpr std::string_view null = "$";

/// `$` for empty text.
std::string quote_or_null(std::string_view text);
/// `#12`; `$` for zero.
std::string ref(Id id);
/// `(#1,#2)`; `$` for none, since IFC has no empty lists.
std::string refs(std::span<const Id> ids);
inline std::string refs(std::initializer_list<Id> ids) { return refs(std::span(ids)); }
/// `(a,b)`; `$` for none.
std::string list(std::span<const std::string> values);
/// `2.` or `1.5E-07`: the shortest text that reads back the same.
std::string real(double number);
/// `.NAME.`
std::string enumeration(std::string_view name);
inline std::string_view boolean(bool value) { return value ? ".T." : ".F."; }
/// `TYPE(value)`
std::string typed(std::string_view type, std::string_view value);

inline constexpr std::string_view global_id_digits = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";
/// A quoted GlobalId that depends on `seed` alone: a name-based UUID.
std::string global_id(std::string_view seed);

}  // namespace ifcplan::step
