#include "io/sheet/levelling_columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "engine/order_from_dates.hpp"
#include "engine/own_delays.hpp"
#include "io/sheet/references.hpp"
#include "io/sheet/words.hpp"

namespace ifcplan::sheet {
namespace {

/// `F010[Crane]`, or from F010's second piece of work to this task's first: `F010[Crane; 2>1]`.
struct TypedResourceLink {
  std::string_view task, resource;
  Index predecessor_piece = 1, successor_piece = 1;
};

bool read_piece_number(std::string_view text, Index& number) {
  text = trimmed(text);
  return !text.empty() && std::from_chars(text.begin(), text.end(), number).ptr == text.end() && number > 0;
}

std::optional<TypedResourceLink> read_resource_link(std::string_view text) {
  const std::size_t open = text.rfind('[');
  if (open == std::string_view::npos || open == 0 || !text.ends_with(']')) return {};
  const std::string_view inside = text.substr(open + 1, text.size() - open - 2);
  const std::size_t end = inside.find(';');
  TypedResourceLink link{trimmed(text.substr(0, open)), trimmed(inside.substr(0, end))};
  if (end == std::string_view::npos) return link;
  const std::string_view pieces = inside.substr(end + 1);
  const std::size_t mark = pieces.find('>');
  const bool is_read = mark != std::string_view::npos &&
                       read_piece_number(pieces.substr(0, mark), link.predecessor_piece) &&
                       read_piece_number(pieces.substr(mark + 1), link.successor_piece);
  return is_read ? std::optional(link) : std::nullopt;
}

/// A row that is deleted takes its own links along, but the dates of the others still show the order.
void relink_from_dates(Project& project, const std::vector<bool>& is_broken) {
  const Network network(project);
  std::vector<Span> dates;
  for (Index task = 0; task < project.tasks.size(); ++task) {
    const StoredDates& stored = project.tasks[task].stored;
    const Activity& activity = network.activity(task);
    Span& span = dates.emplace_back();
    if (!stored.start || !stored.finish || activity.status == Status::complete) continue;
    span = {activity.status == Status::not_started ? *stored.start
                                                   : activity.calendar->add(*stored.finish, -activity.remaining),
            *stored.finish};
  }
  const auto is_replaced = [&](const ResourceLink& link) {
    return is_broken[link.resource] && !project.resources[link.resource].capacity.empty();
  };
  std::erase_if(project.resource_links, is_replaced);
  std::ranges::copy_if(links_from_dates(network, dates), std::back_inserter(project.resource_links), is_replaced);
}

void read_resource_links(Draft& draft) {
  Project& project = draft.project;
  const TaskFinder finder(project.tasks);
  std::vector<bool> is_broken(project.resources.size());
  draft.for_each_row([&](Index task, const Task&, Index row) {
    for (const std::string_view text : split(draft.sheet.text(row, Field::resource_links), ",;\n")) {
      const std::optional<TypedResourceLink> typed = read_resource_link(text);
      if (!typed) draft.sheet.refuse(row, Field::resource_links, fmt::format("\"{}\" is not like A1020[Crane]", text));
      const Index before = finder.find(typed->task);
      if (before == TaskFinder::several) draft.sheet.refuse(row, Field::resource_links, finder.complaint(typed->task));
      const Index resource = draft.find_resource(typed->resource);
      if (resource == none) {
        draft.warnings.warn("resource_link_dropped", "a resource link is left out, as the sheet has no such resource",
                            fmt::format("{}: {}", draft.sheet.place(row), text));
      } else if (before == none) {
        is_broken[resource] = true;
        draft.warnings.warn("resource_link_dropped",
                            "a resource link names no task, so the order on that resource is taken from the dates",
                            fmt::format("{}: {}", draft.sheet.place(row), text));
      } else {
        project.resource_links.push_back(
            {before, task, resource, typed->predecessor_piece - 1, typed->successor_piece - 1});
      }
    }
  });
  if (std::ranges::count(is_broken, true) > 0) relink_from_dates(project, is_broken);
}

}  // namespace

std::vector<std::string> resource_link_texts(const Project& project, const std::vector<std::string>& resources) {
  std::vector<std::string> texts(project.tasks.size());
  if (project.resource_links.empty()) return texts;
  const TaskFinder finder(project.tasks);
  for (const ResourceLink& link : project.resource_links) {
    if (resources[link.resource].empty() || project.tasks[link.predecessor].external) continue;
    const bool has_pieces = link.predecessor_piece > 0 || link.successor_piece > 0;
    std::string& text = texts[link.successor];
    text += fmt::format("{}{}[{}{}]", text.empty() ? "" : ", ", finder.reference(link.predecessor),
                        resources[link.resource],
                        has_pieces ? fmt::format("; {}>{}", link.predecessor_piece + 1, link.successor_piece + 1) : "");
  }
  return texts;
}

void read_levelling(Draft& draft) {
  const Sheet& sheet = draft.sheet;
  Project& project = draft.project;
  // Beside any of these, the column Levelling delay is only a result.
  if (!sheet.has(Field::resource_links) && !sheet.has(Field::levelled_start) && !sheet.has(Field::imported_delay)) {
    std::vector<Instant> planned(project.tasks.size(), far_future);
    draft.for_each_row([&](Index index, const Task& task, Index row) {
      if (task.levelling_delay.is_zero()) return;
      const auto early = sheet.moment(row, Field::early_start, draft.calendar_of(task), BareDate::day_start);
      if (early < project.data_date) planned[index] = task.stored.start.value_or(far_future);
    });
    return turn_delays_into_order(project, planned);
  }
  draft.for_each_row([&](Index, Task& task, Index row) {
    const auto delay = sheet.length(row, Field::imported_delay);
    task.levelling_delay = delay ? draft.length_on(task, *delay) : WorkTime{};
    task.levelled_start = sheet.moment(row, Field::levelled_start, draft.calendar_of(task), BareDate::day_start);
  });
  if (sheet.has(Field::resource_links)) read_resource_links(draft);
}

}  // namespace ifcplan::sheet
