"""Errors, warnings and Ctrl-C."""

import os
import pty
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import minifield as mf
import networkx as nx
import numpy as np
import pytest
from conftest import COMMAND

KARATE = nx.karate_club_graph()


@pytest.mark.parametrize(
    ("kind", "call"),
    [
        (ValueError, lambda: mf.sample("poisson:4", nodes=-5)),
        (ValueError, lambda: mf.sample("poisson:4", nodes=0)),
        (ValueError, lambda: mf.sample("poisson:4", nodes=2**70)),
        (ValueError, lambda: mf.sample("poisson:4", nodes=10.5)),
        (ValueError, lambda: mf.sample("poisson:4", nodes=10, seed=-1)),
        (ValueError, lambda: mf.sample("poisson:4", nodes=10, ensemble="forest")),
        (ValueError, lambda: mf.sample("poisson:4", nodes=10, mean_degree=float("nan"))),
        (ValueError, lambda: mf.sample({1: -1.0}, nodes=10)),
        (ValueError, lambda: mf.sample({2**32 - 1: 1.0}, nodes=10)),
        (ValueError, lambda: mf.sample(degrees=[3, 1, 1])),
        (TypeError, lambda: mf.sample(4, nodes=10)),
        (TypeError, lambda: mf.sample("poisson:4", nodes=[10])),
        (TypeError, lambda: mf.sample("poisson:4", nodes=True)),
        (TypeError, lambda: mf.randomise(None)),
        (ValueError, lambda: mf.randomise(np.array([[0, -1]]))),
        (ValueError, lambda: mf.randomise(np.array([[0, 2.0**60]]))),
        (ValueError, lambda: mf.randomise(np.array([[0, np.nan]]))),
        (ValueError, lambda: mf.randomise(np.ones((3, 3, 3)))),
        (ValueError, lambda: mf.randomise([("a", "b", 0.5)])),
        (ValueError, lambda: mf.randomise(KARATE, count=0)),
        (ValueError, lambda: mf.randomise(KARATE, threads=0)),
        (ValueError, lambda: mf.compare(nx.empty_graph(3))),
        (ValueError, lambda: mf.compare(KARATE, statistics={"triangles": len})),
        (TypeError, lambda: mf.compare(KARATE, statistics={"x": 3})),
        (TypeError, lambda: mf.compare(KARATE, statistics={"x": lambda graph: {"all": graph.degrees}})),
        (TypeError, lambda: mf.compare(KARATE, statistics={"x": lambda graph: "3"})),
        (ValueError, lambda: mf.predict("poisson:4", nodes=[])),
        (FileNotFoundError, lambda: mf.read("missing.csv")),
        (ValueError, lambda: mf.Database().runs()),
        (ValueError, lambda: mf.Database(wait=-1).runs()),
        (OSError, lambda: mf.Database("no/such/folder.db").run("poisson:4", nodes=10)),
    ],
)
def test_bad_input(kind, call, capfd):
    with pytest.raises(kind):
        call()
    assert capfd.readouterr() == ("", "") and not os.listdir()


def test_networks_with_nothing_to_move():
    for graph in (nx.empty_graph(0), nx.empty_graph(3), nx.path_graph(2), nx.empty_graph(2, nx.DiGraph)):
        assert nx.utils.graphs_equal(mf.randomise(graph, seed=1)[0].to_networkx(), graph)


def test_the_message_is_the_commands(command):
    for keywords in ({"weights": "scale-free:1.5", "nodes": 10}, {"weights": "uniform:3-3", "nodes": 5}):
        with pytest.raises(ValueError) as raised:
            mf.sample(**keywords)
        said = command("generate --weights {weights} --nodes {nodes} --out g.txt".format(**keywords), status=2)
        assert said == f"error: {raised.value}\n"


def test_warnings_point_at_the_caller():
    with pytest.warns(mf.MinifieldWarning, match="sweeps") as heard:
        mf.Database().run("scale-free:2.5", nodes=500, sweeps=20, seed=1)
    assert {warning.filename for warning in heard} == {__file__}


def test_an_exception_in_a_statistic_arrives_unchanged():
    error, threads = LookupError("mine"), []

    def statistic(graph):
        threads.append(threading.current_thread())
        if len(threads) % 3 == 0:
            raise error
        return 1

    db = mf.Database()
    db.run("poisson:4", nodes=50, seed=1)
    for call in (lambda: mf.compare(KARATE, statistics={"x": statistic}), lambda: db.measure(1, statistic)):
        with pytest.raises(LookupError) as raised:
            call()
        assert raised.value is error and raised.traceback[-1].name == "statistic"
    assert threads == [threading.current_thread()] * 6


#: Each would take many minutes, so a test that ends at all shows that it was stopped.
ENDLESS = {
    "run": lambda: mf.Database().run("scale-free:2.5", nodes=5000, sweeps=1e9, seed=1),
    "sample": lambda: next(mf.sample("scale-free:2.1", nodes=2**18, method="metropolis", seed=1)),
    "large": lambda: next(mf.sample("scale-free:2.1", nodes=2**20, method="metropolis", seed=1)),
    "randomise": lambda: mf.randomise(nx.gnm_random_graph(5000, 20000), count=10**6, threads=1, memory="1T"),
    "compare": lambda: mf.compare(KARATE, samples=10**6, statistics={"x": lambda graph: time.sleep(1000)}),
    "predict": lambda: mf.predict("scale-free:2.1", nodes=range(2**20, 2**20 + 500), ensemble="multi"),
}


