"""The command as a process of its own: what it imports, signals, pipes and terminals."""

import os
import pty
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from analyzer.cli import progress

COMMAND = [sys.executable, "-m", "analyzer"]
HEAVY = {"sympy", "z3", "flint", "numpy", "scipy", "matplotlib", "rich"}
# The command, with every claim's task replaced by one that does not end.
STUCK = """
import sys
from analyzer.api import checking
from analyzer.cli import main
from analyzer.runtime.tasks import Task
stuck = "tests.runtime.sample_tasks:stuck_in_native_code"
checking.Task = lambda _, arguments, label: Task(stuck, (sys.argv[1],), label)
sys.exit(main(sys.argv[2:]))
"""


@pytest.fixture(autouse=True)
def _importable(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[2]))


def imported_by(*words):
    run = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], *words], capture_output=True, text=True
    )
    assert run.stdout
    return {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}


def test_help_imports_next_to_nothing():
    modules = imported_by("--help")
    assert "analyzer.cli.arguments" in modules
    assert not modules & {*HEAVY, "analyzer.api"}


@pytest.mark.parametrize("name", ["check", "derive"])
def test_a_cached_run_needs_no_solver_and_no_worker(command, name):
    command(name, "wrong.toml")
    modules = imported_by(name, "wrong.toml")
    assert "analyzer.runtime.cache" in modules
    assert not modules & {*HEAVY, "analyzer.runtime.worker"}


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_no_worker_and_no_file(command, folder, number):
    marker = folder / "pid"
    words = [sys.executable, "-c", STUCK, marker, "report", "wrong.toml", "--timeout", "600"]

    def heed_interrupts():  # A shell's background jobs ignore them.
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(words, stderr=subprocess.PIPE, preexec_fn=heed_interrupts) as process:
        while process.poll() is None and not marker.exists():
            time.sleep(0.02)
        workers = psutil.Process(process.pid).children()
        process.send_signal(number)
        _, err = process.communicate(timeout=60)
    assert process.returncode == 128 + number
    assert b"Stopped" in err and b"Traceback" not in err
    assert workers and not any(worker.is_running() for worker in workers)
    assert not any((folder / "output").iterdir())


def test_a_terminal_gets_a_bar(command, folder, monkeypatch):
    command("check", "right.toml")
    monkeypatch.setenv("TERM", "xterm")
    screen, terminal = pty.openpty()
    words = [sys.executable, "-c", STUCK, folder / "pid", "check", "right.toml", "--timeout", "30"]
    with subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=terminal) as process:
        os.close(terminal)
        seen = b""
        while b"harvest: rest" not in seen:
            seen += os.read(screen, 4096)
        process.terminate()
    os.close(screen)
    assert b"0/1" in seen


def test_a_pipe_gets_plain_lines(monkeypatch, capsys):
    monkeypatch.setattr(progress, "_LINE_EVERY_SECONDS", 0)
    with progress.shown_progress() as advance:
        advance(3, 8, "model:\n\x1b[2Jclaim")
    assert capsys.readouterr() == ("", "3 of 8 steps done; now model: \\x1b[2Jclaim\n")


def test_a_closed_pipe_is_no_error(command):
    command("derive", "map.toml")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "derive", "map.toml"], **pipes) as process:
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 141


@pytest.mark.parametrize(
    ("line", "expected"), [("analyzer ch", "check"), ("analyzer report --engine la", "latex")]
)
def test_shell_completion(folder, line, expected):
    request = {"_ARGCOMPLETE": "1", "COMP_LINE": line, "COMP_POINT": str(len(line))}
    request["_ARGCOMPLETE_STDOUT_FILENAME"] = str(folder / "words")
    subprocess.run(COMMAND, env=os.environ | request, check=True)
    assert (folder / "words").read_text().split() == [expected]
