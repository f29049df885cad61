"""Running code in a process of its own, without waiting for Sage to start each time.

One *server* process imports Sage and the package, and then does nothing but fork. Each fork runs one
program as ``python -c`` would, and ends.
"""

import atexit
import gc
import json
import os
import signal
import subprocess
import sys
import time
from functools import cache
from pathlib import Path
from tempfile import NamedTemporaryFile

#: The seconds after which a process of a test counts as stuck.
TIMEOUT = 600
_SERVER = """
import helpers.session
import scipy.optimize
import sage_matcolor.core.solve
import helpers.fork_server
exec(helpers.fork_server.serve())
"""


def environment_for_helpers():
    """Return the variables under which a new process can import the tests' helpers."""
    folders = [str(Path(__file__).parents[1]), os.environ.get("PYTHONPATH")]
    return {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, folders))}


def run_in_fork(code, arguments):
    """Return the exit status of a process that runs the code, its output, and its error output."""
    server = _server()
    with NamedTemporaryFile() as output, NamedTemporaryFile() as errors:
        request = [code, list(map(str, arguments)), output.name, errors.name]
        print(json.dumps(request), file=server.stdin, flush=True)
        status = int(server.stdout.readline())
        return status, Path(output.name).read_text(), Path(errors.name).read_text()


@cache
def _server():
    server = subprocess.Popen(
        [sys.executable, "-c", _SERVER],
        env=environment_for_helpers(),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )
    # A fork of the test runner may hold the pipe open, so the server cannot wait for its end.
    atexit.register(server.terminate)
    return server


def serve():
    """Fork for each request, and print the fork's exit status. Return only in a fork, with its code."""
    gc.freeze()  # or each fork would copy all of Sage's memory in its first collection
    for line in sys.stdin:
        code, arguments, output, errors = json.loads(line)
        pid = os.fork()
        if pid == 0:
            sys.argv[1:] = arguments
            os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())
            os.dup2(os.open(output, os.O_WRONLY | os.O_APPEND), sys.stdout.fileno())
            os.dup2(os.open(errors, os.O_WRONLY | os.O_APPEND), sys.stderr.fileno())
            return code
        print(_exit_status(pid), flush=True)
    sys.exit()


def _exit_status(pid):
    """Wait for the fork, and kill it if it outlasts the timeout."""
    deadline = time.monotonic() + TIMEOUT
    while True:
        ended, status = os.waitpid(pid, os.WNOHANG)
        if ended:
            return os.waitstatus_to_exitcode(status)
        if time.monotonic() > deadline:
            os.kill(pid, signal.SIGKILL)
        time.sleep(0.01)
