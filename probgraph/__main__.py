"""The `probgraph` command."""

import _thread
import atexit
import gc
import logging
import os
import sys
import threading


def _repeat_a_lost_ctrl_c(lost: "sys.UnraisableHookArgs") -> None:
    """Python drops an interrupt that lands in a finalizer, or in a callback such as LLVM's."""
    if lost.exc_type is KeyboardInterrupt:
        threading.Timer(0.05, _thread.interrupt_main).start()
    else:
        sys.__unraisablehook__(lost)


def main() -> None:
    sys.unraisablehook = _repeat_a_lost_ctrl_c
    # A command makes many objects and few cycles. At its usual pace, and again at exit, the
    # collector would take a third of a short run.
    if sys.argv[1:2] != ["serve"]:
        gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)
    # Nothing here is linear algebra, so NumPy need not start a thread for each core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Dask logs a traceback for a lost connection, which the command reports in its own words.
    logging.getLogger("distributed.client").disabled = True
    # SQLAlchemy logs one for a Ctrl-C that comes while it closes a connection.
    logging.getLogger("sqlalchemy.pool").addHandler(logging.NullHandler())
    try:
        from probgraph.cli.app import run

        sys.exit(run(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
