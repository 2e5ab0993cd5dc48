"""Tiny cases with known answers, and a test class that runs in a temporary folder."""

import logging
import os
import subprocess
import sys

import numpy as np
import strake
from program import ProgramTest


def box(dimension, **sections):
    """Gas at rest in a periodic unit box."""
    mesh = {"generator": "box", "cells": (4, 2), "shape": "mixed", "periodic": "x, y"}
    if dimension == 3:
        mesh |= {"z": (0, 1), "cells": (3, 1, 1), "shape": "hex", "periodic": "x, y, z"}
    keys = {"mesh": mesh, "initial": {"rho": 1, "p": 1}, "split.implicit": "none", "time.end": 0.1}
    return strake.Case(keys) | sections


def wave(dimension, **sections):
    return box(dimension, initial={"rho": "1 + 0.2*sin(2*pi*x)", "u": 1}) | sections


def wave_density(points, time):
    """Euler's equations carry the wave along unchanged."""
    return 1 + 0.2 * np.sin(2 * np.pi * (points[..., 0] - time))


def scattered(count, dimension):
    return np.random.default_rng(1).random((count, dimension))


class PackageTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)
        silent = logging.NullHandler()
        logging.getLogger("strake").addHandler(silent)
        self.addCleanup(logging.getLogger("strake").removeHandler, silent)

    def simulate(self, case, **options):
        flow = strake.Simulation(case, **options)
        self.addCleanup(flow.close)
        return flow

    def assert_near(self, actual, expected, tolerance):
        np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance, equal_nan=False)

    def assert_wave(self, flow, tolerance=0.01):
        points = scattered(50, flow.dimension)
        self.assert_near(flow.sample(points)[:, 0], wave_density(points, flow.time), tolerance)

    def refuses(self, words, kind=strake.InputError):
        return self.assertRaisesRegex(kind, words)

    def start_python(self, script, **options):
        """Another interpreter, in which this module's names are at hand."""
        opening = f"import sys; sys.path.append({os.path.dirname(__file__)!r})\n"
        command = [sys.executable, "-c", f"{opening}from cases import *\n{script}"]
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        process = subprocess.Popen(command, text=True, **options)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def output_of(self, process):
        out, err = process.communicate(timeout=120)
        self.assertEqual((process.returncode, err or ""), (0, ""))
        return out
