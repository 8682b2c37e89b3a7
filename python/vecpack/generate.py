"""Random instances. They depend only on their parameters, the seed and the name, and are the same on every platform.

An instance of a manifest has a name such as "class1_2d_400_1". That name and the manifest's seed give the same one here.

>>> from vecpack import generate
>>> generate.random(500, [64, 256], [generate.zipf(1.2).within(1, 32), generate.exponential(12)], correlation=0.7)
<Problem: 500 items, bins of d1=64, d2=256>
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from . import _native
from ._native import Distribution, Generator, ItemClass
from ._problem import Problem
from ._values import whole

__all__ = [
    "Distribution",
    "ItemClass",
    "correlated",
    "exponential",
    "item_class",
    "known_optimum",
    "mixture",
    "normal",
    "random",
    "sample",
    "sizes",
    "triplets",
    "uniform",
    "weibull",
    "zipf",
]


def uniform(low: int, high: int) -> Distribution:
    """Return the distribution in which every whole number from `low` to `high` is equally likely."""
    return Distribution.uniform(whole("low", low), whole("high", high))


def normal(mean: float, deviation: float) -> Distribution:
    """Return a rounded normal distribution. Its values lie from 1 to the capacity, or `.within(low, high)`."""
    return Distribution.normal(mean, deviation)


def exponential(mean: float) -> Distribution:
    """Return a rounded exponential distribution, with the same range as `normal`."""
    return Distribution.exponential(mean)


def weibull(shape: float, scale: float) -> Distribution:
    """Return a rounded Weibull distribution, with the same range as `normal`."""
    return Distribution.weibull(shape, scale)


def zipf(exponent: float) -> Distribution:
    """Return the distribution whose k-th value has a chance proportional to 1 / k**exponent."""
    return Distribution.zipf(exponent)


def sizes(weights: Mapping[int, float]) -> Distribution:
    """Return the distribution in which each size has a chance proportional to its weight."""
    return Distribution.sizes([(whole("a size", size), weight) for size, weight in weights.items()])


def item_class(
    demand: Distribution | Sequence[Distribution],
    *,
    correlation: float | Sequence[Sequence[float]] | None = None,
    copies: int | tuple[int, int] = 1,
    weight: float = 1,
) -> ItemClass:
    """Return one part of a `mixture`.

    Args:
        demand: One distribution for all dimensions, or one for each.
        correlation: The rank correlation between every two dimensions, or a matrix of them.
        copies: How often each drawn item is repeated, or the two ends of a range for that.
        weight: The chance of this class at each draw is proportional to it.
    """
    fewest, most = copies if isinstance(copies, Sequence) else (copies, copies)
    demands = [demand] if isinstance(demand, Distribution) else list(demand)
    return ItemClass(demands, correlation, (whole("copies", fewest), whole("copies", most)), weight)


def random(
    items: int,
    capacities: Sequence[int],
    demand: Distribution | Sequence[Distribution],
    *,
    correlation: float | Sequence[Sequence[float]] | None = None,
    copies: int | tuple[int, int] = 1,
    seed: int = 1,
    name: str = "",
) -> Problem:
    """Draw items from one `item_class`. With `uniform` demands, these are the paper's classes 1 to 8."""
    only = item_class(demand, correlation=correlation, copies=copies)
    return mixture(items, capacities, [only], seed=seed, name=name)


def mixture(
    items: int, capacities: Sequence[int], classes: Sequence[ItemClass], *, seed: int = 1, name: str = ""
) -> Problem:
    """Draw items from several classes. Each draw first picks a class by its weight."""
    return _generated(
        Generator.random(_whole_capacities(capacities), classes, whole("items", items)), seed, name
    )


def triplets(items: int, capacities: Sequence[int], *, seed: int = 1, name: str = "") -> Problem:
    """Cut full bins into three items each, so that the optimum is a third of the items."""
    return _generated(Generator.triplets(_whole_capacities(capacities), whole("items", items)), seed, name)


def sample(
    population: Problem, items: int, *, replacement: bool = True, seed: int = 1, name: str = ""
) -> Problem:
    """Draw items from a problem, such as a table of real machines. They keep its capacities, but not their names."""
    if not isinstance(population, Problem):
        raise TypeError(f"expected a Problem to draw from, not {type(population).__name__}")
    drawn = _native.sample(
        population._native, whole("items", items), bool(replacement), whole("seed", seed), name
    )
    return Problem._wrapping(drawn)


def known_optimum(bins: int, capacity: int, dimensions: int, *, seed: int = 1, name: str = "") -> Problem:
    """Cut full bins into random pieces, as the paper does, so that the optimum is `bins`."""
    generator = Generator.known_optimum(
        whole("capacity", capacity), whole("dimensions", dimensions), whole("bins", bins)
    )
    return _generated(generator, seed, name)


def correlated(
    items: int,
    capacity: int,
    dimensions: int,
    *,
    first: tuple[int, int],
    slope: int,
    offset: tuple[int, int],
    seed: int = 1,
    name: str = "",
) -> Problem:
    """Draw the paper's classes 9 and 10. In each pair of dimensions, second = slope × first + offset."""
    size = whole("dimensions", dimensions), whole("items", items)
    return _generated(
        Generator.correlated(whole("capacity", capacity), first, slope, offset, *size), seed, name
    )


def _whole_capacities(capacities: Sequence[int]) -> list[int]:
    return [whole("a capacity", capacity) for capacity in capacities]


def _generated(generator: Generator, seed: int, name: str) -> Problem:
    return Problem._wrapping(generator.generate(whole("seed", seed), name))
