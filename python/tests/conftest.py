"""Tests of the installed wheel, its command included."""

import json
import signal
import subprocess
import sysconfig
from pathlib import Path

import pytest

COMMAND = Path(sysconfig.get_path("scripts")) / "minifield"

# A job that a shell starts in the background ignores Ctrl-C, and the calls that the tests interrupt would never end.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command():
    """Runs the command. Returns its rows if it prints JSON, and otherwise what it said on stderr."""

    def run(line, status=0):
        done = subprocess.run([COMMAND, *line.split()], capture_output=True, timeout=600, text=True)
        assert done.returncode == status, done.stderr
        return json.loads(done.stdout) if "--format json" in line else done.stderr

    return run
