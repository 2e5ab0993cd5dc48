"""A flow in memory, and values from functions."""

import copy

import numpy as np
import strake
from cases import PackageTest, box, scattered, wave, wave_density

WALLS = {"mesh.periodic": "x", "gas.viscosity": 0.05, "boundary bottom.type": "adiabatic-wall"}


class Arrays(PackageTest):
    def test_samples_and_the_solution_follow_a_wave(self):
        for dimension in 2, 3:
            flow = self.simulate(wave(dimension, space={"order": 5}))
            flow.advance(0.05)
            self.assertEqual((flow.time, flow.dimension), (0.05, dimension))
            self.assert_wave(flow, 1e-4)
            points, values, weights, elements = flow.solution()
            self.assert_near(values[:, 0], wave_density(points, 0.05), 1e-4)
            self.assert_near(values[:, 1:], [[1, *[0] * (dimension - 1), 1]] * len(points), 1e-9)
            self.assert_near(weights @ values[:, 0], 1, 1e-9)
            self.assertEqual(len(set(elements)), strake.plan(wave(dimension))["elements"])

    def test_points_of_any_layout_give_the_same(self):
        flow = self.simulate(wave(2))
        points = scattered(12, 2)
        values = flow.sample(points)
        self.assert_near(flow.sample(np.asfortranarray(points)), values, 0)
        self.assert_near(flow.sample(points.astype(">f8")[::-2]), values[::-2], 0)
        self.assert_near(flow.sample(points.reshape(3, 4, 2)), values.reshape(3, 4, 4), 0)
        self.assert_near(flow.sample(points[0].tolist()), values[0], 0)
        self.assertEqual(flow.sample(np.empty((0, 2), int)).shape, (0, 4))
        holes = np.isnan(flow.sample([[0.5, 0.5], [2, 0], [np.nan, 0]], outside="nan"))
        self.assertEqual(holes.sum(axis=1).tolist(), [0, 4, 4])

    def test_bad_arguments_say_why(self):
        flow = self.simulate(wave(2))
        flow.advance(0.01)
        for words, method, argument in [
            (r"shape \(5, 3\), and the case is 2D", flow.sample, np.zeros((5, 3))),
            (r"shape \(\)", flow.sample, 1.0),
            ("real numbers", flow.sample, [[0.5, 0.5], [0.5]]),
            ("complex", flow.sample, [0.5j, 0.5]),
            ("NoneType", flow.sample, None),
            ("masked", flow.sample, np.ma.masked_less([0.1, 0.5], 0.2)),
            ("row 1 .*outside the mesh", flow.sample, [[0.5, 0.5], [2, 0]]),
            ("not earlier", flow.advance, 0),
            ("finite", flow.advance, np.inf),
            ("one number", flow.advance, [1, 2]),
            ("no wall", flow.forces, "wing"),
            ("none.h5", flow.load, "none.h5"),
        ]:
            with self.subTest(words), self.refuses(words):
                method(argument)
        for threads in 0, 5000, 2**32 + 1:
            with self.refuses("threads cannot be used"):
                strake.Simulation(wave(2), threads=threads)
        with self.refuses("save it", TypeError):
            copy.copy(flow)
        self.assert_wave(flow)

    def test_a_closed_simulation_refuses_everything(self):
        with strake.Simulation(wave(2)) as flow:
            pass
        flow.close()
        for use in [
            lambda: flow.time,
            lambda: flow.sample([0.5, 0.5]),
            lambda: flow.forces("a"),
            lambda: flow.save("a"),
            lambda: flow.load("a"),
            *(flow.advance, flow.solution, flow.stable_step, flow.__enter__),
        ]:
            with self.refuses("closed", strake.ClosedError):
                use()

    def test_a_checkpoint_goes_to_the_program_and_back(self):
        flow = self.simulate("wave.ini")
        flow.advance(0.04)
        flow.save(self.folder / "early.h5")
        self.run_case("wave", "out", flags=["--restart", "early.h5"])
        flow.advance()
        loaded = self.simulate("wave.ini", restart="out")
        self.assertEqual(loaded.time, 0.1)
        self.assert_near(loaded.solution().values, flow.solution().values, 1e-14)

    def test_on_step_sees_every_step_and_may_look_but_not_change(self):
        flow, seen = self.simulate(wave(2, time={"step": 0.001})), []

        def look(step):
            seen.append((step.steps, flow.time))
            self.assert_wave(flow)
            with self.refuses("own callback"):
                flow.advance(1)
            return np.bool_(step.steps < 5)

        flow.advance(on_step=look)
        self.assert_near(seen, [(n, 0.001 * n) for n in range(1, 6)], 1e-15)


