"""Errors against pyerrors and R-hat against ArviZ, on the same stored series."""

import sqlite3

import arviz
import numpy as np
import pandas as pd
import pyerrors
import pytest


@pytest.mark.parametrize("flags", ["--nodes 1000 --sweeps 8000", "--nodes 500 --method metropolis --sweeps 100000"])
def test_errors_and_r_hat(minifield, flags):
    summary = minifield(f"run --weights scale-free:2.5 --seed 1 {flags} --format json")
    sweeps = pd.read_sql("SELECT * FROM measured_sweeps", sqlite3.connect("minifield.db"))
    assert len(summary) == 8
    for row in summary:
        chains = [group[row["observable"]].dropna().to_numpy(dtype=float) for _, group in sweeps.groupby("chain")]
        theirs = pyerrors.Obs(chains, [f"run|r{index}" for index in range(len(chains))])
        theirs.gamma_method()
        print(row["observable"], row["error"] / theirs.dvalue, row["r_hat"] - arviz.rhat(np.array(chains)))
        assert row["mean"] == pytest.approx(theirs.value, rel=1e-9)
        # pyerrors measures deviations from each chain's own mean, and minifield from the mean of all.
        assert row["error"] == pytest.approx(theirs.dvalue, rel=0.05)
        assert row["r_hat"] == pytest.approx(float(arviz.rhat(np.array(chains))), abs=1e-6)
