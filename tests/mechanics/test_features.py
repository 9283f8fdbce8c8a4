"""One feature at a time, against results worked by hand. Every bar has EA = 20 MN."""

import math
import random

import pytest

import exgen
from exgen.mechanics import energy
from tests.support.files import bar, metres, structure

BEAM = {
    "nodes": metres(A=(0, 0), B=(1, 0), C=(2, 0), F=(1, 1), G=(2, 1)),
    "supports": {"A": "pin", "F": "pin", "G": "pin"},
    "bars": {"1": bar("F", "B"), "2": bar("G", "C")},
    "rigid": {"beam": {"nodes": ["A", "B", "C"]}},
}
ROD = {"nodes": metres(A=(0, 0), B=(1, 0)), "supports": {"A": "pin"}, "bars": {"1": bar("A", "B")}}


def solve(**tables):
    return exgen.solve(structure(**tables)).results


def refusal(**tables):
    with pytest.raises(exgen.ExgenError) as caught:
        solve(**tables)
    return str(caught.value)


def test_uniform_heating_leaves_a_determinate_truss_unstressed():
    warm = {"alpha": "12e-6 1/K", "dT": "50 K"}
    found = solve(
        nodes=metres(A=(0, 0), B=(4, 0), C=(1, 3)),
        supports={"A": "pin", "B": "y"},
        bars={"1": bar("A", "B", **warm), "2": bar("B", "C", **warm), "3": bar("C", "A", **warm)},
    )
    assert [value for name, value in found.items() if name[0] in "NRs"] == [0] * 10
    assert found["uy.C"] == pytest.approx(12e-6 * 50 * 3)


@pytest.mark.parametrize(
    ("load", "moment"),
    [
        ({"moments": {"beam": "-10 kN*m"}}, 10e3),
        ({"distributed": {"w": {"nodes": ["A", "C"], "w": [0, "-3 kN/m"]}}}, 6e3),
        ({"distributed": {"w": {"nodes": ["A", "C"], "w": [0, 0], "w_end": [0, "-3 kN/m"]}}}, 4e3),
        ({"loads": {"C": {"size": "8 kN", "angle": "-30 deg"}}}, 8e3),
        ({"loads": {"C": [{"y": "-1 kN"}, {"y": "-2 kN"}]}}, 6e3),
    ],
)
def test_a_hinged_beam_shares_the_moment_about_its_hinge(load, moment):
    """N2 = 2 N1 by similar triangles, so the moment is 1 m · N1 + 2 m · N2 = 5 m · N1."""
    found = solve(**BEAM, **load)
    assert (found["N.1"], found["N.2"]) == pytest.approx((moment / 5, 2 * moment / 5))
    assert found["rotation.beam"] == pytest.approx(-moment / 5 / 20e6)


def test_an_inclined_roller_pushes_at_right_angles_to_its_track():
    found = solve(
        **ROD | {"supports": {"A": "pin", "B": {"type": "roller", "slope": "30 deg"}}}, loads={"B": [0, "-6 kN"]}
    )
    assert found["N.1"] == pytest.approx(-6e3 * math.tan(math.pi / 6))
    assert found["uy.B"] / found["ux.B"] == pytest.approx(math.tan(math.pi / 6))


def test_a_hanging_bar_carries_its_weight_at_the_top_and_nothing_at_the_foot():
    found = solve(nodes=metres(A=(0, 4), B=(0, 0)), supports={"A": "pin"}, bars={"1": bar("A", "B", q="2 kN/m")})
    assert (found["N_start.1"], found["N.1"], found["N_end.1"]) == pytest.approx((8e3, 4e3, 0))
    assert found["uy.B"] == pytest.approx(-2e3 * 4**2 / 2 / 20e6)


def test_a_bar_takes_from_its_material_what_it_does_not_set_itself():
    found = solve(
        **ROD | {"supports": {"A": "pin", "B": "pin"}, "bars": {"1": bar("A", "B", material="brass", dT="18 degF")}},
        materials={"brass": {"E": "100 GPa", "alpha": "20e-6 1/degC"}},
    )
    assert found["stress.1"] == pytest.approx(-200e9 * 20e-6 * 10)


@pytest.mark.parametrize(("load", "move", "reaction"), [(10, 0.5e-3, 0), (50, 1e-3, -30e3), (-50, -2e-3, 10e3)])
def test_a_node_between_two_stops(load, move, reaction):
    stops = {
        "right": {"node": "B", "direction": [1, 0], "gap": "1 mm"},
        "left": {"node": "B", "direction": {"angle": "180 deg"}, "gap": "2 mm"},
    }
    found = solve(**ROD, stops=stops, loads={"B": [f"{load} kN", 0]})
    assert (found["ux.B"], found["Rx.B"]) == pytest.approx((move, reaction))


