"""The textbook CP-SAT models, to run beside ifcplan."""

import math

from ortools.sat.python import cp_model

from bench.mixed import MixedInstance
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


def start_from(model: cp_model.CpModel, starts: list[cp_model.IntVar], values: list[int]) -> None:
    """Hints every variable, as a hint of the starts alone is often not followed."""
    for start, value in zip(starts, values, strict=True):
        model.add_hint(start, value)
    solver = cp_model.CpSolver()
    solver.parameters.fix_variables_to_their_hinted_value = True
    solver.parameters.num_workers = 1
    if solver.solve(model) != cp_model.OPTIMAL:
        raise ValueError("the model rules out a valid schedule")
    model.clear_hints()
    for index, value in enumerate(solver.response_proto.solution):
        model.add_hint(model.get_int_var_from_proto_index(index), value)


def shortest_mixed(
    mixed: MixedInstance, given: list[int], seconds: float, workers: int
) -> tuple[list[int] | None, bool]:
    """Days of starts. It improves on the `given` ones, as it takes long to find any by itself.

    All jobs share the resources from Monday to Friday, so there each is an interval of weekdays. Those that work
    Saturdays must also fit on their own week.
    """
    model = cp_model.CpModel()
    instance, horizon = mixed.instance, mixed.finish(given)
    if mixed.holidays:
        raise ValueError("the model knows no holidays")

    def new(value: cp_model.LinearExprT) -> cp_model.IntVar:
        variable = model.new_int_var(0, horizon, "")
        model.add(variable == value)
        return variable

    def weeks_in(days_worked: cp_model.LinearExprT, week: int) -> cp_model.IntVar:
        weeks = model.new_int_var(0, horizon // 7 + 1, "")
        model.add_linear_constraint(days_worked - week * weeks, 0, week - 1)
        return weeks

    starts, ends, on_weekdays, on_six_days = [], [], {}, {}
    for job, (week, duration) in enumerate(zip(mixed.weeks, instance.durations, strict=True)):
        place = model.new_int_var(0, horizon, "")  # among the days of its own week
        if duration == 0:
            starts.append(place)
            ends.append(place)
            continue
        weeks_before = weeks_in(place, week)
        starts.append(new(place + (7 - week) * weeks_before))
        ends.append(new(place + duration + (7 - week) * weeks_in(place + duration - 1, week)))
        own = model.new_fixed_size_interval_var(place, duration, "")
        if week == 5:
            on_weekdays[job] = own
        else:
            on_six_days[job] = own
            first, end = new(place - weeks_before), new(place + duration - weeks_in(place + duration, 6))
            size = model.new_int_var(duration - math.ceil(duration / 6), duration - duration // 6, "")
            on_weekdays[job] = model.new_interval_var(first, size, end, "")
    for job, successors in enumerate(instance.successors):
        for successor in successors:
            model.add(starts[successor] >= ends[job] + mixed.lags.get((job, successor), 0))
    for resource, capacity in enumerate(instance.capacities):
        for intervals in (on_weekdays, on_six_days):
            users = [job for job in intervals if resource in instance.needs[job]]
            model.add_cumulative(
                [intervals[job] for job in users], [instance.needs[job][resource] for job in users], capacity
            )
    finish = model.new_int_var(0, horizon, "")
    model.add_max_equality(finish, ends)
    model.minimize(finish)
    start_from(model, starts, given)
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
