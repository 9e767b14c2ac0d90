"""Adding recruits and stocked fish to the arrays."""

import numpy as np
from numpy import float32, uint32, uint64

from climfish.biology import events
from climfish.biology.fish import set_length
from climfish.ibm.stock import INDIVIDUAL_ROWS, Stock
from climfish.numerics.jit import in_place, routine, signed
from climfish.numerics.maths import ZERO
from climfish.numerics.random_streams import event_key, normal, scramble

SERIALS = 2**24  # for each batch of a year; more than a stock can hold


@routine
def make_room_at(stock: Stock, count: int, age: float, number: int) -> int:
    """Shift the fish that are younger than `age` back, and return where the gap starts."""
    start = count
    while start and stock.fish.age[start - 1] < age:
        start -= 1
    for row in range(INDIVIDUAL_ROWS):
        values = stock.rows[row].view(np.uint32)
        for i in range(count - 1, start - 1, -1):
            values[i + number] = values[i]
    return signed(start)


@in_place
def add_fish(
    species: np.record,
    stock: Stock,
    start: int,
    number: int,
    age: float,
    length: float,
    length_sd: float,
    batch: int,
    stream: uint64,
    year: int,
) -> None:
    """Write immature fish, with traits drawn for each. Recruits are batch 0."""
    fish, identity = stock.fish, stock.identity
    arrivals = range(uint64(start), uint64(start + number))
    key = uint32(event_key(stream, year, events.IDENTITY) + batch * SERIALS - start)
    for i in arrivals:
        identity[i] = scramble(uint32(key + uint32(i)))
        fish.age[i] = float32(age)
        fish.mature[i] = fish.first_length[i] = ZERO
    for trait, mean, sd, event in (
        (fish.length, length, length_sd, events.BIRTH_LENGTH),
        (fish.growth_factor, 1.0, species.birth_growth_spread, events.GROWTH_FACTOR),
        (
            fish.intercept,
            species.maturation_intercept,
            species.maturation_intercept_sd,
            events.INTERCEPT,
        ),
    ):
        key = event_key(stream, year, event)
        for i in arrivals:
            trait[i] = float32(mean) + float32(sd) * normal(identity[i], key)
    for i in arrivals:
        set_length(fish, i, fish.length[i])
