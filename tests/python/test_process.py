"""Threads, signals, memory and the terminal."""

import ctypes
import gc
import os
import pty
import signal
import sys
import threading
import types
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from unittest import mock

import strake
from cases import PackageTest, box, wave

FOR_EVER = 1e9


class HeapFacts(ctypes.Structure):
    NAMES = "arena ordblks smblks hblks hblkhd usmblks fsmblks uordblks fordblks keepcost"
    _fields_ = [(name, ctypes.c_size_t) for name in NAMES.split()]


def holdings():
    """Bytes from malloc, Python's own blocks, mappings and open files."""
    gc.collect()
    sys._clear_type_cache()  # which keeps the names that it was asked for
    facts = ctypes.CFUNCTYPE(HeapFacts)(("mallinfo2", ctypes.CDLL(None)))()
    with open("/proc/self/maps") as maps:
        mappings = len(maps.readlines())
    files = len(os.listdir("/proc/self/fd"))
    return facts.uordblks + facts.hblkhd, sys.getallocatedblocks(), mappings, files


class Memory(PackageTest):
    def test_a_thousand_simulations_leak_nothing(self):
        case = box(2, mesh={"cells": (2, 1), "shape": "quad"}, space={"order": 1})
        case["time.step"] = 0.01
        case.set_source(lambda points: {"energy": 1})

        def cycle(count):
            for number in range(count):
                flow = strake.Simulation(case)
                flow.advance(0.01)
                flow.sample([0.5, 0.5])
                if number % 2:  # the others are left to the collector
                    flow.close()
            del flow
            return holdings()

        before, after = cycle(50), cycle(1000)
        # The least that malloc hands out is 32 bytes, so one lost block each would show.
        for gain, limit in zip(map(int.__sub__, after, before), (16000, 500, 5, 1), strict=True):
            self.assertLess(gain, limit, (before, after))


class Threads(PackageTest):
    def step_for_ever(self, pool, flow):
        running = pool.submit(flow.advance, FOR_EVER)
        self.addCleanup(flow.close)
        while flow.time == 0 and not running.done():
            wait([running], 0.001)
        return running

    def pool(self):
        pool = ThreadPoolExecutor(2)
        self.addCleanup(pool.shutdown)
        return pool

    def test_two_step_at_once_until_another_thread_closes_them(self):
        pool, flows = self.pool(), [self.simulate(wave(2)), self.simulate(wave(3))]
        running = [self.step_for_ever(pool, flow) for flow in flows]
        self.assertFalse(any(job.done() for job in running))
        for flow, job in zip(flows, running, strict=True):
            flow.close()
            self.assertIsInstance(job.exception(60), strake.ClosedError)

    def test_runs_in_two_threads_give_what_they_give_alone(self):
        together = threading.Barrier(2)

        def job(speed, meet=lambda: None):
            case = strake.Case.read("channel.ini")
            case |= {"time": {"end": 0.04, "step": 0.004}, "output.checkpoint_every": 0.004}
            case.set_boundary("top", lambda points, time: {"u": 1 + speed * time})
            options = {"overwrite": True, "threads": 2, "on_step": lambda step: meet()}
            return strake.run(case, f"at-{speed}", **options).forces["top"]["cd"].tolist()

        both = list(self.pool().map(lambda speed: job(speed, lambda: together.wait(60)), (1, 2)))
        self.assertEqual(both, [job(1), job(2)])
        self.assertNotEqual(*both)

    def test_a_callback_may_close_its_simulation(self):
        case = wave(2)
        case.set_source(lambda points, time: (time > 0.01 and flow.close()) or {})
        flow = self.simulate(case)
        self.assertRaises(strake.ClosedError, flow.advance, FOR_EVER)
        other = self.simulate(wave(2))
        with self.assertRaises(strake.ClosedError):
            other.advance(FOR_EVER, on_step=lambda step: other.close())

    def test_a_forked_child_has_threads_and_a_daemon_does_not_spoil_the_exit(self):
        script = """
import multiprocessing, threading
def job(_=None):
    with strake.Simulation(wave(2), threads=2) as flow:
        flow.advance(0.01)
        return flow.time
job()
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.map(job, [0]))
flow = strake.Simulation(wave(2))
threading.Thread(target=flow.advance, args=[1e9], daemon=True).start()
while flow.time == 0:
    pass
"""
        self.assertEqual(self.output_of(self.start_python(script)), "[0.01]\n")


