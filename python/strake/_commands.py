"""What the program's commands do."""

import json
from contextlib import closing, suppress
from ctypes import c_void_p
from pathlib import Path
from typing import Any

from ._case import CaseLike, as_case
from ._errors import Error, InputError
from ._library import FilePath, call, encode, take_text
from ._progress import make_bar
from ._result import Result
from ._watch import OnStep, Watch


def run(
    case: CaseLike,
    folder: FilePath | None = None,
    *,
    restart: FilePath | None = None,
    overwrite: bool = False,
    threads: int | None = None,
    on_step: OnStep | None = None,
    progress: bool | None = None,
) -> Result:
    """Runs a case to its end and fills a result folder, as `strake run` does.

    `case` is a Case, a dict for one, or a case file. For wing.ini the folder defaults to
    wing-results, and without a file to case-results. Earlier results there are an InputError,
    unless the run may `overwrite` them or continues them: `restart` is a checkpoint file, a result
    folder or a Result. `threads`, `on_step` and `progress` are as in a Simulation.

    Ctrl-C ends the step and writes every file before it raises KeyboardInterrupt. A FlowError has
    what was written as its `result`.
    """
    chosen = as_case(case)
    if folder is None:
        folder = f"{chosen.path.stem if chosen.path else 'case'}-results"
    if not encode(folder):
        raise InputError("the result folder has an empty name")
    folder = Path(folder).absolute()  # another thread may change the working directory
    start = None if restart is None else encode(restart)
    summary = c_void_p()
    try:
        with closing(Watch()) as watch, chosen._open_with_functions(watch) as description:
            options = watch.options(threads, on_step)
            with watch.calling(on_step, make_bar(progress)):
                call("run", description, options, encode(folder), start, bool(overwrite), summary)
    except Error as error:
        if summary and error.result is None:
            with suppress(InputError):
                error.result = Result(folder)
        raise
    finally:
        if summary:
            take_text(summary)
    return Result(folder)


def plan(case: CaseLike) -> dict[str, Any]:
    """Checks a case, and gives its split, step, memory and notes, as `strake plan --json` does."""
    text = c_void_p()
    with (
        closing(Watch()) as watch,
        as_case(case)._open_with_functions(watch) as description,
        watch.calling(),
    ):
        call("plan_with", description, watch.options(None), text)
        found = json.loads(take_text(text))
    return found
