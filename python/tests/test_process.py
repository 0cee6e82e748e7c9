"""What the package does to its interpreter. Each test has one of its own."""
import shutil
import subprocess
import sys
import textwrap

import pytest


def run(script, *launcher):
    done = subprocess.run(
        [*launcher, sys.executable, "-c", textwrap.dedent(script)],
        capture_output=True, text=True, timeout=300, env={},
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def test_signals_are_handled_as_before():
    assert run("""
        import signal
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)

        def masks():
            status = dict(x.split(":", 1) for x in open("/proc/self/status"))
            return [int(status[k], 16) for k in ("SigBlk", "SigIgn", "SigCgt")]

        import numpy
        before = masks()
        import regp
        print(masks() == before)
        regp.minimize(sum, [(0, 1)], budget=5)
        watched = sum(
            1 << (number - 1) for number in
            (signal.SIGINT, signal.SIGPIPE, signal.SIGTERM, signal.SIGCHLD)
        )
        print(not any((a ^ b) & watched for a, b in zip(masks(), before)))
    """) == ["True", "True"]


@pytest.mark.parametrize("admits", ["None", "lambda x: x[0] > 0.2"])
def test_ctrl_c_is_never_lost(admits):
    assert run(f"""
        import signal, regp
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        optimizer = regp.Optimizer([(0, 1)] * 3, admits={admits})
        caught = 0
        for attempt in range(30):
            try:
                signal.setitimer(signal.ITIMER_REAL, 0.002 + attempt * 1e-4)
                for step in range(2000):
                    x = optimizer.ask()
                    optimizer.tell(x, x @ x)
            except KeyboardInterrupt:
                caught += 1
        print(caught)
    """) == ["30"]


def test_a_forked_child_works_while_its_parent_is_busy():
    assert run("""
        import multiprocessing, os, threading, regp

        vars(os).pop("memfd_create", None)  # Not every Python has it.

        def search(seed):
            return regp.minimize(lambda x: x @ x, [(-1, 2)] * 2, seed=seed).fun

        def work(seed):
            for _ in range(40):
                regp.Optimizer([(0, 1)])
            try:
                inherited.ask()
            except RuntimeError as error:
                return search(seed), model.predict([[1]])[0], str(error)

        def keep_busy():
            while not done.is_set():
                search(0)

        model = regp.Model().fit([[0], [1], [2]], [3, 1, 2])
        inherited = regp.Optimizer([(0, 1)])
        done = threading.Event()
        busy = threading.Thread(target=keep_busy)
        busy.start()
        context = multiprocessing.get_context("fork")
        with context.Pool(2, maxtasksperchild=1) as pool:
            results = pool.map(work, range(6), chunksize=1)
        done.set()
        print([value for value, _, _ in results] == [*map(search, range(6))])
        print(all(abs(mean - 1) < 1e-6 for _, mean, _ in results))
        print(all("forked" in message for _, _, message in results))
    """) == ["True", "True", "True"]


@pytest.mark.skipif(not shutil.which("qemu-x86_64"), reason="Needs qemu-user.")
@pytest.mark.parametrize("cpu, bits", [("Nehalem", "128"), ("Haswell", "256")])
def test_each_cpu_gets_its_own_build(cpu, bits):
    assert run("""
        from regp._library import library
        print(library().regp_vector_bits())
    """, shutil.which("qemu-x86_64"), "-cpu", cpu) == [bits]
