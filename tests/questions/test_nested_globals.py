"""A global constraint means the same wherever it stands, to the reader and to each solver."""

import json
import os
import random
from itertools import product

import cpmpy as cp
import pytest

import probgraph
from tests.engines import only_cp_sat, without_shortcuts
from tests.helpers import sized
from tests.random_cpmpy import RandomModel

MODELS = int(os.environ.get("PROBGRAPH_TEST_MODELS", sized(24, 60)))


def checked_solutions(network, names):
    """List the assignments that the network's own constraints accept."""
    found = set()
    for values in product(*(network.domains[name] for name in names)):
        chosen = dict(zip(names, values, strict=True))
        pairs_hold = all(
            (chosen[first], chosen[second]) in set(network.pairs(first, second))
            for first, second in network.constraints
        )
        others_hold = all(
            constraint.checker()([chosen[name] for name in constraint.scope])
            for constraint in network.non_binary
        )
        if pairs_hold and others_hold:
            found.add(values)
    return found


def solved_count(network):
    """Leave each assignment in turn, and count those for which a solver finds a solution."""
    if not all(network.domains.values()):
        return 0
    all_but_one = {name: len(domain) - 1 for name, domain in network.domains.items()}
    found = probgraph.analyze(network, all_but_one, solve=True, jobs=1)
    assert found.simulation.exact
    return round(found.simulation.samples * (1 - found.solvability.unsolvable_probability))


@pytest.mark.parametrize("part", range(4))
def test_cpmpy_models_mean_what_value_says(monkeypatch, part):
    (without_shortcuts, only_cp_sat)[part % 2](monkeypatch)
    for seed in range(part, MODELS, 4):
        model = RandomModel(seed)
        expected, network = model.solutions(), probgraph.from_cpmpy(model.model)
        assert checked_solutions(network, "abc") == expected, (seed, model.constraint)
        assert solved_count(network) == len(expected), (seed, model.constraint)


ATOMS = [
    "subcircuit(list(x,y,z))",
    "subcircuit(list(y,add(x,1),z))",
    "circuit(list(z,x,y))",
    "regular(list(x,y),list(list(0,0,0),list(0,1,1),list(1,2,1)),0,list(1))",
    "table(list(x,y,z),list(list(0,1,2),list(1,1,0)))",
    "cumulative(list(x,y),list(2,z),list(1,2),2)",
    "lt(mod(y,z),y)",
    "eq(if(ne(z,y),0,y),mul(y,z))",
    "ge(element(list(y,y),x),nvalues(list(0,2,y)))",
    "eq(s,add(y,z))",
    "in(s,set(3,'off',mul(x,z)))",
    "alldifferent(list(s,add(x,y),3))",
    "eq(nvalues(list(s,'off',add(z,1))),2)",
    "eq(if(lt(x,y),s,4),add(z,2))",
]
SHAPES = ["{}", "not({})", "or({},{})", "imp({},{})", "eq({},{})", "xor({},{})", "and({},not({}))"]


@pytest.mark.parametrize("part", range(4))
def test_expressions_mean_to_each_solver_what_they_mean_to_the_check(read, monkeypatch, part):
    (without_shortcuts, only_cp_sat)[part % 2](monkeypatch)
    variables = {"x": [0, 1, 2], "y": [-1, 1, 2], "z": [0, 1, 2], "s": ["off", 2]}
    for seed in range(part, MODELS, 4):
        chooser = random.Random(seed)
        expression = chooser.choice(SHAPES).format(*chooser.sample(ATOMS, 2))
        fields = {"variables": variables, "constraints": [{"expression": expression}]}
        network = read(json.dumps(fields))
        assert solved_count(network) == len(checked_solutions(network, "xyzs")), expression


def test_a_partial_function_falsifies_the_whole_global():
    b, c = cp.intvar(0, 2, name="b"), cp.intvar(0, 1, name="c")
    network = probgraph.from_cpmpy(cp.Model(cp.AllDifferentExcept0([b, b % c])))
    assert checked_solutions(network, "bc") == {(0, 1), (1, 1), (2, 1)}


def test_no_values_are_all_different():
    a = cp.intvar(0, 1, name="a")
    network = probgraph.from_cpmpy(cp.Model(cp.AllDifferent([]), a > 0))
    assert probgraph.solve(network)["solution"] == {"a": 1}


def test_helper_variables_inside_another_constraint_are_refused_by_name():
    class Twins(cp.expressions.globalconstraints.GlobalConstraint):
        def decompose(self):
            shared = cp.intvar(0, 2)
            return [shared == self.args[1]], [shared == self.args[0], shared > 0]

    a, b = cp.intvar(0, 2, name="a"), cp.intvar(0, 2, name="b")
    assert probgraph.solve(cp.Model(Twins("twins", (a, b))))["solvable"]
    with pytest.raises(probgraph.InputError, match="'twins' can only be read as a constraint"):
        probgraph.from_cpmpy(cp.Model(~Twins("twins", (a, b))))
