"""Checks of minifield against other tools. They need `minifield` on the PATH."""

import json
import subprocess

import pytest


@pytest.fixture
def minifield(tmp_path, monkeypatch):
    """Runs a command in a scratch folder, and returns its rows if it prints JSON."""
    monkeypatch.chdir(tmp_path)

    def run(line):
        done = subprocess.run(["minifield", *line.split()], capture_output=True, timeout=600, text=True)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout) if "--format json" in line else None

    return run