@pytest.mark.parametrize("name", ENDLESS)
def test_ctrl_c_stops_a_call_which_lets_other_threads_run(name):
    threading.Timer(1.5, signal.pthread_kill, (threading.main_thread().ident, signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        ENDLESS[name]()
    if name == "run":
        db = mf.Database()
        assert db.check()["status", "verdict"].row(0) == ("unfinished", "sound") and os.listdir() == ["minifield.db"]


def test_an_interrupted_run_resumes_to_the_rows_of_a_straight_one():
    keywords = {"weights": "scale-free:2.5", "nodes": 5000, "sweeps": 4000, "seed": 1}
    db = mf.Database()

    def interrupt():
        while not db.path.exists():
            time.sleep(0.01)
        time.sleep(0.1)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        db.run(**keywords)
    assert db.resume().equals(mf.Database("straight.db").run(**keywords))


def test_the_command_saves_on_ctrl_c():
    line = "run --weights poisson:4 --nodes 2000 --sweeps 1e9 --seed 1"
    with subprocess.Popen([COMMAND, *line.split()], stderr=subprocess.PIPE, text=True) as child:
        deadline = threading.Timer(60, child.kill)
        deadline.start()
        child.stderr.readline()
        child.send_signal(signal.SIGINT)
        said = child.stderr.read()
        deadline.cancel()
    assert child.returncode == 130 and "every chain is saved" in said and "Traceback" not in said


def test_progress_shows_on_a_terminal():
    screen, terminal = pty.openpty()
    code = "import minifield; minifield.Database().run('poisson:4', nodes=2000, sweeps=1e9, seed=1)"
    with subprocess.Popen([sys.executable, "-c", code], stderr=terminal, env={**os.environ, "TERM": "xterm"}) as child:
        os.close(terminal)
        threading.Timer(5, child.kill).start()
        shown = b""
        while b"sampling" not in shown:
            shown += os.read(screen, 1000)
        child.kill()
    assert b"note: run 1" in shown


@pytest.mark.filterwarnings("ignore::minifield.MinifieldWarning")
def test_a_querys_memory_limit_harms_no_other_call():
    db = mf.Database()
    db.run("poisson:4", nodes=10, sweeps=10, seed=1)
    endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT count(*) FROM n"
    runs = 0
    with ThreadPoolExecutor() as pool:
        query = pool.submit(db.query, endless, memory="2M", timeout=3)
        while not query.done():
            runs += 1
            mf.Database("other.db").run("poisson:4", nodes=200_000, sweeps=2, chains=1, burn_in=0, seed=runs)
        assert "still running" in str(query.exception()) and runs > 1


@pytest.mark.parametrize("setting", ["AUTO_STREAMING=1", "FORCE_STREAMING=1", "ASYNC_THREAD_COUNT=0", "MAX_THREADS=3"])
def test_settings_for_the_users_own_polars_change_no_fit_and_stay_set(setting):
    db = mf.Database()
    db.run("scale-free:3", nodes=[64, 128, 256], ensemble=["simple", "multi"], seed=1)
    name, value = f"POLARS_{setting}".split("=")
    code = (
        "import minifield, os; db = minifield.Database(); "
        f"print(db.fit_cutoff().rows(), db.fit_suppression().rows(), os.environ.get({name!r}))"
    )

    def printed(line, **variables):
        return subprocess.run(
            line, env=os.environ | variables, capture_output=True, timeout=600, text=True, check=True
        ).stdout

    line = [sys.executable, "-c", code]
    assert printed(line, **{name: value}) == printed(line).removesuffix("None\n") + f"{value}\n"
    assert printed([COMMAND, "fit", "cutoff"], **{name: value}) == printed([COMMAND, "fit", "cutoff"])


def report_of_a_slow_theory():
    db = mf.Database()
    db.run("scale-free:2.1", nodes=2**21, ensemble="multi", chains=1, burn_in=0, sweeps=1, seed=1)
    return lambda: db.report("out")


#: Each prepares a call that spends many seconds in one exact sum, or in one comparison.
SLOW = {
    "predict": lambda: lambda: mf.predict("scale-free:2.1", nodes=2**22, ensemble="multi"),
    "report": report_of_a_slow_theory,
    "compare": lambda: lambda: mf.compare(nx.gnm_random_graph(5000, 20000, seed=1), samples=10**5, out="out"),
}


@pytest.mark.filterwarnings("ignore::minifield.MinifieldWarning")
@pytest.mark.skipif(sys.platform != "linux", reason="it counts threads in /proc")
@pytest.mark.parametrize("name", SLOW)
def test_ctrl_c_leaves_nothing_running(name):
    call = SLOW[name]()
    threading.Timer(0.5, signal.pthread_kill, (threading.main_thread().ident, signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        call()
    time.sleep(0.05)
    states = [(task / "stat").read_text().rpartition(")")[2].split()[0] for task in Path("/proc/self/task").iterdir()]
    assert states.count("R") == 1 and not list(Path().glob("out/*"))
