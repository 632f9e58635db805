"""The process's own side: one request in, a line of JSON out for each answer."""

import json
import sys
from contextlib import suppress
from importlib import import_module

_SPARE_SECONDS = 10


def main() -> None:
    module, request, seconds, memory = json.load(sys.stdin)
    answers = import_module(module).answers
    with suppress(ImportError, ValueError, OSError, OverflowError):  # not on every system
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (memory, memory))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        # Should the parent be killed, nothing else would end this process.
        most_time = int(seconds) + _SPARE_SECONDS
        resource.setrlimit(resource.RLIMIT_CPU, (most_time, most_time))
    print(flush=True)
    try:
        for answer in answers(**request):
            print(json.dumps(answer), flush=True)
    except MemoryError:
        sys.exit(f"it needs more than {memory >> 30} GB of memory.")
