"""Finds and loads the shared library."""

import ctypes
import os
from functools import partial
from pathlib import Path

FOLDER = Path(__file__).with_name("lib")
OMP_PAUSE_HARD = 2


def _require_processor() -> None:
    """A build for one processor would end the interpreter on an older one."""
    needs, facts = FOLDER / "processor.txt", Path("/proc/cpuinfo")
    if not (needs.exists() and facts.exists()):
        return
    with facts.open() as lines:
        flags = next((line for line in lines if line.startswith(("flags", "Features"))), "")
    if lacking := sorted(set(needs.read_text().split()) - set(flags.split())):
        raise ImportError(
            f"strake was compiled for a processor with {', '.join(lacking)}, which this one lacks; "
            "install it again on this machine with pip's --no-cache-dir, or use the wheel that "
            "`make wheel` gives, which suits every processor"
        )


def _find() -> Path:
    if named := os.environ.get("STRAKE_LIBRARY"):
        return Path(named).absolute()
    _require_processor()
    # The system's loader picks among a wheel's builds only for a library that another one needs.
    chooser = FOLDER / "libstrake-chooser.so"
    return chooser if chooser.exists() else FOLDER / "libstrake.so.0"


def load() -> ctypes.CDLL:
    # OpenMP reads this as it loads. Its own long spin is ruinous where the cores are shared.
    shorten_spin = not {"GOMP_SPINCOUNT", "OMP_WAIT_POLICY"} & os.environ.keys()
    if shorten_spin:
        os.environ["GOMP_SPINCOUNT"] = "3000"
    try:
        library = ctypes.CDLL(str(_find()))
    except OSError as error:
        raise ImportError(
            f"strake cannot load its library: {error}; install the package with pip on this "
            "machine, or set STRAKE_LIBRARY to a libstrake.so"
        ) from None
    finally:
        if shorten_spin:
            del os.environ["GOMP_SPINCOUNT"]
    # A forked child, as of multiprocessing, would wait for ever for its parent's OpenMP threads.
    if end_threads := getattr(library, "omp_pause_resource_all", None):
        os.register_at_fork(before=partial(end_threads, OMP_PAUSE_HARD))
    return library
