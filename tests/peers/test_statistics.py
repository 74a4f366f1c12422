"""Errors against pyerrors and R-hat against ArviZ, on the same stored series."""

import math
import sqlite3

import arviz
import numpy as np
import pandas as pd
import pyerrors
import pytest

#: Beyond this many values, the error comes from bins and R-hat from thinned chains.
MOST_VALUES = 2**17


def gamma_method(chains):
    estimate = pyerrors.Obs(chains, [f"run|r{index}" for index in range(len(chains))])
    estimate.gamma_method()
    return estimate


@pytest.mark.parametrize("flags", ["--nodes 1000 --sweeps 8000", "--nodes 500 --method metropolis --sweeps 100000"])
def test_errors_and_r_hat(minifield, flags):
    summary = minifield(f"run --weights scale-free:2.5 --seed 1 {flags} --format json")
    sweeps = pd.read_sql("SELECT * FROM measured_sweeps", sqlite3.connect("minifield.db"))
    assert len(summary) == 8
    for row in summary:
        chains = [group[row["observable"]].dropna().to_numpy(dtype=float) for _, group in sweeps.groupby("chain")]
        width = math.ceil(row["samples"] / MOST_VALUES)
        theirs, of_bins = gamma_method(chains), gamma_method([chain.reshape(-1, width).mean(1) for chain in chains])
        print(row["observable"], row["error"] / theirs.dvalue, row["r_hat"] - arviz.rhat(np.array(chains)))
        assert row["mean"] == pytest.approx(theirs.value, rel=1e-9)
        # pyerrors measures deviations from each chain's own mean, and minifield from the mean of all.
        assert row["error"] == pytest.approx(of_bins.dvalue, rel=0.05)
        # The window of bins is longer, and takes in more of a faint, slow mode.
        assert row["error"] > 0.95 * theirs.dvalue
        thinned = np.array(chains)[:, ::width]
        assert row["r_hat"] == pytest.approx(float(arviz.rhat(thinned)), abs=1e-6)
        assert row["r_hat"] == pytest.approx(float(arviz.rhat(np.array(chains))), abs=1e-3)
