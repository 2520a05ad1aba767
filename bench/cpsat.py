"""The textbook CP-SAT models, to run beside ifcplan."""

from ortools.sat.python import cp_model

from bench.rcpsp import Instance


def start_variables(model: cp_model.CpModel, instance: Instance, horizon: int) -> list[cp_model.IntVar]:
    starts = [model.new_int_var(0, horizon - duration, "") for duration in instance.durations]
    for job, successors in enumerate(instance.successors):
        for successor in successors:
            model.add(starts[successor] >= starts[job] + instance.durations[job])
    return starts


def solve(
    model: cp_model.CpModel, starts: list[cp_model.IntVar], seconds: float, workers: int, with_full_lp: bool = False
) -> tuple[list[int] | None, bool]:
    """The best starts found, and whether they are proven optimal."""
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = workers
    if with_full_lp:
        solver.parameters.linearization_level = 2
        solver.parameters.subsolvers.append("max_lp")
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, False
    return [solver.value(start) for start in starts], status == cp_model.OPTIMAL


def shortest(instance: Instance, seconds: float, workers: int) -> tuple[list[int] | None, bool]:
    model = cp_model.CpModel()
    horizon = sum(instance.durations)
    starts = start_variables(model, instance, horizon)
    pairs = list(zip(starts, instance.durations, strict=True))
    intervals = [model.new_fixed_size_interval_var(start, duration, "") for start, duration in pairs]
    for resource, capacity in enumerate(instance.capacities):
        users = [job for job, needs in enumerate(instance.needs) if resource in needs]
        model.add_cumulative(
            [intervals[job] for job in users], [instance.needs[job][resource] for job in users], capacity
        )
    finish = model.new_int_var(0, horizon, "")
    model.add_max_equality(finish, [start + duration for start, duration in pairs])
    model.minimize(finish)
    return solve(model, starts, seconds, workers)


def smoothest(instance: Instance, seconds: float, workers: int) -> tuple[list[int] | None, bool]:
    """The least sum of squared usage within the critical path's length. Capacities play no part."""
    heads, lasts = instance.heads(), instance.lasts()
    horizon = instance.finish(heads)

    # One flag for "has started by this period" gives far tighter bounds than start times do.
    model = cp_model.CpModel()
    windows = [range(head, last) for head, last in zip(heads, lasts, strict=True)]
    flags = [{period: model.new_bool_var("") for period in window} for window in windows]

    def started(job: int, period: int) -> cp_model.LinearExprT:
        return flags[job].get(period, int(period >= lasts[job]))

    starts = [model.new_int_var(head, last, "") for head, last in zip(heads, lasts, strict=True)]
    for job, window in enumerate(windows):
        model.add(starts[job] == lasts[job] - sum(flags[job].values()))
        for period in window:
            model.add(started(job, period) <= started(job, period + 1))
        for after in instance.successors[job]:
            for period in windows[after]:
                model.add(started(after, period) <= started(job, period - instance.durations[job]))

    squares = []
    for resource in range(len(instance.capacities)):
        for period in range(horizon):
            users = {
                job: needs[resource]
                for job, needs in enumerate(instance.needs)
                if resource in needs and heads[job] <= period < lasts[job] + instance.durations[job]
            }
            most = sum(users.values())
            usage = model.new_int_var(0, most, "")
            model.add(
                usage
                == sum(
                    units * (started(job, period) - started(job, period - instance.durations[job]))
                    for job, units in users.items()
                )
            )
            # A square is the greatest of its chords, so it needs no multiplication.
            squares.append(model.new_int_var(0, most * most, ""))
            for units in range(most):
                model.add(squares[-1] >= (2 * units + 1) * usage - units * (units + 1))
    model.minimize(sum(squares))
    return solve(model, starts, seconds, workers, with_full_lp=True)
