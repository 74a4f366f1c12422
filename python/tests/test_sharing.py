"""Python's own SQLite on the same file, in the same process."""

import contextlib
import multiprocessing
import os
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import minifield as mf
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::minifield.MinifieldWarning")
RUN = {"weights": "poisson:4", "nodes": 50, "sweeps": 100}


@pytest.fixture
def db():
    db = mf.Database(wait=0.2)
    db.run(**RUN, seed=1)
    return db


@pytest.fixture
def own(db):
    with contextlib.closing(sqlite3.connect(db.path, timeout=60, check_same_thread=False)) as connection:
        connection.execute("CREATE TABLE notes (text)")
        yield connection


def another_process_can(sql):
    code = f"import sqlite3; sqlite3.connect('minifield.db', timeout=0).execute({sql!r})"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=60)
    assert done.returncode == 0 or "locked" in done.stderr
    return done.returncode == 0


def assert_sound(db, own, notes):
    assert own.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    assert db.query("SELECT count(*) FROM notes").item() == notes
    assert set(db.check()["verdict"]) == {"sound"}


@pytest.mark.parametrize("no_locks", [False, True])
def test_a_large_open_write_is_named_and_unharmed(db, own, no_locks):
    own.executemany("INSERT INTO notes VALUES (?)", [("x" * 1000,)] * 5000)
    db = mf.Database(wait=0.2, no_locks=no_locks)
    for call in [db.runs, db.runs, db.check, lambda: db.run(**RUN), lambda: db.query("SELECT 1")]:
        with pytest.raises(OSError, match="another connection|open transaction"):
            call()
        assert not another_process_can("SELECT * FROM runs")
    own.commit()
    assert_sound(db, own, 5000)


def test_the_refusal_does_not_wait_for_the_callers_own_transaction(db, own):
    own.execute("BEGIN EXCLUSIVE")
    with pytest.raises(OSError, match="commit or close it"):
        mf.Database(wait=10**6).runs()


@pytest.mark.parametrize("begun", ["INSERT INTO notes VALUES ('x')", "SELECT * FROM sweeps"])
def test_the_callers_locks_outlast_our_calls(db, own, begun):
    cursor = own.execute(begun)
    for _ in range(2):
        assert len(db.runs()) == len(db.query("SELECT * FROM runs")) == 1
        with pytest.raises(OSError, match="open transaction"):
            db.run(**RUN)
        with pytest.raises(ValueError, match="minifield.db"):
            mf.Database("mistyped.db").runs()
        mf.Database("other.db").merge(db.path)
        assert not another_process_can("BEGIN EXCLUSIVE")
    cursor.close()
    own.commit()
    assert another_process_can("BEGIN EXCLUSIVE")


@pytest.mark.parametrize("mode", ["delete", "wal"])
def test_threads_of_both_write_in_turn(db, own, mode):
    own.execute(f"PRAGMA journal_mode = {mode}")
    db = mf.Database()

    def write_notes():
        for _ in range(100):
            with own:
                own.execute("INSERT INTO notes VALUES (zeroblob(50000))")

    with ThreadPoolExecutor() as pool:
        tasks = [pool.submit(write_notes), *(pool.submit(db.summary) for _ in range(20))]
        for seed in range(2, 12):
            db.run(**RUN, seed=seed)
        for task in tasks:
            task.result()
    assert len(db.runs()) == 11
    assert_sound(db, own, 100)


@pytest.mark.skipif(sys.platform != "linux", reason="it counts descriptors in /proc")
def test_descriptors_do_not_pile_up_and_go_with_the_callers(db, own):
    def descriptors():
        links = (f"/proc/self/fd/{name}" for name in os.listdir("/proc/self/fd"))
        return sum(os.path.realpath(link) == str(db.path) for link in links)

    for _ in range(20):
        db.runs()
    assert descriptors() <= 3
    own.close()
    db.runs()
    assert descriptors() == 0


def begin_a_run(seed):
    mf.Database().run(**RUN, seed=seed)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_child_has_locks_of_its_own(db, own):
    db.runs()
    child = multiprocessing.get_context("fork").Process(target=begin_a_run, args=(2,), daemon=True)
    child.start()
    child.join(60)
    assert child.exitcode == 0 and len(db.runs()) == 2 and another_process_can("BEGIN EXCLUSIVE")