def test_a_loose_rod_slides_until_it_meets_its_stop():
    stop = {"node": "B", "direction": [1, 0], "gap": "3 mm"}
    found = solve(**ROD | {"supports": {}}, stops={"wall": stop}, loads={"A": ["20 kN", 0]})
    assert (found["ux.A"], found["ux.B"], found["N.1"]) == pytest.approx((4e-3, 3e-3, -20e3))


def test_a_free_motion_that_no_load_drives_is_held_at_zero():
    found = solve(**BEAM | {"supports": {"F": "pin", "G": "pin"}}, loads={"A": [0, "-1 kN"]})
    assert (found["ux.A"], found["N.1"], found["N.2"]) == pytest.approx((0, 2e3, -1e3))


def test_a_mechanism_names_its_node_and_direction():
    assert "node B in the -y direction" in refusal(**ROD, loads={"B": ["1 kN", "-1 kN"]})


def test_a_cable_cannot_push():
    message = refusal(**ROD | {"bars": {"1": bar("A", "B", only="tension")}}, loads={"B": ["-1 kN", 0]})
    assert "node B in the -x direction" in message
    assert "slack" in message


def test_a_rigid_beam_on_two_pins_has_undetermined_reactions():
    message = refusal(**BEAM | {"supports": BEAM["supports"] | {"C": "pin"}}, loads={"B": [0, "-1 kN"]})
    assert "Rx.A, Rx.C are undetermined" in message


@pytest.mark.parametrize(
    "tables",
    [
        BEAM | {"supports": BEAM["supports"] | {"C": "pin"}, "settlements": {"C": ["1 mm", 0]}},
        ROD | {"settlements": {"A": ["2 mm", 0]}, "stops": {"s": {"node": "A", "direction": [1, 0], "gap": "1 mm"}}},
    ],
)
def test_constraints_that_contradict_each_other(tables):
    assert "contradict" in refusal(**tables)


def test_a_settlement_tilts_a_beam_against_its_stop():
    stop = {"node": "B", "direction": [0, -1], "gap": "1 mm"}
    found = solve(**BEAM, settlements={"A": [0, "-8 mm"]}, stops={"s": stop})
    assert (found["uy.B"], found["uy.C"]) == pytest.approx((-1e-3, 6e-3))


def test_sixty_gaps_take_a_few_steps_each(monkeypatch):
    """Springs of growing slack side by side: at a travel of 30.5 mm, those with 1 to 30 mm have taken up."""
    steps, advance = [], energy._advance
    monkeypatch.setattr(energy, "_advance", lambda *arguments: steps.append(advance(*arguments)))
    springs = {
        f"s{i}": {"nodes": ["A", "B"], "k": "1 kN/mm", "misfit": f"{i} mm", "only": "tension"} for i in range(1, 61)
    }
    load = sum(30.5 - i for i in range(1, 31))
    found = solve(nodes=ROD["nodes"], supports=ROD["supports"], springs=springs, loads={"B": [f"{load} kN", 0]})
    assert (found["ux.B"], found["N.s30"], found["N.s31"]) == pytest.approx((0.0305, 500, 0))
    assert len(steps) < 10 * 60


@pytest.mark.parametrize(
    ("second", "largest"),
    [
        ({}, 25e3),
        # Heat puts -4 kN into rod 2 and +8 kN into rod 1, which then has 2 kN left for its share of 0.4 P.
        ({"alpha": "1e-5 1/K", "dT": "100 K"}, 5e3),
        # Rod 2 hangs slack at first. It takes up at P = 2.5 kN, where rod 1 has 5 kN; then rod 1 gets 0.4 of the rest.
        ({"misfit": "0.5 mm", "only": "tension"}, 2.5e3 + 5e3 / 0.4),
        ({"allowable": "60 MPa"}, 7.5e3),
    ],
)
def test_the_largest_load(second, largest):
    bars = {"1": bar("F", "B", allowable="100 MPa"), "2": bar("G", "C", **second)}
    found = solve(**BEAM | {"bars": bars}, parameters={"P": {"find": "largest"}}, loads={"C": [0, "-P"]})
    assert found["largest.P"] == pytest.approx(largest, rel=1e-9)


def test_the_largest_load_after_a_gap_has_closed():
    """Bar 1 alone carries 4 kN, until the gap closes. Then the two share equally, and bar 2 may take 3 kN."""
    limits = {"allowable_tension": "100 MPa", "allowable_compression": "30 MPa"}
    found = solve(
        parameters={"P": {"find": "largest"}},
        nodes=metres(A=(0, 0), B=(1, 0), C=(2, 0)),
        supports={"A": "pin"},
        bars={"1": bar("A", "B", **limits), "2": bar("B", "C", **limits)},
        stops={"wall": {"node": "C", "direction": [1, 0], "gap": "0.2 mm"}},
        loads={"B": ["P", 0]},
    )
    assert (found["largest.P"], found["N.1"], found["N.2"]) == pytest.approx((10e3, 7e3, -3e3), rel=1e-9)


