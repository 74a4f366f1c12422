"""The library's warnings and notes."""

import os
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

#: While it is set, it is asked about each text. It returns the text to give, or None for one that it has dealt with.
editor: ContextVar[Callable[[str], str | None]] = ContextVar("editor")
#: What each text starts with.
_prefix: ContextVar[str] = ContextVar("prefix", default="")


@contextmanager
def about(name: str | None) -> Iterator[None]:
    """Inside it, messages and refusals start with the name of the network that they are about, if it has one."""
    token = _prefix.set("" if name is None else f"{name}: ")
    try:
        yield
    except (ValueError, TypeError) as error:
        if name is not None and type(error) in (ValueError, TypeError):
            error.args = (f"{name}: {error}",)
        raise
    finally:
        _prefix.reset(token)


class MinifieldWarning(UserWarning):
    """A result cannot be trusted as it is. The text says why, and what would mend it."""

    __module__ = "minifield"


def warn(text: str) -> None:
    """Warns from the caller's own line."""
    if (edited := editor.get(str)(text)) is None:
        return
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    warnings.warn(_prefix.get() + edited, MinifieldWarning, stacklevel=level)


def note(text: str) -> None:
    """Logs what was done on the caller's behalf. Someone at a terminal or in a notebook sees it anyway."""
    import logging

    if (edited := editor.get(str)(text)) is None:
        return
    edited = _prefix.get() + edited
    logger = logging.getLogger("minifield")
    if logger.isEnabledFor(logging.INFO):
        logger.info("%s", edited)
    elif logger.level == logging.NOTSET and sys.stderr and (sys.stderr.isatty() or "ipykernel" in sys.modules):
        print("note:", "".join(c if c.isprintable() else " " for c in edited), file=sys.stderr)
