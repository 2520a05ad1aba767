#include "io/report/html.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "calendar/time_text.hpp"
#include "io/report/page_data.hpp"
#include "io/report/page_files.hpp"
#include "io/report/sections.hpp"
#include "io/report/terminal.hpp"
#include "io/report/unicode.hpp"

namespace ifcplan {
namespace {

constexpr int most_cards_abreast = 6;
constexpr int longest_short_answer = 26;
constexpr std::size_t most_warnings_unfolded = 3;

std::string escaped(std::string_view text) {
  std::string out;
  for (const char byte : printable(text)) {
    if (byte == '<' || byte == '>' || byte == '&' || byte == '"') {
      out += fmt::format("&#{};", static_cast<int>(byte));
    } else {
      out += byte;
    }
  }
  return out;
}

std::string day_in_words(Date day) {
  constexpr std::array months{"Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
  const CivilDate date = day.civil();
  return fmt::format("{} {} {}", date.day, months.at(date.month - 1), date.year);
}

/// Dates take the form of all others on the page, `30 Jun 2028`. Only midnight keeps its clock: it may end the day
/// before.
std::string in_page_form(std::string_view text) {
  constexpr std::size_t date_size = 10;
  constexpr std::size_t time_size = 16;
  std::string out;
  while (!text.empty()) {
    const bool starts_word = out.empty() || out.back() == ' ';
    if (const auto day = starts_word ? parse_date(text.substr(0, date_size)) : std::nullopt) {
      const auto time = parse_instant(text.substr(0, time_size));
      out += day_in_words(*day);
      text.remove_prefix(std::min(text.size(), time && time->second_of_day() != 0 ? time_size : date_size));
    } else {
      out += text.front();
      text.remove_prefix(1);
    }
  }
  return out;
}

/// What comes before a bracket, a comma or a colon is the answer, and the rest a remark under it.
std::string answer_card(const Headline& headline) {
  const std::string_view text = headline.text;
  const std::size_t end = std::min({text.find(" ("), text.find(", "), text.find("; "), text.find(": "), text.size()});
  std::string remark(text.substr(std::min(end + 2, text.size())));
  if (text.substr(end).starts_with(" (")) {
    if (const std::size_t close = remark.ends_with(')') ? remark.size() - 1 : remark.find(')'); close < remark.size()) {
      remark.erase(close, 1);
    }
  }
  const std::string answer = in_page_form(text.substr(0, end));
  return fmt::format("<div{}><dt>{}</dt><dd><strong>{}</strong><small>{}</small></dd></div>\n",
                     report::display_width(answer) > longest_short_answer ? R"( class="long")" : "",
                     escaped(headline.label), escaped(answer), escaped(in_page_form(remark)));
}

/// In rows of about equal length. The data date is in the heading.
std::string answers(const Result& result) {
  std::string cards;
  int count = 0;
  for (const Headline& headline : result.headlines) {
    if (headline.label == "Data date") continue;
    cards += answer_card(headline);
    ++count;
  }
  if (count == 0) return {};
  const int rows = (count + most_cards_abreast - 1) / most_cards_abreast;
  return fmt::format("<dl class=\"card answers\" style=\"--abreast:{}\">\n{}</dl>", (count + rows - 1) / rows, cards);
}

std::string warnings(const Result& result) {
  const std::vector<Warning>& all = result.warnings.all();
  if (all.empty()) return {};
  std::string items;
  for (const Warning& warning : all) items += fmt::format("<li>{}</li>\n", escaped(warning.message()));
  return fmt::format("<details id=\"warnings\" class=\"card\"{}><summary>{} {}</summary><ul>\n{}</ul></details>",
                     all.size() <= most_warnings_unfolded ? " open" : "", all.size(),
                     all.size() == 1 ? "warning" : "warnings", items);
}

std::string subtitle(const Result& result) {
  const Table* project = result.find("project");
  const Column* column = project != nullptr ? project->column("data_date") : nullptr;
  const Cell data_date = column != nullptr ? column->cell(0) : Cell{};
  const auto* time = std::get_if<Instant>(&data_date);
  return report::kind_of_report(result) + (time != nullptr ? " as of " + day_in_words(time->date()) : "");
}

}  // namespace

void write_html(const Result& result, const std::function<void(std::string_view)>& out) {
  const std::map<std::string_view, std::string> parts{
      {"title", escaped(result.title.empty() ? report::kind_of_report(result) : result.title)},
      {"subtitle", escaped(subtitle(result))},
      {"answers", answers(result)},
      {"warnings", warnings(result)},
      {"data", report::page_data(result)},
      {"style", report::page_style()},
      {"script", report::page_script()}};
  const std::string page = report::page_template();
  std::string_view rest = page;
  for (std::size_t open = rest.find("{{"); open != std::string_view::npos; open = rest.find("{{")) {
    const std::size_t close = rest.find("}}", open);
    out(rest.substr(0, open));
    out(parts.at(rest.substr(open + 2, close - open - 2)));
    rest.remove_prefix(close + 2);
  }
  out(rest);
}

}  // namespace ifcplan
