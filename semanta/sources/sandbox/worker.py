"""The process's own side: one request in, a line of JSON out for each answer."""

import json
import sys
from contextlib import suppress
from importlib import import_module

MOST_MEMORY = 4 << 30
_JOBS = {"XPath": "xpath", "XSLT": "xslt"}
_SPARE_SECONDS = 10


def main() -> None:
    job, request, seconds = json.load(sys.stdin)
    answers = import_module(f"semanta.sources.sandbox.{_JOBS[job]}").answers
    with suppress(ImportError, ValueError, OSError, OverflowError):  # not on every system
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, MOST_MEMORY))
        # Should the parent be killed, nothing else would end this process.
        most_time = int(seconds) + _SPARE_SECONDS
        resource.setrlimit(resource.RLIMIT_CPU, (most_time, most_time))
    print(flush=True)
    try:
        for answer in answers(**request):
            print(json.dumps(answer), flush=True)
    except MemoryError:
        sys.exit(f"it needs more than {MOST_MEMORY >> 30} GB of memory.")
