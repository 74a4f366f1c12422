"""The `minifield` command."""

import os
import signal
import sys

from . import _core


def main() -> int:
    # The command deals with Ctrl-C itself, and Python's handler would only run after it has ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # As in the Rust program: these are meant for the user's own polars, and ours needs one thread.
    for name in [name for name in os.environ if name.startswith("POLARS_")]:
        del os.environ[name]
    os.environ["POLARS_MAX_THREADS"] = "1"
    return _core.main(["minifield", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
