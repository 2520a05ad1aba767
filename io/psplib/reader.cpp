#include "io/psplib/reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <filesystem>

#include "io/files/encoding.hpp"
#include "model/error.hpp"
#include "model/limits.hpp"

namespace ifcplan {
namespace {

constexpr std::int32_t opens = 9 * seconds_per_hour;
constexpr std::int32_t closes = 17 * seconds_per_hour;
constexpr std::int64_t most_resources = 10'000;
constexpr std::int64_t largest_number = 1'000'000;
constexpr std::string_view blanks = " \t\r\n";

/// Reads the numbers that follow headings.
class Scanner {
 public:
  Scanner(std::string_view text, std::string_view file) : text_(text), file_(file) {}

  /// Goes on to just after `word`.
  void find(std::string_view word) {
    const std::size_t found = text_.find(word, at_);
    if (found == std::string_view::npos) fail(fmt::format("\"{}\" should follow, as in a PSPLIB .sm file", word));
    at_ = found + word.size();
  }
  /// Goes on to the first line under a heading that begins with a number.
  void find_table(std::string_view heading) {
    find(heading);
    do {
      at_ = std::min(text_.find_first_not_of(blanks, text_.find_first_of("\r\n", at_)), text_.size());
    } while (at_ < text_.size() && text_[at_] != '*' && (text_[at_] < '0' || text_[at_] > '9'));
  }
  std::int64_t field(std::string_view label, std::string_view what, std::int64_t most) {
    find(label);
    find(":");
    return number(what, 0, most);
  }
  std::int64_t number(std::string_view what, std::int64_t least = 0, std::int64_t most = largest_number) {
    at_ = std::min(text_.find_first_not_of(blanks, at_), text_.size());
    const std::string_view word = text_.substr(at_, text_.find_first_of(blanks, at_) - at_);
    if (word.empty()) fail(fmt::format("the file ends before {}", what));
    std::int64_t value = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
    if (error != std::errc{} || end != word.data() + word.size() || value < least || value > most) {
      fail(fmt::format("{} should be {}, not \"{}\"", what,
                       least == most ? std::to_string(least) : fmt::format("from {} to {}", least, most),
                       word.substr(0, 20)));
    }
    at_ += word.size();
    return value;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("{}:{}: {}", file_, line_at(text_, at_), cause));
  }

  std::string_view text_;
  std::string_view file_;
  std::size_t at_ = 0;
};

Project empty_project(const std::string& path) {
  Project project{.name = std::filesystem::path(path).stem().string(), .start = Instant{Date::of(2027, 3, 1), opens}};
  project.key = project.name;
  CalendarRules week = CalendarRules::round_the_clock();
  week.name = "Seven days";
  week.working.front().shifts = {{opens, closes}};
  project.calendars.push_back({"1", std::move(week)});
  return project;
}

void read_links(Scanner& scanner, std::int64_t jobs, Project& project) {
  scanner.find_table("PRECEDENCE RELATIONS");
  for (Index job = 0; job < jobs; ++job) {
    const std::string number = std::to_string(scanner.number("the job number", job + 1, job + 1));
    project.tasks.push_back({.key = number, .id = number, .name = "Job " + number});
    scanner.number("the number of modes", 1, 1);
    for (std::int64_t left = scanner.number("the number of successors", 0, jobs); left > 0; --left) {
      project.links.push_back({job, static_cast<Index>(scanner.number("a successor", 1, jobs) - 1)});
    }
  }
}

void read_requests(Scanner& scanner, Project& project) {
  scanner.find_table("REQUESTS/DURATIONS");
  for (Index job = 0; job < project.tasks.size(); ++job) {
    Task& task = project.tasks[job];
    scanner.number("the job number", job + 1, job + 1);
    scanner.number("the mode", 1, 1);
    task.duration = WorkTime{scanner.number("the duration") * (closes - opens)};
    if (task.duration.is_zero()) task.kind = TaskKind::milestone;
    for (Index resource = 0; resource < project.resources.size(); ++resource) {
      const std::int64_t units = scanner.number("a request");
      if (units == 0) continue;
      project.assignments.push_back({.key = task.key + ":" + project.resources[resource].key,
                                     .task = job,
                                     .resource = resource,
                                     .units = static_cast<double>(units)});
    }
  }
}

}  // namespace

ProjectFile read_psplib(const InputFile& input, const ReadOptions& options) {
  const std::string text = decode(input.bytes(), detect_encoding(input.bytes(), options.encoding), input.name());
  Scanner scanner(text, input.name());
  ProjectFile file{.format = Format::psplib, .project = empty_project(input.name())};
  Project& project = file.project;

  const std::int64_t jobs = scanner.field("jobs (", "the number of jobs", limits::tasks);
  const std::int64_t resources = scanner.field("- renewable", "the number of resources", most_resources);
  scanner.field("- nonrenewable", "the number of nonrenewable resources", 0);
  scanner.field("- doubly constrained", "the number of doubly constrained resources", 0);
  for (std::int64_t resource = 1; resource <= resources; ++resource) {
    const std::string name = fmt::format("R{}", resource);
    project.resources.push_back({.key = name, .id = name, .name = name});
  }
  read_links(scanner, jobs, project);
  read_requests(scanner, project);
  scanner.find_table("RESOURCEAVAILABILITIES");
  for (Resource& resource : project.resources) {
    resource.capacity = {{long_ago, static_cast<double>(scanner.number("a capacity"))}};
  }
  scanner.find("*");  // without it the last capacity may have been cut short
  validate(project);
  return file;
}

}  // namespace ifcplan
