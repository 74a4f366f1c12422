"""The sqlite3 shell and pandas read the database, and the documented decoder reads its graphs."""

import re
import sqlite3
import subprocess
from pathlib import Path

import networkx as nx
import pandas as pd

MANUAL = Path(__file__).resolve().parents[2] / "docs" / "database.md"


def test_every_table_and_view_and_the_decoder(minifield):
    minifield("run --weights scale-free:3 --nodes 200 --ensemble multi --sweeps 101 --seed 18446744073709551615")
    Path("peaks.txt").write_text("1 1\n2 1\n9 0.1\n")
    minifield("run --weights file:peaks.txt --nodes 40 --seed 1")
    Path("club.txt").write_text("\n".join(nx.generate_edgelist(nx.karate_club_graph(), data=["weight"])))
    minifield("compare club.txt --weighted --seed 1 --db minifield.db")
    minifield("measure --run 1 --statistics distances --derived chi=variance(max_degree)")
    minifield("run --weights poisson:3 --nodes 50 --statistics max_core --seed 1")
    minifield("compare club.txt --per node --samples 20 --seed 1 --db minifield.db")
    Path("places.csv").write_text("node,x,y\n" + "".join(f"{node},{node % 6},{node**0.5}\n" for node in range(34)))
    minifield(
        "compare club.txt --node-table places.csv --positions x,y --statistics path_length --seed 1 --db minifield.db"
    )
    connection = sqlite3.connect("minifield.db")
    for name in {row["table"] for row in minifield("query --tables --format json")}:
        shell = subprocess.run(
            ["sqlite3", "minifield.db", f"SELECT count(*) FROM {name}"], capture_output=True, timeout=600, check=True
        )
        assert len(pd.read_sql(f"SELECT * FROM {name}", connection)) == int(shell.stdout) > 0
    assert int(pd.read_sql("SELECT seed FROM runs WHERE run_id = 1", connection).seed[0]) == 2**64 - 1

    decoded = {}
    exec(re.search(r"```python\n(.*?)```", MANUAL.read_text(), re.DOTALL).group(1), decoded)
    minifield("export --run 1 --out graph.txt")
    assert decoded["links"].tolist() == pd.read_csv("graph.txt", sep=" ", header=None).to_numpy().tolist()
