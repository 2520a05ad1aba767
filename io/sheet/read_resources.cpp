#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "io/sheet/draft.hpp"
#include "io/sheet/words.hpp"
#include "model/outline.hpp"

namespace ifcplan::sheet {
namespace {

/// `Crane`, `Labourers[4]`, `Engineer[50%]`, or with a unit a material: `Concrete[15 m3]`.
/// `Crane[1 for 2d after 8d]` books a part of the task.
struct Use {
  std::string_view name;
  Decimal amount{1};
  std::string_view unit;
  std::optional<TypedDuration> length, offset;
};

/// `for 2d`, or `for 2d after 8d`.
bool read_part(std::string_view text, Use& use) {
  constexpr std::string_view after = " after ";
  const std::size_t middle = lower_case(text).find(after);
  use.length = parse_typed_duration(trimmed(text.substr(0, middle).substr(3)));
  use.offset = middle == std::string_view::npos ? TypedDuration{}
                                                : parse_typed_duration(trimmed(text.substr(middle + after.size())));
  const auto is_length = [](const std::optional<TypedDuration>& typed) {
    return typed && typed->amount >= 0 && typed->unit != TypedDuration::Unit::percent;
  };
  return is_length(use.length) && is_length(use.offset) && use.length->amount > 0;
}

Use use_of(const Draft& draft, Index row, Field field, std::string_view text) {
  const Sheet& sheet = draft.sheet;
  const std::size_t open = text.rfind('[');
  if (open != std::string_view::npos && text.find(']', open) == std::string_view::npos) {
    sheet.refuse(row, field, fmt::format("\"{}\" lacks its closing ]", text));
  }
  if (open == std::string_view::npos || !text.ends_with(']')) return {text};
  const std::string_view inside = trimmed(text.substr(open + 1, text.size() - open - 2));
  const std::size_t end = std::min(inside.find_first_not_of("0123456789.,"), inside.size());
  const auto readings = read_number(inside.substr(0, end));
  const auto amount = readings.any();
  if (!amount || open == 0) {
    sheet.refuse(row, field, fmt::format("\"{}\" is not like Crane, Labourers[4] or Concrete[15 m3]", text));
  }
  if (readings.is_ambiguous() && !draft.is_export()) {
    draft.warnings.warn("amount_ambiguous", "a resource's amount can be read with a decimal point or a decimal comma",
                        fmt::format("{}: {} is read as {}", sheet.place(row), text, amount->text()));
  }
  Use use{trimmed(text.substr(0, open)), *amount, trimmed(inside.substr(end))};
  const bool is_share = use.unit.starts_with('%');
  const std::string_view rest = trimmed(use.unit.substr(is_share ? 1 : 0));
  const bool is_part = lower_case(rest).starts_with("for ");
  if (is_part && !read_part(rest, use)) {
    sheet.refuse(row, field, fmt::format("\"{}\" is not like Crane[1 for 2d] or Crane[1 for 2d after 8d]", text));
  }
  if (!is_part && use.unit != "%") return use;
  use.unit = {};
  if (is_share) use.amount = use.amount / Decimal(100);
  return use;
}

WorkPiece piece_of(const Draft& draft, Index row, const Task& task, const Use& use, std::string_view text) {
  const auto length_of = [&](TypedDuration typed) {
    typed.elapsed = task.elapsed;
    return draft.length_on(task, typed);
  };
  const WorkPiece piece{length_of(*use.offset), length_of(*use.length), use.amount.to_double()};
  if (piece.offset + piece.length > task.duration) {
    draft.warnings.warn("booked_past_task", "a resource is booked past the end of its task, and that part is left out",
                        fmt::format("{}: {}", draft.sheet.place(row), text));
  }
  return piece;
}

/// `Masons[within Site labour]`: the two names.
std::optional<std::pair<std::string_view, std::string_view>> nested_pools(std::string_view text) {
  constexpr std::string_view mark = "[within ";
  const std::size_t open = lower_case(text).find(mark);
  if (open == std::string_view::npos || open == 0 || !text.ends_with(']')) return {};
  return std::pair(trimmed(text.substr(0, open)), trimmed(text.substr(0, text.size() - 1).substr(open + mark.size())));
}

struct Accent {
  std::string_view mark, letters, composed;  // each composed letter takes two bytes
};

constexpr std::array<Accent, 14> accents{{
    {"\u0300", "AEIOUaeiouNn", "ÀÈÌÒÙàèìòùǸǹ"},
    {"\u0301", "AEIOUYaeiouyCcLlNnRrSsZzGg", "ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹźǴǵ"},
    {"\u0302", "AEIOUaeiouCcGgHhJjSsWwYy", "ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ"},
    {"\u0303", "ANOanoIiUu", "ÃÑÕãñõĨĩŨũ"},
    {"\u0304", "AaEeIiOoUu", "ĀāĒēĪīŌōŪū"},
    {"\u0306", "AaEeGgIiOoUu", "ĂăĔĕĞğĬĭŎŏŬŭ"},
    {"\u0307", "CcEeGgIZz", "ĊċĖėĠġİŻż"},
    {"\u0308", "AEIOUaeiouyY", "ÄËÏÖÜäëïöüÿŸ"},
    {"\u030A", "AaUu", "ÅåŮů"},
    {"\u030B", "OoUu", "ŐőŰű"},
    {"\u030C", "CcDdEeLlNnRrSsTtZzAaIiOoUuGgKkj", "ČčĎďĚěĽľŇňŘřŠšŤťŽžǍǎǏǐǑǒǓǔǦǧǨǩǰ"},
    {"\u0326", "SsTt", "ȘșȚț"},
    {"\u0327", "CcGgKkLlNnRrSsTt", "ÇçĢģĶķĻļŅņŖŗŞşŢţ"},
    {"\u0328", "AaEeIiUuOo", "ĄąĘęĮįŲųǪǫ"},
}};

/// With each Latin letter apart from its accent. Text from a Mac often has them so, and looks the same.
std::string with_accents_apart(std::string_view text) {
  std::string apart;
  while (!text.empty()) {
    const std::string_view pair = text.substr(0, 2);
    const auto has_pair = [&](const Accent& each) {
      const std::size_t place = each.composed.find(pair);
      return place != std::string_view::npos && place % 2 == 0;
    };
    const bool is_ascii = static_cast<unsigned char>(pair.front()) < 0x80;
    const auto* accent = is_ascii || pair.size() < 2 ? accents.end() : std::ranges::find_if(accents, has_pair);
    if (accent == accents.end()) {
      apart += text.front();
      text.remove_prefix(1);
    } else {
      apart += accent->letters[accent->composed.find(pair) / 2];
      apart += accent->mark;
      text.remove_prefix(2);
    }
  }
  return apart;
}

}  // namespace

Index Draft::find_resource(std::string_view name) const {
  const auto found = pools.find(lower_case(with_accents_apart(name)));
  return found == pools.end() ? none : found->second;
}

void read_resources(Draft& draft) {
  const Sheet& sheet = draft.sheet;
  Project& project = draft.project;
  const auto pool_of = [&](const Use& use) {
    const auto [entry, is_new] =
        draft.pools.emplace(lower_case(with_accents_apart(use.name)), count_of(project.resources));
    if (is_new) {
      project.resources.push_back({.key = fmt::format("resource:{}", use.name),
                                   .name = std::string(use.name),
                                   .kind = use.unit.empty() ? ResourceKind::labour : ResourceKind::material,
                                   .unit = std::string(use.unit)});
    }
    return entry->second;
  };
  draft.for_each_row([&](Index index, const Task& task, Index row) {
    std::size_t count = 0;
    for (const std::string_view text : split(sheet.text(row, Field::resources), ",;\n")) {
      const Use use = use_of(draft, row, Field::resources, text);
      Assignment assignment{.key = fmt::format("{}/{}", task.key, ++count), .task = index, .resource = pool_of(use)};
      const Resource& resource = project.resources[assignment.resource];
      if (!use.unit.empty() && lower_case(use.unit) != lower_case(resource.unit)) {
        sheet.refuse(row, Field::resources,
                     fmt::format("\"{}\" has another unit than {} had before; keep to one", text, resource.name));
      }
      if (resource.is_consumed()) {
        assignment.quantity = use.amount;
      } else {
        assignment.units = use.amount.to_double();
      }
      if (use.length) assignment.pieces = {piece_of(draft, row, task, use, text)};
      project.assignments.push_back(std::move(assignment));
    }
    for (const std::string_view text : split(sheet.text(row, Field::capacities), ",;\n")) {
      if (const auto names = nested_pools(text)) {
        const Index inner = pool_of({names->first});
        const Index outer = project.resources[inner].parent = pool_of({names->second});
        project.resources[outer].limits_pools_below = true;
        continue;
      }
      const Use use = use_of(draft, row, Field::capacities, text);
      const Index pool = pool_of(use);
      project.resources[pool].capacity = {{long_ago, use.amount.to_double()}};
    }
  });
}

void read_costs(Draft& draft) {
  if (!draft.sheet.has(Field::cost)) return;
  Project& project = draft.project;
  const Outline outline(project.tasks);
  std::vector<std::optional<Decimal>> below(project.tasks.size());
  for (auto at = outline.order().rbegin(); at != outline.order().rend(); ++at) {
    const Task& task = project.tasks[*at];
    const Index row = draft.row_of[*at];
    const auto stated = row == none ? std::nullopt : draft.sheet.number(row, Field::cost);
    std::optional<Decimal> total = below[*at];
    // A summary's cost is the sum of what is under it. Only ours are known to hold a cost of its own on top.
    if (stated && (!total || total->is_zero() || draft.is_export())) {
      const Decimal own = *stated - total.value_or(Decimal());
      if (!own.is_zero()) project.expenses.push_back({.task = *at, .name = "Cost", .amount = own});
      total = stated;
    } else if (stated && stated->rounded() != total->rounded()) {
      draft.warnings.warn("summary_cost_differs", "a summary's cost is not the sum of its tasks, and is left out",
                          fmt::format("{}: {} against {}", draft.sheet.place(row), stated->fixed(), total->fixed()));
    }
    if (total && task.parent != none) below[task.parent] = below[task.parent].value_or(Decimal()) + *total;
  }
  std::ranges::reverse(project.expenses);
}

}  // namespace ifcplan::sheet
