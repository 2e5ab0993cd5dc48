"""A run that is killed at any moment restarts, and ends as the unbroken run does."""

import random
import signal
import time

from program import ProgramTest, overrides

KILLS = 50
# Frequent output, so that many kills fall in the middle of a write.
SETTINGS = ["time.end=10", "output.fields_every=0.25", "output.checkpoint_every=0.1"]


class Kill(ProgramTest):
    def go_on(self, output):
        saved = (self.folder / output / "checkpoint.h5").exists()
        flags = ["--restart", output] if saved else ["--overwrite"]
        return self.start("run", "channel.ini", "--output", output, *overrides(SETTINGS), *flags)

    def test_random_kills(self):
        began = time.monotonic()
        process = self.go_on("unbroken")
        self.wait_for(process, "Result folder")
        starting = time.monotonic() - began
        self.wait_for(process, "100%")
        stepping = time.monotonic() - began - starting
        self.assertEqual(process.wait(), 0)

        moments = random.Random(1)
        kills = rounds = 0
        while kills < KILLS:
            output = f"killed-{rounds}"
            rounds += 1
            finished = False
            while kills < KILLS and not finished:
                process = self.go_on(output)
                if moments.random() < 0.3:
                    time.sleep(starting * moments.uniform(0.5, 1.2))
                else:
                    self.wait_for(process, "Result folder")
                    time.sleep(stepping * moments.uniform(0, 0.1))
                process.kill()
                messages = process.communicate()[1]
                self.assertIn(process.returncode, [0, -signal.SIGKILL], messages)
                kills += process.returncode != 0
                finished = "100%" in messages or "no step" in messages
            process = self.go_on(output)
            messages = process.communicate()[1]
            self.assertEqual(process.returncode, 0, messages)
            self.assert_same_channel_run(output, "unbroken")
