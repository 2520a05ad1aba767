#include "analysis/risk/simulation.hpp"

#include <algorithm>

#include "analysis/explain/waits.hpp"
#include "analysis/risk/tally.hpp"
#include "base/parallel.hpp"
#include "base/workers.hpp"

namespace ifcplan {
namespace {

/// Sums are kept by block and added in the blocks' order, so that threads cannot change their last digits.
constexpr std::size_t iterations_in_a_block = 100;
constexpr std::size_t most_milestone_dates = 20'000'000;

struct Criticality {
  std::int64_t times = 0;
  std::size_t last = SIZE_MAX;  // iteration
};

/// All that one thread works with.
struct Player {
  risk::Trial trial;
  std::vector<Criticality> critical;  // by task
};

class Simulation {
 public:
  Simulation(const Project& project, const Schedule& plan, const RiskOptions& options)
      : plan_(plan), options_(options), network_(project), model_(network_, plan, options, report_.warnings) {
    warn_of_levelled_starts(project, plan, report_.warnings);
    const auto count = static_cast<std::size_t>(options.iterations);
    report_.finishes.resize(count);
    report_.costs.resize(count);
    for (const Index task : network_.outline().order()) {
      const Task& facts = project.tasks[task];
      if (facts.kind != TaskKind::milestone || facts.external || facts.progress.actual_finish) continue;
      report_.milestones.push_back({task});
    }
    for (MilestoneRisk& milestone : report_.milestones) {
      milestone.finishes.resize(std::min(count, most_milestone_dates / report_.milestones.size()));
    }
  }

  RiskReport run() {
    Workers workers(options_.threads);
    std::vector<std::unique_ptr<Player>> players(workers.count());
    risk::Tally total(model_.sources.size());
    const auto blocks = static_cast<Index>((report_.finishes.size() - 1) / iterations_in_a_block + 1);
    for (Index first = 0, wave = 4 * workers.count(); first < blocks; first += wave) {
      std::vector<risk::Tally> tallies(std::min(wave, blocks - first), risk::Tally(model_.sources.size()));
      workers.run(count_of(tallies), [&](Index block, Index worker) {
        if (!players[worker]) players[worker] = new_player();
        play(first + block, *players[worker], tallies[block]);
      });
      for (const risk::Tally& tally : tallies) total.add(tally);
    }
    report_.drivers = total.drivers(model_);
    measure_criticality(players);
    sum_up();
    return std::move(report_);
  }

 private:
  [[nodiscard]] std::unique_ptr<Player> new_player() const {
    return std::make_unique<Player>(Player{{model_, plan_, options_}, std::vector<Criticality>(plan_.tasks.size())});
  }

  void play(std::size_t block, Player& player, risk::Tally& tally) {
    risk::Trial& trial = player.trial;
    const std::size_t end = std::min(report_.finishes.size(), (block + 1) * iterations_in_a_block);
    for (std::size_t iteration = block * iterations_in_a_block; iteration < end; ++iteration) {
      trial.run(static_cast<std::int64_t>(iteration));
      report_.finishes[iteration] = trial.finish();
      report_.costs[iteration] = trial.cost();
      for (MilestoneRisk& milestone : report_.milestones) {
        if (iteration < milestone.finishes.size()) milestone.finishes[iteration] = trial.finish_of(milestone.task);
      }
      tally.add(trial.readings(), (trial.finish() - plan_.finish).hours() / 24, trial.cost() - model_.slopes.total);
      count_critical(iteration, player);
    }
  }

  /// A summary is critical once in an iteration, however many of its tasks are.
  void count_critical(std::size_t iteration, Player& player) const {
    for (Index task : player.trial.critical_tasks()) {
      for (; task != none && player.critical[task].last != iteration; task = network_.outline().parent(task)) {
        player.critical[task] = {player.critical[task].times + 1, iteration};
      }
    }
  }

  void measure_criticality(const std::vector<std::unique_ptr<Player>>& players) {
    for (Index task = 0; task < plan_.tasks.size(); ++task) {
      std::int64_t times = 0;
      for (const auto& player : players) times += player ? player->critical[task].times : 0;
      report_.criticality.push_back(static_cast<double>(times) / static_cast<double>(options_.iterations));
    }
  }

  void sum_up() {
    std::ranges::sort(report_.finishes);
    std::ranges::sort(report_.costs);
    const auto sort = [&](std::size_t at) { std::ranges::sort(report_.milestones[at].finishes); };
    for_each_in_parallel(report_.milestones.size(), sort, options_.threads);
    const Project& project = network_.project();
    const CostTotals totals = total_cost(project, plan_, options_.costs);
    if (totals.priced || report_.costs.front() != 0 || report_.costs.back() != 0) {
      report_.planned_cost = totals.total;
    } else {
      report_.costs.clear();
    }
    report_.seed = options_.seed;
    report_.budget = options_.budget;
    report_.deadline = options_.deadline ? options_.deadline : project.finish_by;
  }

  const Schedule& plan_;
  const RiskOptions& options_;
  RiskReport report_;
  Network network_;
  risk::Model model_;
};

}  // namespace

RiskReport simulate(const Project& project, const Schedule& plan, const RiskOptions& options) {
  return Simulation(project, plan, options).run();
}

}  // namespace ifcplan
