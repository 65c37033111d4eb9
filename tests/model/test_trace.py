import json

import pytest

import keydreams as kd
from tests.support import PAPER, refusal, run

FIGURE = PAPER["swap"]


@pytest.mark.parametrize("kinds", ["WE", "EW"])
def test_the_trace_of_the_papers_swap(kinds):
    before, after = (kd.Tiling(FIGURE[tau], tau) for tau in (kinds, kinds[::-1]))
    trace = kd.swap_trace(before, 1)
    assert (trace.before, trace.after) == (before, after)
    assert trace.frozen == tuple(at for at, c in enumerate(FIGURE["sub_columns"]) if c == "-")
    found = [{"critical": list(each.critical), "j": list(each.j)} for each in trace.intervals]
    assert found == FIGURE["intervals"]


def test_a_huge_swap_is_traced_and_only_its_list_of_frozen_sub_columns_is_refused():
    huge = 10**20
    trace = kd.swap_trace(kd.Tiling([[huge, huge], [huge], []], "WE"), 1)
    assert trace.frozen_runs == (range(2 * huge),)
    with pytest.raises(kd.RequestError, match="too large"):
        _ = trace.frozen
    assert (
        f"frozen 0..{2 * huge - 1}"
        in run("map", f"{huge},{huge}/WE/1", "--to=EW", "--trace").stdout
    )


def test_map_finds_the_papers_swap_among_the_skew_tilings():
    skew = "map", "1624837", "--beta", "53573", "--tau", "WE", "--to", "EW"
    rows = json.loads(run(*skew, "--format", "json").stdout)
    k = [row["levels"] for row in rows].index(FIGURE["WE"]) + 1
    assert rows[k - 1]["to_levels"] == FIGURE["EW"]
    label = f"1624837/53573/WE/{k}"
    assert kd.tiling(label) == kd.Tiling(FIGURE["WE"], "WE")
    assert "critical 23, 26, 31 with j = (0,0)" in run("map", label, "--to=EW", "--trace").stdout


@pytest.mark.parametrize("basis", ["key", "atom"])
def test_map_gives_the_labels_of_a_skew_tiling_and_its_image(basis):
    skew = "map", "0123", "--beta", "1", "--tau", "WEE", "--to", "EEW", "--basis", basis
    rows = json.loads(run(*skew, "--format", "json").stdout)
    for row in rows:
        assert kd.tiling(row["label"], basis=basis) == kd.Tiling(row["levels"], "WEE", basis)
        assert kd.tiling(row["to_label"], basis=basis) == kd.Tiling(row["to_levels"], "EEW", basis)
    assert rows


def test_the_shell_draws_a_skew_swap_as_a_notebook_shows_it():
    line = run("map", "1302/31/WE/2", "--to", "EW").stdout.splitlines()[1]
    before, _, after = line.split()[:3]
    assert (before, after) == ("1,3,0,2/3,1/WE/2", "1,3,0,2/3,1/EW/1")
    trace = kd.swap_trace(kd.tiling(before), 1)
    drawn = run("draw", before, after, "--swap", 1, "--no-labels").stdout
    assert drawn == kd.picture(trace, labels=False).text
    assert trace._repr_svg_() == kd.picture(trace).svg


def test_map_refuses_a_type_that_no_skew_tiling_can_reach():
    assert "west rows" in refusal("map", "1302", "--beta", "33", "--tau", "WE", "--to", "WW")
    assert "--id does not go" in refusal("map", "1302/WEEW/5", "--id", 1, "--to", "WWWW")


@pytest.mark.parametrize(
    "label",
    [
        "1,3,0,2/WEEW/5",
        " (1, 3, 0, 2) / weew / #5",
        "https://a.edu/key/key/1302/WEEW/5#moves",
        "https://a.edu/key/1%2C3%2C0%2C2/WEEW/5?format=svg",
    ],
)
def test_a_label_names_a_tiling(label):
    assert kd.tiling(label) == kd.tiling((1, 3, 0, 2), "WEEW", 5)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["1302"], "needs α, τ and an id"),
        (["1302/WEEW"], "not the label"),
        (["1302/WE/5"], "one letter for each row"),
        (["1302/WEEW/-1"], "whole number"),
        (["1302/WEEW/14"], "no tiling 14"),
        (["1302/WEEW/5", "WWWW"], "takes no τ"),
    ],
)
def test_a_bad_label_is_refused(arguments, cause):
    with pytest.raises(kd.RequestError, match=cause):
        kd.tiling(*arguments)
