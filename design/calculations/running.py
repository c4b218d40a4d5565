"""Long calculations run in a child process, so that they can't hold up other people's pages.

The child starts on first use, yields the processor to the server, and ends when it is idle.
It imports this module, which therefore imports no model.
"""

import multiprocessing
import os
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from decimal import Decimal
from typing import Any, TypeVar

from design.methods import Result, calculate, get_method
from design.methods.frame.sizing import Sizing

T = TypeVar("T")
MAX_WAITING = 4  # Each holds one of the server's threads.
IDLE_SECONDS = 300


class BusyError(Exception):
    """Nothing was calculated. The same request may be sent again."""


def run(slug: str, data: object, length_m: float = 1.0) -> Result:
    if get_method(slug).slow:
        return _child.call(calculate, slug, data, length_m=length_m)
    return calculate(slug, data, length_m=length_m)


def size(slug: str, data: object, prices: Mapping[str, Decimal], length_m: float = 1.0) -> Sizing:
    return _child.call(_size, slug, data, prices, length_m)


def _size(slug: str, data: object, prices: Mapping[str, Decimal], length_m: float) -> Sizing:
    return get_method(slug).size(data, prices, length_m=length_m)


def _settle_in() -> None:
    if hasattr(os, "nice"):
        os.nice(5)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)


class _Child:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._pool: ProcessPoolExecutor | None = None
        self._waiting = 0
        self._idle_timer: threading.Timer | None = None

    def call(self, function: Callable[..., T], *args: Any, **kwargs: Any) -> T:
        pool = self._enter()
        try:
            return pool.submit(function, *args, **kwargs).result()
        except BrokenExecutor as error:
            with self._lock:
                if self._pool is pool:
                    self._pool = None
            raise BusyError from error
        finally:
            self._leave()

    def _enter(self) -> ProcessPoolExecutor:
        with self._lock:
            if self._waiting >= MAX_WAITING:
                raise BusyError
            if self._pool is None:
                spawn = multiprocessing.get_context("spawn")  # Forking a threaded server is unsafe.
                self._pool = ProcessPoolExecutor(1, spawn, _settle_in)
            self._waiting += 1
            return self._pool

    def _leave(self) -> None:
        with self._lock:
            self._waiting -= 1
            if self._idle_timer:
                self._idle_timer.cancel()
            self._idle_timer = threading.Timer(IDLE_SECONDS, self._stop_if_idle)
            self._idle_timer.daemon = True
            self._idle_timer.start()

    def _stop_if_idle(self) -> None:
        with self._lock:
            if self._pool and not self._waiting:
                self._pool.shutdown(wait=False)
                self._pool = None


_child = _Child()
