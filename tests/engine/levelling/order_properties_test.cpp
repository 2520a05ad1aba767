#include <catch2/catch.hpp>

#include "base/random.hpp"
#include "engine/levelling/level.hpp"
#include "engine/own_delays.hpp"
#include "tests/support/builder.hpp"
#include "tests/support/plan_checker.hpp"
#include "tests/support/random_site.hpp"
#include "tests/support/site_updates.hpp"

// What a levelled plan promises, on random sites, when it is new and after each of six updates.
namespace ifcplan::test {
namespace {

enum class Site : std::uint8_t {
  plain,      // one calendar, constant capacities, and no link that lets a task get ahead of its predecessor
  any_links,  // the same with every type of link and leads
  mixed_calendars
};

Project levelled_site(std::uint32_t seed, Site kind) {
  Project project =
      random_site(seed, {.tasks = 24, .calendars = kind == Site::mixed_calendars, .odd_times = seed % 2 == 0});
  if (kind != Site::mixed_calendars) {
    for (Resource& resource : project.resources) resource.capacity.resize(1);
  }
  for (Link& link : project.links) {
    if (kind != Site::plain) break;
    link.type = from_start(link.type) && project.tasks[link.predecessor].is_activity() &&
                        project.tasks[link.successor].is_activity()
                    ? LinkType::start_start
                    : LinkType::finish_start;
    link.lag = std::max(link.lag, WorkTime{});
  }
  keep_order(project, level(project, {.threads = 1, .effort = 12}).order);
  return project;
}

/// Calls `check` with the plan as levelled, and then after each of six updates that went to plan.
template <class Check>
void through_six_updates(std::initializer_list<Site> kinds, Check check) {
  constexpr std::uint32_t seeds = 6;
  for (const Site kind : kinds) {
    for (std::uint32_t seed = 0; seed < seeds; ++seed) {
      Project project = levelled_site(seed, kind);
      Schedule plan = schedule(project);
      const ElapsedTime step{(plan.finish - *project.data_date).seconds / 8};
      Random random(seed);
      for (int update = 0; update <= 6; ++update) {
        CAPTURE(kind, seed, update);
        check(project, plan, random);
        run_to_plan(project, plan, *project.data_date + step);
        plan = schedule(project);
      }
    }
  }
}

std::vector<Instant> finishes_of(const Schedule& plan) {
  std::vector<Instant> finishes;
  for (const TaskDates& dates : plan.tasks) finishes.push_back(dates.finish);
  return finishes;
}

/// Of the tasks that have work to do and have not started.
std::vector<Index> waiting_tasks(const Project& project) {
  std::vector<Index> tasks;
  for (Index task = 0; task < project.tasks.size(); ++task) {
    if (project.tasks[task].kind == TaskKind::task && !project.tasks[task].progress.actual_start) tasks.push_back(task);
  }
  return tasks;
}

Project with_slip(Project project, const Schedule& plan, Index task, WorkTime slip) {
  const WorkCalendar& calendar = plan.calendars->of_task(task);
  project.tasks[task].constraints.push_back(
      {ConstraintKind::start_no_earlier, calendar.start_at(calendar.position(plan.tasks[task].start) + slip)});
  return project;
}

std::string fault_of(const Project& project) {
  const Schedule dates = schedule(project);
  return logic_fault(project, dates) + capacity_fault(project, dates);
}

/// The links of a random site lead to later tasks, so one more that does makes no loop.
bool may_link(const Project& project, Index first, Index second) {
  return first < second && project.tasks[first].is_activity() && project.tasks[second].is_activity();
}

}  // namespace

TEST_CASE("a job that runs to plan never slips") {
  std::vector<Instant> first;
  through_six_updates({Site::plain, Site::any_links, Site::mixed_calendars},
                      [&](const Project& project, const Schedule& plan, Random&) {
                        if (project.data_date == at("2027-03-03 08:00")) first = finishes_of(plan);
                        CHECK(finishes_of(plan) == first);
                        CHECK(capacity_fault(project, plan) == "");
                      });
}

TEST_CASE("constraints and links that the plan already meets move nothing") {
  int links = 0;
  through_six_updates({Site::plain, Site::any_links, Site::mixed_calendars}, [&](Project project, const Schedule& plan,
                                                                                 Random& random) {
    const std::vector<Index> tasks = waiting_tasks(project);
    for (const Index task : tasks) {
      project.tasks[task].constraints.push_back({ConstraintKind::start_no_earlier, plan.tasks[task].start});
      const Index other = tasks[random.below(count_of(tasks))];
      const Link link{other, task, static_cast<LinkType>(random.below(4)), false, hours(-10.0 * random.below(4))};
      const auto span = [&](Index at) { return Span{plan.tasks[at].start, plan.tasks[at].finish}; };
      if (!may_link(project, other, task) || !link_holds(project, *plan.calendars, link, span(other), span(task)))
        continue;
      project.links.push_back(link);
      ++links;
    }
    CHECK(finishes_of(schedule(project)) == finishes_of(plan));
  });
  CHECK(links > 100);
}

TEST_CASE("levelling leaves early dates, late dates and total float to the logic") {
  through_six_updates({Site::any_links, Site::mixed_calendars}, [](Project project, const Schedule& plan, Random&) {
    clear_levelling(project);
    const Schedule logic = schedule(project);
    const auto of_logic = [](const TaskDates& dates) {
      return std::tuple(dates.early_start, dates.late_finish, dates.total_float, dates.critical);
    };
    CHECK(std::ranges::equal(plan.tasks, logic.tasks, {}, of_logic, of_logic));
    CHECK(std::ranges::all_of(logic.tasks, [](const TaskDates& dates) {
      return dates.resume == dates.early_start || dates.status != Status::not_started;
    }));
  });
}

TEST_CASE("a task can slip by exactly its levelled float") {
  int with_float = 0;
  through_six_updates({Site::plain, Site::any_links}, [&](const Project& project, const Schedule& plan, Random&) {
    for (const Index task : waiting_tasks(project)) {
      CAPTURE(task);
      // A link from a summary's start follows whichever of its tasks is first, so there a slip may move nothing.
      const auto leaves_start = [&](const Link& link) {
        return link.predecessor == project.tasks[task].parent && from_start(link.type);
      };
      if (std::ranges::any_of(project.links, leaves_start)) continue;
      const WorkTime slack = *plan.tasks[task].shown_float;
      const WorkCalendar& calendar = plan.calendars->of_task(task);
      const auto moves_by = [&](WorkTime slip) {
        return calendar.work_between(plan.finish, schedule(with_slip(project, plan, task, slip)).finish);
      };
      CHECK(moves_by(slack).is_zero());
      CHECK(moves_by(slack + hours(1)) == hours(1));
      CHECK(plan.tasks[task].shown_critical == slack.is_zero());
      with_float += slack.is_zero() ? 0 : 1;
    }
  });
  CHECK(with_float > 100);
}

TEST_CASE("what drives the finish is red, and moves it") {
  int through_resources = 0;
  through_six_updates({Site::plain, Site::mixed_calendars}, [&](const Project& project, const Schedule& plan, Random&) {
    for (const Index task : waiting_tasks(project)) {
      const TaskDates& dates = plan.tasks[task];
      CHECK(dates.shown_critical == (dates.drives_finish || dates.shown_float->is_zero()));
      if (!dates.drives_finish || project.tasks[task].parent != none) continue;
      CAPTURE(task);
      CHECK(schedule(with_slip(project, plan, task, hours(200))).finish > plan.finish);
      through_resources += dates.on_longest_path ? 0 : 1;
    }
  });
  CHECK(through_resources > 100);
}

TEST_CASE("longer and shorter tasks make no overload, and shorter ones let others start sooner") {
  int sooner = 0;
  through_six_updates({Site::plain}, [&](const Project& project, const Schedule& plan, Random& random) {
    for (const double least : {0.2, 1.0}) {
      Project changed = project;
      for (Task& task : changed.tasks) {
        const double factor = least + (least < 1 ? 0.8 : 2) * random.share();
        task.duration = task.duration.times(factor);
        if (task.progress.remaining) task.progress.remaining = task.progress.remaining->times(factor);
      }
      CHECK(fault_of(changed) == "");
      sooner += least < 1 && schedule(changed).finish < plan.finish ? 1 : 0;
    }
  });
  CHECK(sooner > 35);
}

TEST_CASE("every resource link holds when tasks run late, on any calendars") {
  through_six_updates({Site::mixed_calendars}, [](Project project, const Schedule& plan, Random& random) {
    for (const Index task : waiting_tasks(project)) project.tasks[task].duration += hours(random.below(20));
    const Schedule late = schedule(project);
    CHECK(late.resource_links.size() == plan.resource_links.size());
    for (const ResourceWait& link : plan.resource_links) {
      CHECK(late.tasks[link.predecessor].finish <= late.tasks[link.successor].start);
    }
  });
}

TEST_CASE("a start out of turn, a dropped resource and a link against the order make no overload") {
  through_six_updates({Site::plain}, [](const Project& project, const Schedule& plan, Random& random) {
    const std::vector<Index> tasks = waiting_tasks(project);
    for (const Index task : tasks) {
      CAPTURE(task);
      Project dropped = project;
      std::erase_if(dropped.assignments, [&](const Assignment& assignment) { return assignment.task == task; });
      CHECK(fault_of(dropped) == "");
      CHECK(schedule(dropped).finish <= plan.finish);

      Project linked = project;
      const Index other = tasks[random.below(count_of(tasks))];
      if (may_link(project, other, task)) linked.links.push_back({other, task});
      CHECK(fault_of(linked) == "");

      // Work under way waits for nobody, so all the rest is taken to be done.
      Project early = project;
      for (Task& each : early.tasks) {
        if (each.progress.status() == Status::in_progress) each.progress.actual_finish = project.data_date;
      }
      early.rules.out_of_sequence = OutOfSequence::progress_override;
      early.tasks[task].progress.actual_start = project.data_date;
      early.tasks[task].constraints.clear();
      CHECK(capacity_fault(early, schedule(early)) == "");
      CHECK(
          plan.calendars->of_task(task).work_between(*project.data_date, schedule(early).tasks[task].resume).is_zero());
    }
  });
}

TEST_CASE("a plan that goes through delays and back keeps its dates, and nothing stacks") {
  through_six_updates(
      {Site::any_links, Site::mixed_calendars}, [](const Project& project, const Schedule& plan, Random&) {
        Project back = with_order_as_delays(project, plan);
        turn_delays_into_order(back);
        CHECK(levelled_order_of(back).delays.empty());
        for (const Index task : waiting_tasks(back)) {
          back.tasks[task].constraints.push_back({ConstraintKind::start_no_earlier, plan.tasks[task].start});
        }
        CHECK(finishes_of(schedule(back)) == finishes_of(plan));
      });
}

}  // namespace ifcplan::test
