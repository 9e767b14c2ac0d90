"""The annual cycle for individual fish."""

import numpy as np
from numpy import uint32, uint64

from climfish.biology import events
from climfish.biology.fish import from_position
from climfish.biology.growth import REGRESSION, grow
from climfish.biology.harvest.effort import fishing_rates
from climfish.biology.harvest.fishery import Fishery
from climfish.biology.maturation import OGIVE, mature_chance
from climfish.biology.mortality import baranov, natural_rate
from climfish.biology.recruitment import deviations, eggs_per_fish, recruits_per_egg
from climfish.ibm.arrivals import add_fish, make_room_at
from climfish.ibm.census import count_catch, count_maturing, count_stock
from climfish.ibm.compaction import keep_flagged
from climfish.ibm.positions import cohort_end, first_unset, last_set
from climfish.ibm.stock import INDIVIDUAL_ROWS, MOST_FISH, Stock, new_stock, with_room
from climfish.numerics.jit import in_place, kernel, signed
from climfish.numerics.maths import ONE, ZERO, at_least, total
from climfish.numerics.random_streams import event_key, uniform
from climfish.population import tallies as row
from climfish.population.tallies import Tallies
from climfish.population.timeline import Timeline


@kernel
def simulate(
    species: np.record, fishery: Fishery, timeline: Timeline, stream: uint64, tallies: Tallies
) -> tuple[int, np.ndarray]:
    """Run one replicate. Returns the steps done, and the rows of the fish at the last census.

    The steps are fewer than all if the population outgrew MOST_FISH.
    """
    steps = len(timeline.drivers)
    stock = new_stock(signed(min(2 * species.lifespan_founders, MOST_FISH)))
    count, recruits = signed(0), 0.0
    luck = deviations(species, stream, timeline.first_year, steps)
    for step in range(steps):
        year, reported = timeline.first_year + step, step - timeline.unreported
        for i in range(count):
            stock.fish.age[i] += ONE
        if step <= timeline.founding:
            recruits = _whole(timeline.founders, signed(0), stream, year - 1)
        arriving = recruits + total(fishery.stocked[step], signed(0), fishery.batches.size)
        if not count + arriving <= MOST_FISH:
            return step, stock.rows[:, :count]
        stock = with_room(stock, count, count + int(arriving) + fishery.batches.size + 1)
        count = _add_arrivals(species, fishery, step, stock, count, int(recruits), stream, year)

        key = event_key(stream, year, events.DEATH)
        count = _survive(species, fishery, step, stock, count, key, tallies, reported)
        drivers, key = timeline.drivers[step], event_key(stream, year, events.MATURATION)
        if species.maturation_model != OGIVE:
            _mature(species, drivers, stock, count, key, tallies, reported)
        grow(species, drivers, stock.fish, count, stock.first)
        if species.maturation_model == OGIVE:
            _mature(species, drivers, stock, count, key, tallies, reported)

        adults = last_set(stock.fish.mature, count)  # Most fish are young, and lie at the end.
        eggs_per_fish(species, stock.fish, adults, stock.first)
        eggs = total(stock.first, signed(0), adults)
        expected = eggs * recruits_per_egg(species, eggs) * luck[step]
        recruits = _whole(expected, signed(0), stream, year)
        if reported >= 0:
            tallies.totals[reported, row.EGGS] += eggs
            tallies.totals[reported, row.RECRUITS] += recruits
            count_stock(species, stock, count, tallies, reported)
    return steps, stock.rows[:, :count]


@in_place
def _whole(number: float, batch: int, stream: uint64, year: int) -> float:
    """The number, rounded at random so that its mean is kept."""
    return np.floor(number + uniform(uint32(batch), event_key(stream, year, events.ROUNDING)))


@in_place
def _add_arrivals(
    species: np.record,
    fishery: Fishery,
    step: int,
    stock: Stock,
    count: int,
    recruits: int,
    stream: uint64,
    year: int,
) -> int:
    age, length, sd = species.birth_age, species.birth_length, species.birth_length_variance**0.5
    start, number = count, recruits
    for batch in range(fishery.batches.size + 1):
        if batch:
            age, length, sd = fishery.batches[batch - 1].age, fishery.batches[batch - 1].length, 0.0
            number = int(_whole(fishery.stocked[step, batch - 1], batch, stream, year))
            start = make_room_at(stock, count, age, number)
        add_fish(species, stock, start, number, age, length, sd, batch, stream, year)
        count += number
    return count


@in_place
def _survive(
    species: np.record,
    fishery: Fishery,
    step: int,
    stock: Stock,
    count: int,
    key: uint32,
    tallies: Tallies,
    year: int,
) -> int:
    """Remove the dead and count the living. One draw settles whether a fish dies, and how."""
    fish, other, landed = stock.fish, stock.first, stock.second
    # Those that passed the maximum age died at the year's end, and are cleared away with the rest.
    too_old = count and fish.age[0] > species.lifespan_max_age
    expired = cohort_end(fish.age, signed(0), count) if too_old else 0
    natural_rate(species, fish, count, other)
    fish.number[:expired] = ZERO
    effort, shortfall = fishing_rates(
        species, fishery, step, fish, count, 0.0, other, landed, stock.third
    )
    fish.number[:expired] = ONE
    for i in range(count):
        death, capture = baranov(other[i], landed[i])
        draw = uniform(stock.identity[i], key)
        stock.alive[i] = draw > death
        stock.caught[i] = draw < capture
    stock.alive[:expired] = stock.caught[:expired] = 0
    if year >= 0:
        tallies.totals[year, row.EFFORT] += effort
        tallies.totals[year, row.SHORTFALL] += shortfall
        if effort > 0:
            count_catch(species, stock, count, tallies, year)
    # The last trait, the length at age 1, is moved only for the model that remembers it.
    height = INDIVIDUAL_ROWS if species.growth_model == REGRESSION else INDIVIDUAL_ROWS - 1
    return keep_flagged(stock.rows[:height], stock.alive, count)


@in_place
def _mature(
    species: np.record,
    drivers: np.ndarray,
    stock: Stock,
    count: int,
    key: uint32,
    tallies: Tallies,
    year: int,
) -> None:
    # Under a reaction norm the mature stay so, and most of them lie at the front.
    start = 0 if species.maturation_model == OGIVE else first_unset(stock.fish.mature, count)
    fish, identity, chance = from_position(stock.fish, start), stock.identity[start:], stock.first
    count -= start
    mature_chance(species, drivers, fish, count, 0.0, chance)
    for i in range(count):
        now = ONE if uniform(identity[i], key) < chance[i] else ZERO
        chance[i] = at_least(now - fish.mature[i], ZERO)
        fish.mature[i] = now
    if year >= 0:
        count_maturing(fish, chance, last_set(chance, count), tallies, year)
