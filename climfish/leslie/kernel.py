"""The annual cycle for classes of fish, which gives each year's Leslie matrix."""

import numpy as np
from numpy import uint64

from climfish.biology.fish import set_length
from climfish.biology.growth import grow
from climfish.biology.harvest.effort import fishing_rates
from climfish.biology.harvest.fishery import Fishery
from climfish.biology.maturation import OGIVE, mature_chance
from climfish.biology.mortality import baranov, natural_rate
from climfish.biology.recruitment import deviations, eggs_per_fish, recruits_per_egg
from climfish.leslie.census import count_catch, count_stock
from climfish.leslie.classes import (
    Classes,
    add_stocked,
    age_and_recruit,
    empty_classes,
    mean_at_age,
    update_numbers,
)
from climfish.matrix.euler_lotka import growth_rate
from climfish.numerics.jit import in_place, kernel
from climfish.numerics.maths import ONE, ZERO
from climfish.population import tallies as row
from climfish.population.tallies import Tallies
from climfish.population.timeline import Timeline


@kernel
def project(
    species: np.record,
    fishery: Fishery,
    timeline: Timeline,
    stream: uint64,
    nodes: np.ndarray,
    weights: np.ndarray,
    tallies: Tallies,
) -> None:
    """Run one replicate, with growth groups at the standard normal `nodes`."""
    classes = empty_classes(species, fishery.batches.size + 1, nodes, weights)
    luck = deviations(species, stream, timeline.first_year, len(timeline.drivers))
    # Neighbouring nodes are about π / √n apart; this is the spread of an even fill between them.
    hidden_cv = species.birth_growth_spread * np.pi / np.sqrt(12 * nodes.size)
    recruits, rate = 0.0, 1.0
    for step in range(len(timeline.drivers)):
        reported, drivers = step - timeline.unreported, timeline.drivers[step]
        arriving = timeline.founders if step <= timeline.founding else recruits
        age_and_recruit(species, classes, arriving, weights)
        add_stocked(species, fishery, step, classes, weights)
        _survive(species, fishery, step, hidden_cv, classes, tallies, reported)
        if species.maturation_model != OGIVE:
            _mature(species, drivers, classes, tallies, reported)
        update_numbers(classes)
        grow(species, drivers, classes.fish, classes.share.size, classes.first)
        if species.maturation_model == OGIVE:
            _mature(species, drivers, classes, tallies, reported)
        eggs, recruits = _spawn(species, classes, luck[step])
        if reported >= 0:
            rate = growth_rate(classes.survival, classes.fecundity, rate)
            tallies.totals[reported, row.GROWTH_RATE] += rate
            tallies.totals[reported, row.EGGS] += eggs
            tallies.totals[reported, row.RECRUITS] += recruits
            count_stock(species, classes, tallies, reported)


@in_place
def _survive(
    species: np.record,
    fishery: Fishery,
    step: int,
    hidden_cv: float,
    classes: Classes,
    tallies: Tallies,
    year: int,
) -> None:
    """Apply the year's deaths. Fills the matrix's sub-diagonal, `classes.survival`."""
    fish, share, count = classes.fish, classes.share, classes.share.size
    other, landed, living = classes.first, classes.second, classes.third
    natural_rate(species, fish, count, other)
    if year >= 0:
        for i in range(count):
            living[i] = ONE - baranov(other[i], ZERO)[0]
        mean_at_age(classes, living, classes.unfished_survival)
    update_numbers(classes)
    effort, shortfall = fishing_rates(
        species, fishery, step, fish, count, hidden_cv, other, landed, living
    )
    living, capture = other, landed
    for i in range(count):
        death, capture[i] = baranov(other[i], landed[i])
        living[i] = ONE - death
    if year >= 0:
        tallies.totals[year, row.EFFORT] += effort
        tallies.totals[year, row.SHORTFALL] += shortfall
        if effort > 0:
            count_catch(species, classes, capture, tallies, year)
    mean_at_age(classes, living, classes.survival)
    for age in range(classes.at_age.size):
        survival = classes.survival[age]
        classes.at_age[age] *= survival
        if survival > 0:
            for i in range(uint64(age * classes.width), uint64((age + 1) * classes.width)):
                share[i] *= living[i] * (1 / survival)


@in_place
def _mature(
    species: np.record, drivers: np.ndarray, classes: Classes, tallies: Tallies, year: int
) -> None:
    """Move fish between twin classes. Each class's length becomes the mean of those now in it."""
    fish, share, chance = classes.fish, classes.share, classes.first
    mature_chance(species, drivers, fish, share.size, species.maturation_intercept_sd, chance)
    maturing = summed_age = summed_length = 0.0
    for age in range(classes.at_age.size):
        for young in range(uint64(age * classes.width), uint64((age + 1) * classes.width), 2):
            adult = young + uint64(1)
            rising, resting = share[young] * chance[young], share[adult] * (ONE - chance[adult])
            share[young] = share[young] - rising + resting
            share[adult] = share[adult] - resting + rising
            number, gap = classes.at_age[age] * rising, fish.length[young] - fish.length[adult]
            maturing += number
            summed_age += number * fish.age[young]
            summed_length += number * fish.length[young]
            fish.length[adult] += gap * (rising / share[adult] if share[adult] > 0 else 1.0)
            if resting > 0:
                fish.length[young] -= gap * resting / share[young]
    for i in range(share.size):
        set_length(fish, i, fish.length[i])
    if year >= 0:
        tallies.totals[year, row.MATURING] += maturing
        tallies.totals[year, row.MATURING_AGE] += summed_age
        tallies.totals[year, row.MATURING_LENGTH] += summed_length


@in_place
def _spawn(species: np.record, classes: Classes, luck: float) -> tuple[float, float]:
    """The eggs, and their recruits. Fills the matrix's first row, `classes.fecundity`."""
    eggs_per_fish(species, classes.fish, classes.share.size, classes.first)
    mean_at_age(classes, classes.first, classes.eggs_each)
    eggs = 0.0
    for age in range(classes.at_age.size):
        eggs += classes.at_age[age] * classes.eggs_each[age]
    per_egg = recruits_per_egg(species, eggs) * luck
    for age in range(classes.at_age.size):
        classes.fecundity[age] = classes.survival[age] * classes.eggs_each[age] * per_egg
    return eggs, eggs * per_egg
