"""The `minifield` command."""

import signal
import sys

from . import _core


def main() -> int:
    # The command deals with Ctrl-C itself, and Python's handler would only run after it has ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _core.main(["minifield", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