class Functions(PackageTest):
    def test_each_form_of_answer_gives_the_flow(self):
        for dimension in 2, 3:
            rest = [1, *[0] * (dimension - 1), 1]
            for function in [
                lambda x: {"rho": wave_density(x, 0), "u": 1, "p": 1},
                lambda x, rest=rest: (wave_density(x, 0), *rest),
                lambda x, t, rest=rest: np.column_stack([wave_density(x, t), [rest] * len(x)]),
            ]:
                case = box(dimension)
                case.set_initial(function)
                expected = self.simulate(wave(dimension)).solution().values
                self.assert_near(self.simulate(case).solution().values, expected, 1e-13)

    def test_points_come_in_thousands(self):
        case, sizes = box(2, mesh={"cells": (40, 40)}), []
        case.set_initial(lambda points: sizes.append(len(points)) or (1, 0, 0, 1))
        self.simulate(case)
        self.assertGreater(np.mean(sizes), 1000)

    def test_a_source_heats_the_gas_in_every_formulation(self):
        for dimension, split in [(2, "none"), (3, "none"), (2, "hdg-ip"), (3, "hdg-mx")]:
            case = box(dimension, source={"energy": 1}, gas={"viscosity": 0.01}, space={"order": 1})
            if split != "none":
                case |= {"split.where": "x < 0.5", "space.implicit": split}
            case.set_source(lambda points, *, time: {"energy": 10 * time})
            flow = self.simulate(case, threads=2)
            flow.advance(0.1)
            self.assert_near(flow.solution().values[:, -1], 1 + 0.4 * (0.1 + 5 * 0.1**2), 1e-5)

    def test_a_boundary_brings_a_wave_in(self):
        for dimension in 2, 3:
            ends = {f"boundary {end}": {"type": "farfield"} for end in ("left", "right")}
            case = wave(dimension, mesh={"periodic": "y, z"[: 3 * dimension - 5]}, **ends)
            for end in "left", "right":
                case.set_boundary(end, lambda x, t: {"rho": wave_density(x, t), "u": 1, "p": 1})
            flow = self.simulate(case)
            flow.advance(0.4)
            self.assert_wave(flow)

    def test_a_function_does_what_the_same_key_does_on_every_type(self):
        for kind, name, key, value in [
            ("adiabatic-wall", "u", "u", 0.1),
            ("isothermal-wall", "temperature", "temperature", 1.1),
            ("Heat_Flux_Wall", "heat_flux", "heat_flux", 0.1),
            ("inflow", "v", "v", -0.1),
            ("dirichlet", "rho", "rho", 1.1),
            ("outflow", "p", "p", 0.7),
            ("nonreflecting", "p", "p", 0.7),
            ("total-inflow", "total_temperature", "total_temperature", 1.1),
        ]:
            case = box(2, freestream={"mach": 1}, **WALLS) | {"boundary top.type": kind}
            case |= {"time.step": 0.001, "space.order": 2, "initial.p": 0.6}
            by_key = self.simulate(case | {f"boundary top.{key}": f"{value}*(1 + t)"})
            failing = [True]

            def function(points, time, name=name, value=value, failing=failing):
                if time > 0.0051 and failing:
                    raise ZeroDivisionError(failing.pop())
                return {name: value * (1 + time)}

            case.set_boundary("top", function)
            by_function = self.simulate(case)
            with self.subTest(kind):
                self.assertRaises(ZeroDivisionError, by_function.advance, 0.01)
                by_function.advance(0.01)
                by_key.advance(0.01)
                self.assert_near(by_function.solution().values, by_key.solution().values, 1e-12)

    def test_bad_answers_say_why(self):
        for function, words in [
            (lambda x: None, "returned None"),
            (lambda x: np.ones((4, len(x))), r"returned an array of shape \(4, "),
            (lambda x: (1, 0, 1), "a tuple of 3.*rho, u, v, p"),
            (lambda x: {"w": 1}, "'w'.* has no use"),
            (lambda x: {"rho": x}, "'rho'.* has shape"),
            (lambda x: {"rho": x[:, 0] * 1j}, "complex"),
            (lambda x: {"rho": np.where(x[:, 0] > 0.5, np.nan, 1)}, r"rho = nan at \(0.[5-9]"),
            (lambda x: (1, 0, 0, -1), "p is -1 .* positive"),
            (lambda x: {"rho": 1}, "p is nan"),
        ]:
            case = box(2)
            case.set_initial(function)
            with self.subTest(words), self.refuses(words):
                strake.Simulation(case)
        with self.refuses(r"takes \(x, y, t\)"):
            case.set_source(lambda x, y, t: {})
        case = box(2, **WALLS) | {"boundary top.type": "adiabatic-wall"}
        case.set_boundary("top", lambda x: {"temperature": 2})
        with self.refuses("no use there; the choices are: u, v"):
            strake.plan(case)
        case.set_boundary("top", lambda x, t: {"u": t})
        with self.refuses("depends on time"):
            strake.plan(case | {"time.steady": True, "time.end": None, "split.implicit": None})
        case.set_boundary("tpo", lambda x: {})
        with self.refuses("'tpo' has a callback but no section"):
            strake.plan(case)

    def test_an_exception_comes_out_as_itself(self):
        mine = SystemExit("mine")

        def fail(*_):
            raise mine

        def late(points, time):
            return fail() if time > 0.05 else {}

        early_case, late_case = wave(2), wave(2)
        early_case.set_initial(fail)
        late_case.set_source(late)
        for job in [
            lambda: strake.plan(early_case),
            lambda: strake.Simulation(early_case),
            lambda: strake.run(early_case, "early"),
            lambda: strake.run(late_case, "late"),
            lambda: strake.run(wave(2), "watched", on_step=fail),
            lambda: self.simulate(wave(2)).advance(on_step=fail),
        ]:
            with self.assertRaises(SystemExit) as caught:
                job()
            self.assertIs(caught.exception, mine)
        self.assertFalse((self.folder / "early").exists())
        self.assertIn("the callback for the source failed", self.summary("late")["message"])

    def test_the_automatic_step_recovers_from_an_exception(self):
        for changes in [
            {"split.implicit": "none", "split.where": None},
            {"split.where": None},
            *({"space.implicit": name} for name in ("hdg-ip", "hdg-mx", "line")),
        ]:
            case = strake.Case.read("channel.ini") | changes | {"time.end": 0.1}
            limit = [0.05]
            case.set_source(lambda x, t, limit=limit: {"momentum_x": t} if t < limit[0] else {}[0])
            flow, steps = self.simulate(case), []
            with self.subTest(changes):
                for _ in range(2):
                    self.assertRaises(KeyError, flow.advance)
                    self.assertLess(flow.time, 0.05)
                flow.save("broken.h5")
                limit[0] = 1
                unbroken = self.simulate(case)
                for each in unbroken, flow, self.simulate(case, restart="broken.h5"):
                    each.advance(on_step=steps.append)
                self.assert_near(flow.solution().values, unbroken.solution().values, 1e-3)
                ends = [step.steps for step in steps if step.time == 0.1]
                self.assertLess(max(ends), 1.5 * ends[0] + 5)

    def test_a_function_cannot_use_its_own_simulation_amid_a_step(self):
        case = wave(2)
        case.set_source(lambda x, t: {"mass": flow.sample(x)[:, 0] if t > 0 else 0})
        flow = self.simulate(case)
        with self.refuses("own callback, except on_step"):
            flow.advance()
        self.assert_wave(flow)
