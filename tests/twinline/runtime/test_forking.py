"""Each case runs in a program of its own, since only a small one with no threads forks."""

import subprocess
import sys
import textwrap

PRELUDE = """
import os, resource, signal, socket, sys, threading
from twinline.runtime.process.forking import fork_child, unshare_memory
from twinline.runtime.process.helper import meanwhile, standing_by
"""


def printed(program):
    command = [sys.executable, "-c", PRELUDE + textwrap.dedent(program)]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()


def test_a_job_is_done_by_a_fork_unless_that_fails_or_there_are_threads():
    assert printed("""
        def only_here():
            assert os.getpid() == here
            return here

        def is_elsewhere(job):
            with meanwhile(job) as result:
                return result() != here

        here = os.getpid()
        print(is_elsewhere(os.getpid), is_elsewhere(only_here))
        threading.Thread(target=threading.Event().wait, daemon=True).start()
        print(is_elsewhere(os.getpid))
    """) == ["True", "False", "False"]


def test_a_fork_that_stands_by_imports_in_place_of_its_parent():
    assert printed("""
        import sys

        def is_imported():
            return str("colorsys" in sys.modules)

        with standing_by("colorsys") as begin:
            print(begin(is_imported)(), is_imported())
    """) == ["True", "False"]


def test_a_fork_keeps_neither_the_sockets_nor_the_signal_handlers_of_its_parent():
    assert printed("""
        signal.signal(signal.SIGTERM, lambda *_: print("handled", flush=True))
        near, far = socket.socketpair()
        child, channel = fork_child(lambda parent: (parent.send(b"!"), parent.recv(1)))
        channel.recv(1)
        near.close()
        print(far.recv(1, socket.MSG_DONTWAIT))
        os.kill(child.pid, signal.SIGTERM)
        child.wait()
        print(os.WTERMSIG(child.poll()) == signal.SIGTERM)
    """) == ["b''", "True"]


def test_memory_that_was_unshared_is_written_without_page_faults():
    before, after = printed("""
        def page_faults(memory):
            before = resource.getrusage(resource.RUSAGE_SELF).ru_minflt
            for at in range(0, len(memory), 4096):
                memory[at] = 2
            return resource.getrusage(resource.RUSAGE_SELF).ru_minflt - before

        first, second = (bytearray(b"1" * 256 * 4096) for _ in range(2))
        child, channel = fork_child(lambda parent: parent.recv(1))
        print(page_faults(first))
        unshare_memory()
        print(page_faults(second))
    """)
    assert int(after) < 10 < int(before)
