#include <catch2/catch.hpp>

#include "engine/levelling/level.hpp"
#include "engine/own_delays.hpp"
#include "model/overrides.hpp"
#include "tests/support/builder.hpp"

// What a levelled order does when the job changes, worked by hand.
namespace ifcplan::test {
namespace {

/// A, B, C and D take two days each on one crane, in that order, from Monday 1 March to Wednesday 10 March.
struct CraneQueue : Builder {
  CraneQueue() {
    for (const char* name : {"A", "B", "C", "D"}) {
      const Index added = task(name, days(2));
      assign(added, crane);
      project.tasks[added].priority = -static_cast<int>(added);
    }
  }
  void keep_levelled() { keep_order(project, level(done(), {.threads = 1, .effort = 500}).order); }
  /// Such as `A1 B3`: the day of March on which each task's remaining work starts.
  std::string starts() {
    const Schedule dates = schedule(done());
    std::string text;
    for (Index at = 0; at < dates.tasks.size(); ++at) {
      if (dates.tasks[at].status == Status::complete) continue;
      text += (text.empty() ? "" : " ") + project.tasks[at].name +
              std::to_string(dates.tasks[at].resume.date().civil().day);
    }
    return text;
  }

  Index crane = resource("Crane", 1, ResourceKind::equipment);
};
enum : Index { a, b, c, d };

struct LevelledQueue : CraneQueue {
  LevelledQueue() { keep_levelled(); }
};

}  // namespace

TEST_CASE_METHOD(LevelledQueue, "levelling gives a chain of resource links, and no dates") {
  CHECK(project.resource_links == std::vector<ResourceLink>{{a, b, crane}, {b, c, crane}, {c, d, crane}});
  CHECK(levelled_order_of(project).starts.empty());
  CHECK(starts() == "A1 B3 C5 D9");
  const TaskDates dates = schedule(project).tasks[c];
  CHECK(dates.levelling_delay == days(4));
  CHECK(dates.early_start == at("2027-03-01 08:00"));
  CHECK((dates.drives_finish && dates.shown_critical && dates.shown_float == days(0)));
}

TEST_CASE_METHOD(LevelledQueue, "a task that starts out of turn goes first") {
  project.data_date = at("2027-03-02 08:00");
  project.tasks[c].progress = {.actual_start = at("2027-03-01 08:00"), .remaining = days(1)};
  CHECK(starts() == "A3 B5 C2 D9");
  SECTION("and those behind it still wait for the others once it is done") {
    project.tasks[c].progress.actual_finish = at("2027-03-01 17:00");
    CHECK(starts() == "A2 B4 D8");
  }
  SECTION("but not ahead of its own predecessor, under retained logic") {
    link(a, c);
    CHECK(starts() == "A2 B5 C4 D9");
    project.rules.out_of_sequence = OutOfSequence::progress_override;
    CHECK(starts() == "A3 B5 C2 D9");
  }
  SECTION("and two tasks under way both go on") {
    project.tasks[a].progress = {.actual_start = at("2027-03-01 08:00"), .remaining = days(2)};
    CHECK(starts() == "A2 B4 C2 D8");
  }
}

TEST_CASE_METHOD(LevelledQueue, "a task that drops the crane or takes no time passes its turn on") {
  project.assignments.erase(project.assignments.begin() + b);
  CHECK(starts() == "A1 B1 C3 D5");
  project.tasks[c].duration = {};
  CHECK(starts() == "A1 B1 C1 D3");
}

TEST_CASE_METHOD(LevelledQueue, "logic beats a resource link, and the others keep their turn") {
  link(c, a);
  CHECK(starts() == "A3 B5 C1 D9");
  link(d, b, LinkType::start_start);
  CHECK(starts() == "A3 B9 C1 D5");
}

TEST_CASE_METHOD(LevelledQueue, "a link against the order that the dates meet moves nothing") {
  link(c, a, LinkType::start_start, days(-5));
  CHECK(starts() == "A1 B3 C5 D9");
  CHECK(schedule(project).tasks[a].shown_float == days(0));
  project.tasks[b].duration = days(3);
  CHECK(starts() == "A1 B3 C8 D10");
  project.tasks[b].duration = days(4);
  CHECK(starts() == "A3 B5 C1 D11");
}

TEST_CASE_METHOD(LevelledQueue, "a task under way is not stopped for one that starts out of turn") {
  project.assignments[a].pieces = {{days(1), days(1)}};
  project.data_date = at("2027-03-01 13:00");
  project.tasks[a].progress = {.actual_start = at("2027-03-01 08:00"), .remaining = days(1.5)};
  project.tasks[c].progress = {.actual_start = at("2027-03-01 08:00"), .remaining = days(3.5)};
  CHECK(starts() == "A1 B5 C1 D9");
}

TEST_CASE_METHOD(CraneQueue, "a piece that waits for capacity stays if the start moves") {
  project.tasks.resize(1);
  project.assignments.resize(1);
  project.assignments[a].pieces = {{days(1), days(1)}};
  project.resources[crane].capacity = {{at("2027-03-08 00:00"), 1}};
  keep_levelled();
  CHECK(starts() == "A5");
  apply({.start = at("2027-03-03 00:00")}, project);
  CHECK(starts() == "A5");
}

TEST_CASE_METHOD(LevelledQueue, "a levelled task that becomes a summary is named") {
  task("B1", days(1), b);
  CHECK(schedule(done()).warnings.has("levelled_task_is_summary"));
}

TEST_CASE_METHOD(LevelledQueue, "resource links that loop among themselves still give an order") {
  project.resource_links.push_back({d, a, crane});
  CHECK(schedule(done()).finish == at("2027-03-10 17:00"));
  CHECK(find_overloads(project, schedule(project)).empty());
}

TEST_CASE_METHOD(LevelledQueue, "a new task and a new capacity move nothing until the plan is levelled again") {
  assign(task("E", days(1)), crane);
  CHECK(starts() == "A1 B3 C5 D9 E1");
  CHECK(find_overloads(project, schedule(project)).size() == 1);
  project.resources[crane].capacity[0].units = 5;
  CHECK(starts() == "A1 B3 C5 D9 E1");
  keep_levelled();
  CHECK(starts() == "A1 B1 C1 D1 E1");
}

TEST_CASE_METHOD(CraneQueue,
                 "a wait for capacity is a date, which leaves early dates alone and stays if the start moves") {
  project.resources[crane].capacity = {{at("2027-03-03 00:00"), 1}};
  keep_levelled();
  CHECK(starts() == "A3 B5 C9 D11");
  CHECK(schedule(project).tasks[a].early_start == at("2027-03-01 08:00"));
  CHECK(schedule(project).tasks[a].total_float == days(0));
  apply({.start = at("2027-03-02 00:00")}, project);
  CHECK(starts() == "A3 B5 C9 D11");
  apply({.clear_levelling = true}, project);
  CHECK(starts() == "A2 B2 C2 D2");
}

TEST_CASE_METHOD(CraneQueue, "a resource link runs from the end of one piece to the start of another") {
  // A lifts on its first two days of ten, and B on its last two.
  project.tasks.resize(2);
  project.assignments.resize(2);
  project.tasks[a].duration = days(10);
  project.tasks[b].duration = days(3);
  project.assignments[a].pieces = {{{}, days(2)}};
  project.assignments[b].pieces = {{days(1), days(2)}};
  keep_levelled();
  CHECK(starts() == "A1 B2");
  CHECK(schedule(project).tasks[b].shown_float == days(6));
  project.tasks[a].constraints = {{ConstraintKind::start_no_earlier, at("2027-03-03 08:00")}};
  CHECK(starts() == "A3 B4");

  SECTION("and a task whose piece is still to come is not out of turn") {
    project.data_date = at("2027-03-02 08:00");
    project.tasks[b].progress = {.actual_start = at("2027-03-01 13:00"), .remaining = days(2.5)};
    CHECK(schedule(project).tasks[b].resume == at("2027-03-04 13:00"));
    CHECK(schedule(project).tasks[a].start == at("2027-03-03 08:00"));
  }
}

TEST_CASE_METHOD(CraneQueue, "day and night shifts each keep their own turn") {
  project.tasks[c].calendar = project.tasks[d].calendar = calendar("Nights", {1, 2, 3, 4, 5}, {shift(18, 26)});
  keep_levelled();
  CHECK(project.resource_links == std::vector<ResourceLink>{{a, b, crane}, {c, d, crane}});
}

TEST_CASE_METHOD(CraneQueue, "another tool's delay comes on top of the predecessors, and not of the data date") {
  link(a, b);
  project.tasks[b].levelling_delay = days(2);
  CHECK(starts() == "A1 B5 C1 D1");
  project.tasks[a].duration = days(3);
  CHECK(starts() == "A1 B8 C1 D1");
  project.tasks[a].progress = {.actual_start = at("2027-03-01 08:00"), .actual_finish = at("2027-03-03 17:00")};
  project.data_date = at("2027-03-05 08:00");
  CHECK(starts() == "B8 C5 D5");
}

TEST_CASE_METHOD(CraneQueue, "our own delays become links, and a date where a task waits for longer") {
  project.tasks[b].levelling_delay = days(2);
  project.tasks[c].levelling_delay = days(5);
  project.tasks[d].levelling_delay = days(7);
  turn_delays_into_order(project);
  CHECK(starts() == "A1 B3 C8 D10");
  CHECK(levelled_order_of(project) == LevelledOrder{{{a, b, crane}, {b, c, crane}, {c, d, crane}},
                                                    {long_ago, long_ago, at("2027-03-08 08:00"), long_ago}});
}

}  // namespace ifcplan::test
