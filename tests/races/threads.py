"""Calls that start at the same moment."""

import threading
from concurrent.futures import ThreadPoolExecutor

from django.db import connection

from common.errors import ConflictError


def at_once(*calls):
    line = threading.Barrier(len(calls))

    def run(call):
        connection.ensure_connection()
        line.wait()
        try:
            return call()
        except ConflictError as refusal:
            return refusal
        finally:
            connection.close()

    with ThreadPoolExecutor(len(calls)) as threads:
        return list(threads.map(run, calls))


def statuses(*calls):
    return sorted(reply.status_code for reply in at_once(*calls))
