"""The `strake` command: hands this process over to the program that the package carries."""

import os
import signal
import sys
from pathlib import Path

from ._errors import Error


def main() -> None:
    program = Path(__file__).with_name("bin") / "strake"
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # the program would inherit Python's SIG_IGN
    try:
        os.execv(program, ["strake", *sys.argv[1:]])
    except OSError as error:
        raise Error(f"cannot start {program}: {error.strerror}; install strake again") from None


if __name__ == "__main__":
    main()
