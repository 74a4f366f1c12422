"""The names and the keywords that a release offered keep working."""

import functools
import inspect
from pathlib import Path

import minifield as mf
import pytest

LINES = (Path(__file__).parents[2] / "tests/data/released.txt").read_text().splitlines()


def released(kind):
    return [line.removeprefix(f"{kind} ").split(": ") for line in LINES if line.startswith(f"{kind} ")]


@pytest.mark.parametrize(("name", "parameters"), released("python"))
def test_a_call_keeps_its_parameters(name, parameters):
    now = inspect.signature(functools.reduce(getattr, name.split("."), mf)).parameters
    positional, _, keywords = (part.split() for part in parameters.partition("*"))
    in_order = [name for name, each in now.items() if each.kind == each.POSITIONAL_OR_KEYWORD and name != "self"]
    assert in_order[: len(positional)] == positional and set(keywords) <= set(now)
    added = set(now) - {"self", *positional, *keywords}
    assert all(now[name].default is not inspect.Parameter.empty for name in added)


@pytest.mark.parametrize(("name", "attributes"), released("attributes"))
def test_an_object_keeps_its_attributes(name, attributes):
    holder = {"minifield": mf, "Graph": mf.Graph([(0, 1)]), "Database": mf.Database()}[name]
    assert all(hasattr(holder, attribute) for attribute in attributes.split())
