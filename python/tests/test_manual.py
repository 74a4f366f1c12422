"""The docstrings' examples and the manual's Python run."""

import doctest
import importlib
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import COMMAND

PROJECT = Path(__file__).resolve().parents[2]


@pytest.mark.parametrize("module", ["", "._graph", "._models", "._networks", "._database"])
def test_docstrings(module):
    module = importlib.import_module(f"minifield{module}")
    owners = [module, *(each for each in vars(module).values() if callable(each) and hasattr(each, "__module__"))]
    texts = {each.__doc__ for each in owners if each is module or each.__module__.startswith("minifield")}
    runner = doctest.DocTestRunner()
    for text in filter(None, texts):
        runner.run(doctest.DocTestParser().get_doctest(text, dict(vars(module)), module.__name__, None, 0))
    assert runner.tries > 0 and runner.failures == 0


def blocks(page):
    return re.findall(r"```(\w+)\n(.*?)```", (PROJECT / page).read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_python_blocks(page):
    Path("links.csv").write_bytes((PROJECT / "data/teams.csv").read_bytes())
    code = [text for language, text in blocks(page) if language == "python"]
    assert code
    exec("\n".join(code), {})


@pytest.mark.parametrize("page", ["docs/tutorial.md", "docs/recipes.md"])
def test_a_page_prints_what_it_shows(capsys, page):
    Path("data").symlink_to(PROJECT / "data")
    environment = {**os.environ, "PATH": f"{COMMAND.parent}{os.pathsep}{os.environ['PATH']}"}
    names, printed, shown = {}, "", 0
    for language, text in blocks(page):
        if language == "sh":
            done = subprocess.run(
                ["sh", "-ec", text], env=environment, capture_output=True, timeout=600, text=True, check=True
            )
            printed = done.stdout + done.stderr
        elif language in ("r", "matlab"):
            # Octave is large, so only a machine that has it tries that recipe.
            program = ["Rscript", "script"] if language == "r" else ["octave-cli", "script"]
            if language == "r" or shutil.which(program[0]):
                Path("script").write_text(text)
                printed = subprocess.check_output(program, env=environment, timeout=600, text=True)
        elif language == "python":
            exec(text, names)
            printed = capsys.readouterr().out
        else:
            for line in text.splitlines():
                assert re.search(".*".join(map(re.escape, line.split("…"))), printed), (line, printed)
                shown += 1
    assert shown >= 3


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def anchors(page):
    """As GitHub makes them of the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_and_anchor_leads_somewhere():
    pages = [page for folder in (".", "docs", "data", "tests/data") for page in (PROJECT / folder).glob("*.md")]
    links = [(page, target) for page in pages for target in re.findall(r"\]\(([^)]+)\)", prose(page))]
    assert len(links) > 60
    for page, target in links:
        file, _, anchor = target.partition("#")
        path = page.parent / file if file else page
        assert "://" in target or (path.exists() and (not anchor or anchor in anchors(path))), (page.name, target)
