#include "io/report/phase_bars.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "calendar/time_text.hpp"
#include "io/report/cell_text.hpp"
#include "io/report/text_grid.hpp"
#include "io/report/unicode.hpp"

namespace ifcplan::report {
namespace {

constexpr std::size_t most_phases = 16;
constexpr int longest_name = 32;
constexpr int longest_bar = 72;
constexpr int axis_date_width = 10;

struct Phase {
  std::string name;
  Span dates;
  bool critical = false;
};

std::vector<Phase> phases_of(const Table& tasks) {
  const Column* name = tasks.column("name");
  const Column* start = tasks.column("start");
  const Column* finish = tasks.column("finish");
  const Column* critical = tasks.column("shown_critical");
  if (!tasks.depth || !name || !start || !finish || !critical) return {};

  std::map<int, std::vector<std::size_t>> summaries;
  for (std::size_t row = 0; row + 1 < tasks.rows; ++row) {
    if (tasks.depth(row + 1) > tasks.depth(row)) summaries[tasks.depth(row)].push_back(row);
  }
  const auto level = std::ranges::find_if(summaries, [](const auto& rows) { return rows.second.size() > 1; });
  if (level == summaries.end()) return {};

  std::vector<Phase> phases;
  for (const std::size_t row : level->second) {
    if (is_unknown(start->cell(row)) || is_unknown(finish->cell(row))) continue;
    phases.push_back({printable(exact_text(name->cell(row), name->type)),
                      {std::get<Instant>(start->cell(row)), std::get<Instant>(finish->cell(row))},
                      critical->cell(row) == Cell{true}});
  }
  return phases;
}

std::string bar(const Phase& phase, Span whole, int width, const Terminal& terminal) {
  const std::int64_t length = std::max<std::int64_t>(1, (whole.finish - whole.start).seconds);
  const auto place = [&](Instant time) {
    return static_cast<int>(((time - whole.start).seconds * width + length / 2) / length);
  };
  const int first = std::clamp(place(phase.dates.start), 0, width - 1);
  const int end = std::clamp(place(phase.dates.finish), first + 1, width);
  std::string blocks;
  for (int column = first; column < end; ++column) blocks += phase.critical ? "█" : "▒";
  return std::string(first, ' ') + inked(blocks, phase.critical ? Ink::red : Ink::blue, terminal);
}

}  // namespace

std::string phase_bars(const Table& tasks, const Terminal& terminal) {
  const std::vector<Phase> phases = phases_of(tasks);
  const std::size_t shown = std::min(phases.size(), most_phases);
  Span whole{far_future, long_ago};
  int names = 0;
  for (const Phase& phase : phases) {
    whole = {std::min(whole.start, phase.dates.start), std::max(whole.finish, phase.dates.finish)};
    names = std::max(names, display_width(phase.name));
  }
  names = std::min({names, longest_name, terminal.width / 3});
  const int width = std::min(terminal.width - names - 2, longest_bar);
  if (phases.empty() || width <= 2 * axis_date_width) return {};

  const std::string scale =
      padded("", names + 2) + padded(to_iso(whole.start.date()), width - axis_date_width) + to_iso(whole.finish.date());
  std::string text = inked("Phases", Ink::bold, terminal) + inked("  █ critical  ▒ other", Ink::faint, terminal) +
                     '\n' + inked(scale, Ink::faint, terminal) + '\n';
  for (std::size_t phase = 0; phase < shown; ++phase) {
    text += padded(shortened(phases[phase].name, names), names + 2) + bar(phases[phase], whole, width, terminal) + '\n';
  }
  if (shown < phases.size())
    text += inked(fmt::format("… {} more", phases.size() - shown), Ink::faint, terminal) + '\n';
  return text;
}

}  // namespace ifcplan::report