def test_there_is_no_largest_load_for_a_bar_that_is_overstressed_already():
    bars = {"1": bar("F", "B", allowable="100 MPa", misfit="-3 mm"), "2": bar("G", "C")}
    message = refusal(**BEAM | {"bars": bars}, parameters={"P": {"find": "largest"}}, loads={"C": [0, "-P"]})
    assert "overstressed before" in message


def test_a_stop_holds_while_a_near_mechanism_elsewhere_moves_a_million_times_as_far():
    nodes = metres(A=(0, 0), B=(1, 0), C=(0, 1), K=(1, 1.00001), D=(2, 1))
    found = solve(
        nodes=nodes,
        supports={"A": "pin", "C": "pin", "D": "pin"},
        bars={"1": bar("A", "B"), "2": bar("C", "K"), "3": bar("K", "D")},
        stops={"wall": {"node": "B", "direction": [1, 0], "gap": "0.1 mm"}},
        loads={"B": ["10 kN", 0], "K": [0, "-10 kN"]},
    )
    assert found["N.1"] == pytest.approx(2e3, rel=1e-3)


def test_a_stop_under_a_rigid_beam_takes_its_reaction_though_nothing_moves():
    stop = {"node": "C", "direction": {"angle": "-45 deg"}, "gap": 0}
    slack = {"1": bar("F", "B", only="tension", misfit="1 mm"), "2": bar("G", "C")}
    found = solve(**BEAM | {"bars": slack}, stops={"s": stop}, loads={"B": [0, "-6 kN"]})
    assert (found["Ry.A"], found["Rx.A"], found["Ry.C"], found["Rx.C"]) == pytest.approx((3e3, 3e3, 3e3, -3e3))


def test_a_balanced_beam_stays_level_between_two_posts_that_it_does_not_reach():
    short = {"misfit": "-1 mm", "only": "compression"}
    solved = exgen.solve(
        structure(
            ask=["uy.A"],
            nodes=metres(A=(-1, 1), B=(0, 1), C=(1, 1), D=(-1, 0), F=(0, 0), G=(1, 0)),
            supports=dict.fromkeys("DFG", "pin"),
            bars={"1": bar("D", "A", **short), "2": bar("F", "B"), "3": bar("G", "C", **short)},
            rigid={"beam": {"nodes": ["A", "B", "C"]}},
            loads={"B": [0, "-14 kN"]},
        )
    )
    assert [solved.results[f"uy.{node}"] for node in "ABC"] == pytest.approx([-0.7e-3] * 3)
    assert solved.contacts == "1 slack, 3 slack"
    assert "nothing determines" in " ".join(solved.warnings)


def test_a_load_along_a_rigid_link_moves_nothing_at_all():
    found = solve(
        nodes=metres(A=(0, 0), B=(0.3, 0.7), C=(2, 0.7)),
        supports={"A": "pin", "C": "pin"},
        bars={"1": bar("B", "C")},
        rigid={"link": {"nodes": ["A", "B"]}},
        loads={"B": ["3 kN", "7 kN"]},
    )
    assert [found[name] for name in ("N.1", "stress.1", "ux.B", "uy.B", "rotation.link")] == [0] * 5


@pytest.mark.parametrize("seed", range(40))
def test_results_that_are_all_zero_are_exactly_zero(seed):
    """A key of 1e-17 would get a band of its own size, and mark 0 wrong."""
    chance = random.Random(seed)
    x, y = chance.uniform(1, 3), chance.uniform(1, 3)
    nodes = metres(A=(0, 0), B=(4, 0.3), C=(x, y), D=(x + 2, y + 1))
    heat = {"alpha": "12e-6 1/K", "dT": "40 K"}
    ends = ("AB", "AC", "BC", "BD", "CD", "AD")
    bars = {pair: bar(*pair, A=f"{10 ** chance.uniform(-1, 2):.3f} cm^2", **heat) for pair in ends}
    free_to_grow = exgen.solve(structure(nodes=nodes, supports={"A": "pin", "B": "y"}, bars=bars)).results
    assert {value for name, value in free_to_grow.items() if name[0] in "NRs"} == {0}

    rigid = {"plate": {"nodes": ["A", "C", "D"]}}
    bars = {"AD": bars["AD"], "CD": bars["CD"], "BC": bar("B", "C")}
    held = exgen.solve(structure(nodes=nodes, supports={"A": "pin", "B": "pin"}, bars=bars, rigid=rigid)).results
    assert {value for name, value in held.items() if name[0] in "uer"} == {0}
