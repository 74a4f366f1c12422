"""The sqlite3 shell and pandas read the database, and the documented decoder reads its graphs."""

import re
import sqlite3
import subprocess
from pathlib import Path

import pandas as pd

MANUAL = Path(__file__).resolve().parents[2] / "docs" / "database.md"


def test_every_table_and_view_and_the_decoder(minifield):
    minifield("run --weights scale-free:3 --nodes 200 --ensemble multi --sweeps 101 --seed 18446744073709551615")
    connection = sqlite3.connect("minifield.db")
    for name in {row["table"] for row in minifield("query --tables --format json")} - {"run_weights"}:
        shell = subprocess.run(
            ["sqlite3", "minifield.db", f"SELECT count(*) FROM {name}"], capture_output=True, check=True
        )
        assert len(pd.read_sql(f"SELECT * FROM {name}", connection)) == int(shell.stdout) > 0
    assert int(pd.read_sql("SELECT seed FROM runs", connection).seed[0]) == 2**64 - 1

    decoded = {}
    exec(re.search(r"```python\n(.*?)```", MANUAL.read_text(), re.DOTALL).group(1), decoded)
    minifield("export --run 1 --out graph.txt")
    assert decoded["links"].tolist() == pd.read_csv("graph.txt", sep=" ", header=None).to_numpy().tolist()
