"""The state of the Leslie engine, and how fish join it and age.

A class is one age, group and maturity, with a mean length. A group is one growth factor and one
origin: wild, or a kind of stocking. The state is the number at each age, and each class's share of
its age. Keeping the two apart leaves the vital rates of an age defined when it is empty.
"""

from typing import NamedTuple

import numpy as np
from numpy import float32, uint64

from climfish.biology.fish import TRAITS, Fish, fish_in, set_length
from climfish.biology.harvest.fishery import Fishery
from climfish.numerics.jit import in_place, routine

EXTINCT = 1e-9  # An age with fewer fish than this has none.


class Classes(NamedTuple):
    """Class (position·groups + group)·2 is immature, and the next is its mature twin.

    Position 0 is the age of recruits.
    """

    fish: Fish
    share: np.ndarray
    width: int  # classes of one age
    at_age: np.ndarray
    survival: np.ndarray  # by age, this year
    unfished_survival: np.ndarray
    eggs_each: np.ndarray  # of a survivor
    fecundity: np.ndarray
    first: np.ndarray  # working values
    second: np.ndarray
    third: np.ndarray


@routine
def empty_classes(
    species: np.record, origins: int, nodes: np.ndarray, weights: np.ndarray
) -> Classes:
    """No fish yet, with growth groups at the standard normal `nodes`."""
    ages, width = int(species.lifespan_max_age - species.birth_age) + 1, 2 * origins * nodes.size
    rows, by_age = np.zeros((TRAITS + 4, ages * width), np.float32), np.zeros((5, ages))
    fish, share = fish_in(rows, rows[TRAITS]), np.zeros(ages * width)
    for i in range(share.size):
        fish.age[i] = species.birth_age + i // width
        fish.mature[i] = i % 2
        fish.growth_factor[i] = 1 + species.birth_growth_spread * nodes[i // 2 % nodes.size]
        fish.intercept[i] = species.maturation_intercept
        set_length(fish, i, float32(species.birth_length))
        share[i] = _recruit_share(i % width, weights)
    return Classes(
        fish, share, width, by_age[0], by_age[1], by_age[2], by_age[3], by_age[4],
        rows[-3], rows[-2], rows[-1],
    )  # fmt: skip


@in_place
def _recruit_share(i: int, weights: np.ndarray) -> float:
    return weights[i // 2] if i % 2 == 0 and i < 2 * weights.size else 0.0


@in_place
def age_and_recruit(
    species: np.record, classes: Classes, recruits: float, weights: np.ndarray
) -> None:
    fish, share, at_age, width = classes.fish, classes.share, classes.at_age, classes.width
    for i in range(share.size - 1, width - 1, -1):
        to, source = uint64(i), uint64(i - width)
        share[to], fish.first_length[to] = share[source], fish.first_length[source]
        fish.length[to], fish.log_length[to] = fish.length[source], fish.log_length[source]
    for age in range(at_age.size - 1, -1, -1):
        number = at_age[age - 1] if age else recruits
        at_age[age] = number if number > EXTINCT else 0.0
    for i in range(width):
        share[i], fish.first_length[i] = _recruit_share(i, weights), 0
        set_length(fish, i, float32(species.birth_length))


@in_place
def add_stocked(
    species: np.record, fishery: Fishery, step: int, classes: Classes, weights: np.ndarray
) -> None:
    """Fill the groups that each kind of stocking has to itself, at the age that it is stocked."""
    for batch in range(fishery.batches.size):
        number, kind = fishery.stocked[step, batch], fishery.batches[batch]
        if number > 0:
            age = int(kind.age - species.birth_age)
            before, start = classes.at_age[age], age * classes.width
            classes.at_age[age] += number
            for i in range(start, start + classes.width):
                classes.share[i] *= before / (before + number)
            for group in range(weights.size):
                i = start + 2 * ((batch + 1) * weights.size + group)
                classes.share[i] = weights[group] * number / (before + number)
                set_length(classes.fish, i, float32(kind.length))


@in_place
def update_numbers(classes: Classes) -> None:
    """Set how many fish each class stands for."""
    for age in range(classes.at_age.size):
        number = classes.at_age[age]
        for i in range(uint64(age * classes.width), uint64((age + 1) * classes.width)):
            classes.fish.number[i] = number * classes.share[i]


@in_place
def mean_at_age(classes: Classes, values: np.ndarray, out: np.ndarray) -> None:
    for age in range(out.size):
        mean = 0.0
        for i in range(uint64(age * classes.width), uint64((age + 1) * classes.width)):
            mean += classes.share[i] * values[i]
        out[age] = mean
