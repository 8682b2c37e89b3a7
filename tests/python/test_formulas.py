"""Formulas and online packing."""

import pytest

from vecpack import InputError, generate, solve


def test_a_formula_packs_as_the_rule_that_it_restates():
    problem = generate.random(300, [100], [generate.weibull(3, 45)])
    own = solve(problem, algorithm='item-centric:order=given,score="-a * sum(r - s)",a=2')
    assert own.bins == solve(problem, algorithm="best-fit").bins
    assert own.bins != solve(problem, algorithm="worst-fit").bins
    assert own.algorithm.endswith('score="-a*sum(r-s)",a=2')


def test_mistakes_are_pointed_at_and_items_are_named():
    items = [{"name": "web", "cpu": 3}, {"name": "idle", "cpu": 0}]
    with pytest.raises(InputError, match=r"sum\(q\)\n +\^"):
        solve(items, {"cpu": 4}, algorithm='ffd:weight="sum(q)"')
    with pytest.raises(InputError, match="`idle`.* is not a number"):
        solve(items, {"cpu": 4}, algorithm='ffd:weight="sum(s/s)"')
