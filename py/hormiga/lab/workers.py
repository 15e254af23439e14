"""Where a bench's runs happen: local processes, or a Dask cluster. Both yield rows as runs end."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool

from hormiga.lab.grid import Row, Task, execute
from hormiga.text import InputError, Text

_CONNECT_SECONDS = 10
_MOST_ON_WINDOWS = 61  # processes in one pool


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _leave_interrupts_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def on_processes(tasks: Sequence[Task], jobs: int) -> Generator[Row, None, None]:
    if min(jobs, len(tasks)) <= 1:
        yield from map(execute, tasks)
        return
    jobs = min(jobs, _MOST_ON_WINDOWS) if sys.platform == "win32" else jobs
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(min(jobs, len(tasks)), multiprocessing.get_context("spawn"), _leave_interrupts_to_parent)
    try:
        for future in as_completed([pool.submit(execute, task) for task in tasks]):
            yield future.result()
    except BrokenProcessPool:
        raise InputError(
            Text(
                "A worker process died, perhaps for lack of memory. Repeat the command with fewer --jobs to go on.",
                "Un proceso terminó de golpe, quizá por falta de memoria. Repita el comando con menos --jobs.",
            )
        ) from None
    finally:
        for process in set(multiprocessing.active_children()) - others:  # a run under way is not waited for
            process.terminate()
        pool.shutdown(cancel_futures=True)


def on_cluster(tasks: Sequence[Task], address: str, warn: Callable[[Text], None]) -> Generator[Row, None, None]:
    try:
        import distributed
    except ImportError:
        raise InputError(
            Text(
                "--scheduler needs Dask. Install Hormiga with its `dask` extra, or `pip install distributed`.",
                "--scheduler necesita Dask. Instale Hormiga con el extra `dask`, o `pip install distributed`.",
            )
        ) from None
    try:
        with distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False) as client:
            if not client.nthreads():
                warn(Text("The cluster has no workers yet. Waiting.", "El clúster aún no tiene procesos. Esperando."))
            futures = [client.submit(execute, task, pure=False) for task in tasks]
            for future in distributed.as_completed(futures, loop=client.loop):
                yield future.result()
    except Exception as error:  # `execute` raises none, so it is the cluster's
        raise InputError(
            Text(
                f"The cluster at {address} failed ({error}). "
                "Check the address, and that its workers have this version of Hormiga; then repeat the command.",
                f"Falló el clúster en {address} ({error}). "
                "Compruebe la dirección y que sus procesos tengan esta versión de Hormiga; luego repita el comando.",
            )
        ) from None
