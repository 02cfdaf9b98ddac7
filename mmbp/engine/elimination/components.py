"""Turning whole components, which changes the sizes of an answer and none of its sums."""

from mmbp.engine.kernels.compiled import inner_kernel
from mmbp.problem.arrays import Ints


@inner_kernel
def balance_components(imbalance: Ints, slack: int, turned: Ints, reached_by: Ints, budget: int) -> tuple[bool, int]:
    """Whether the components' imbalances can be signed to add up to `slack` at most, and a measure of the work.

    If there is a way, `turned` says which components to turn. It is sought greedily, and then as a subset sum over
    all but the largest. A no means nothing if the work exceeds the budget.
    `reached_by` is room to work in, as long as the sum of all sizes.
    """
    largest, whole = 0, 0
    for component in range(len(imbalance)):
        whole += abs(imbalance[component])
        if abs(imbalance[component]) > abs(imbalance[largest]):
            largest = component
    rest, greedy, work = whole - abs(imbalance[largest]), imbalance[largest], len(imbalance)
    if whole - 2 * rest > slack:
        return False, work // 8
    turned[largest] = False
    for component in range(len(imbalance)):
        if component != largest:
            turned[component] = (imbalance[component] < 0) == (greedy < 0)
            greedy += -imbalance[component] if turned[component] else imbalance[component]
    if abs(greedy) <= slack:
        return True, work // 8

    for amount in range(rest + 1):
        reached_by[amount] = -1
    reached_by[0], highest = largest, 0
    found = 0 if whole <= slack else -1
    for component in range(len(imbalance)):
        own = abs(imbalance[component])
        if found < 0 and own and component != largest and work // 8 <= budget:
            for amount in range(highest + own, own - 1, -1):
                if reached_by[amount] < 0 <= reached_by[amount - own]:
                    reached_by[amount] = component
                    found = amount if abs(whole - 2 * amount) <= slack else found
            highest += own
            work += highest
    if found < 0:
        return False, work // 8
    for component in range(len(imbalance)):
        turned[component] = imbalance[component] < 0
    while found:
        component = reached_by[found]
        turned[component] ^= 1
        found -= abs(imbalance[component])
    return True, work // 8
