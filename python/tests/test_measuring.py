"""Statistics, derived quantities, fits and plots of runs."""

from collections import Counter

import minifield as mf
import numpy as np
import polars as pl
import pytest


@pytest.fixture
def db():
    db = mf.Database("runs.db")
    db.run("scale-free:3", nodes=[64, 128, 256], ensemble=["simple", "multi"], snapshots=60, sweeps=2000, seed=1)
    return db


def test_an_own_statistic_is_kept_fitted_and_merged(db):
    rows = db.measure(statistics={"third": lambda graph: (graph.degrees**3.0).mean()})
    assert rows["observable"].to_list() == ["third"] * 6
    assert rows["mean"][0] == pytest.approx(np.mean([(graph.degrees**3.0).mean() for graph in db.snapshots(1)]))
    assert db.fit_scaling("third")["exponent"].min() > 0
    other = mf.Database("other.db")
    other.merge("runs.db")
    assert other.query("SELECT * FROM results").equals(db.query("SELECT * FROM results"))
    other.measure(1, statistics={"third": lambda graph: 3})
    assert other.query("SELECT DISTINCT value FROM measurements WHERE run_id = 1")["value"].to_list() == [3]
    with pytest.raises(ValueError, match="values of third differ"):
        db.merge("other.db")
    assert other.check()["verdict"].unique().to_list() == ["sound"]


def test_a_counter_is_a_distribution_and_a_ragged_array_gets_a_warning(db):
    rows = db.measure(1, statistics={"nodes_of": lambda graph: Counter(graph.degrees.tolist())})
    assert rows["mean"].sum() == pytest.approx(64) and rows["samples"].unique().to_list() == [64]
    with pytest.warns(mf.MinifieldWarning, match="if a missing part means 0"):
        db.measure(1, statistics={"nodes_of": lambda graph: np.bincount(graph.degrees)})
    assert db.query("SELECT min(part) AS least FROM results")["least"].item() == 0


def test_a_function_that_fails_leaves_the_earlier_values(db):
    db.measure(1, statistics={"mine": lambda graph: graph.degrees.max()})
    before, calls = db.query("SELECT * FROM measurements"), iter(range(40))
    with pytest.raises(ZeroDivisionError):
        db.measure(1, statistics={"mine": lambda graph: 1 / (39 - next(calls))}, threads=1)
    assert db.query("SELECT * FROM measurements").equals(before) and "mine" in db.summary(1)["observable"]


def test_a_multigraph_keeps_its_repeats(db):
    rows = db.measure(2, statistics={"edges": lambda graph: graph.to_networkx().number_of_edges()})
    assert rows["mean"].item() == 64


def test_the_calls_are_the_commands(db, command):
    derived = db.measure(statistics=["max_core"], derived={"chi": "variance(max_degree)/nodes"})
    assert derived.filter(pl.col("observable") == "chi").height == 6
    sql = "SELECT*FROM(results)WHERE(observable='chi')"
    for frame, line in [
        (db.fit_scaling("chi", form="log"), "fit scaling --observable chi --form log"),
        (db.fit_curve(sql, "nodes", "mean", by="ensemble"), f"fit curve {sql} --x nodes --y mean --by ensemble"),
        (
            mf.predict("poisson:2", 199, mean_degree=[1, "2..3:1"]),
            "predict --weights poisson:2 --nodes 199 --mean-degree 1..3:1",
        ),
    ]:
        assert frame.to_dicts() == command(f"{line} --db runs.db --format json")
    plot = db.plot(sql, x="nodes", y="mean", error="error", by="ensemble", log="xy")
    command(f"plot {sql} --x nodes --y mean --error error --by ensemble --log xy --out p.png --db runs.db")
    with open("p.png", "rb") as file:
        assert plot._repr_png_() == file.read() and plot._repr_svg_().startswith("<svg") and plot.table.height == 6
