"""Every feasible tour of one kind of vehicle, for problems of a handful of orders."""

from vrpcoop.routing.kernel.data import Array, Instance, Record
from vrpcoop.routing.kernel.jit import entry_point, inlined

BITS_PER_STOP = 4


@inlined
def _drive_on(instance: Instance, before: Record, after: Record, target: int) -> bool:
    """Extends a path by one stop. Returns whether it is in time there."""
    node, drive = instance.nodes[target], instance.duration[before.node, target]
    after.node = target
    after.distance = before.distance + instance.distance[before.node, target]
    after.load = before.load + node.demand
    arrives = before.busy + drive
    after.opens = max(before.opens, node.earliest - arrives)
    after.closes = min(before.closes, node.latest - arrives)
    after.busy = arrives + node.service
    after.leave = max(before.leave + drive, node.earliest) + node.service
    return before.leave + drive <= node.latest + instance.time_tolerance


@entry_point
def shortest_tours(
    instance: Instance, kind_index: int, path: Array, distances: Array, sequences: Array
) -> None:
    """For each set of orders, by bitmask: its shortest feasible tour, and that tour's orders as digits."""
    kind, orders = instance.kinds[kind_index], len(instance.neighbours)
    first, origin = path[0], instance.nodes[kind.origin]
    first.node, first.leave = kind.origin, origin.earliest
    first.opens, first.closes = origin.earliest, origin.latest
    first.tried = depth = 0
    while depth >= 0:
        here, step, home = path[depth], path[depth + 1], path[depth + 2]
        order = here.tried
        here.tried += 1
        if order == orders:
            depth -= 1
        elif not here.served >> order & 1 and _drive_on(instance, here, step, order):
            if step.load > kind.capacity + instance.load_tolerance:
                continue
            step.served, step.tried = here.served | 1 << order, 0
            step.sequence = here.sequence << BITS_PER_STOP | order
            depth += 1
            if _drive_on(instance, step, home, kind.depot) and home.distance < distances[step.served]:
                duration = home.busy + max(0.0, home.opens - home.closes)
                if duration <= kind.max_duration + instance.time_tolerance:
                    distances[step.served], sequences[step.served] = home.distance, step.sequence