class Signals(PackageTest):
    def setUp(self):
        super().setUp()
        earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
        self.addCleanup(signal.signal, signal.SIGINT, earlier)

    def interrupted_in_step_4(self):
        case, sent = wave(2, time={"step": 0.001}), []

        def source(points, time):
            if time > 0.0031 and not sent:
                sent.append(signal.raise_signal(signal.SIGINT))
            return {}

        case.set_source(source)
        return case

    def test_ctrl_c_ends_the_step_and_leaves_the_flow_as_if_unbroken(self):
        flow = self.simulate(self.interrupted_in_step_4())
        self.assertRaises(KeyboardInterrupt, flow.advance)
        self.assertAlmostEqual(flow.time, 0.004, delta=1e-15)
        self.assertIs(signal.getsignal(signal.SIGINT), signal.default_int_handler)
        unbroken = self.simulate(wave(2, time={"step": 0.001}))
        flow.advance()
        unbroken.advance()
        self.assert_near(flow.solution().values, unbroken.solution().values, 1e-14)

    def test_ctrl_c_leaves_a_run_that_can_go_on(self):
        case = self.interrupted_in_step_4()
        self.assertRaises(KeyboardInterrupt, strake.run, case, "out")
        self.assertEqual(strake.Result("out").status, "interrupted")
        self.assertEqual(strake.run(case, "out", restart="out").summary["steps"], 100)

    def test_a_second_ctrl_c_breaks_into_a_stuck_function(self):
        def stuck(points):
            for _ in range(2):
                signal.raise_signal(signal.SIGINT)
            passed.append(True)

        case, passed = wave(2), []
        case.set_initial(stuck)
        self.assertRaises(KeyboardInterrupt, strake.Simulation, case)
        self.assertEqual(passed, [])

    def test_any_handlers_exception_comes_out_of_plain_stepping(self):
        def expire(*_):
            raise TimeoutError

        self.addCleanup(signal.signal, signal.SIGVTALRM, signal.signal(signal.SIGVTALRM, expire))
        flow = self.simulate(wave(2))
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.02)
        self.assertRaises(TimeoutError, flow.advance, FOR_EVER)
        self.assertGreater(flow.time, 0)
        flow.advance(flow.time + 0.01)


class Progress(PackageTest):
    def test_a_terminal_gets_a_bar_that_ctrl_c_clears(self):
        script = """
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)
flow = strake.Simulation(wave(2))
try:
    flow.advance(1e9)
except KeyboardInterrupt:
    print(flow.sample([0.5, 0.5])[-1].round(6))
"""
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        process = self.start_python(script, stderr=terminal)
        os.close(terminal)
        shown = b""
        while b"\033[K" not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        with suppress(OSError):  # its end
            while more := os.read(screen, 1000):
                shown += more
        self.assertEqual(self.output_of(process), "1.0\n")
        self.assertRegex(shown.decode(), r"(?s)^\r\[\.{16}\] +0% .* step \d+.*\r\033\[K$")

    def test_a_notebook_gets_one_bar_that_starts_with_the_call(self):
        shell = types.SimpleNamespace(get_ipython=lambda: types.SimpleNamespace(kernel=None))
        display = mock.Mock()
        flow = self.simulate(wave(2, time={"step": 0.001}))
        flow.advance(0.05)
        with mock.patch.dict(sys.modules, {"IPython": shell, "IPython.display": display}):
            flow.advance(0.06, progress=True)
        display.display.assert_called_once()
        self.assertIn('<progress value="0.1000">', display.display.call_args[0][0]["text/html"])
        display.display().update.assert_called_with({"text/plain": ""}, raw=True)
