"""Show a run's progress: a bar on a terminal, and elsewhere a line for each tenth of the work."""

import sys
import time
from collections import Counter, defaultdict

from tqdm import tqdm

from paritylab.pipeline.adapter.workflow import PlannedJob, Workflow
from paritylab.support.printing import duration

_OVERHEAD_SECONDS = 0.3  # Every job takes this long, and a light job takes no longer.
_SECONDS_BETWEEN_LINES = 10
_FIRST_FIGURE = "fig08"


class WorkDone:
    """The share of the work that is done, from the rules' own guesses of their jobs' times.

    A rule's guess is corrected by how long its finished jobs took.
    """

    def __init__(self) -> None:
        self.waiting: dict[str, float] = defaultdict(float)
        self._guessed: dict[str, float] = defaultdict(float)
        self._taken: dict[str, float] = defaultdict(float)

    def finish(self, rule: str, guess: float, taken: float) -> None:
        self.waiting[rule] = max(0, self.waiting[rule] - guess)
        self._guessed[rule] += guess
        self._taken[rule] += taken

    def share_done(self) -> float:
        done = sum(self._taken.values())
        left = sum(
            guess * (self._taken[rule] / self._guessed[rule] if rule in self._guessed else 1)
            for rule, guess in self.waiting.items()
        )
        return done / (done + left) if done else 0.0


def _guess(job: PlannedJob) -> float:
    return _OVERHEAD_SECONDS + job.guessed_seconds


class RunProgress:
    def __init__(self, workflow: Workflow) -> None:
        self._workflow = workflow
        self._estimate = WorkDone()
        self._jobs: dict[int, PlannedJob] = {}
        self._running: dict[int, float] = {}
        self._sharing: dict[int, int] = {}  # The jobs of one submission start and end together.
        self._done = 0
        self._tenths = 0
        self._rule = ""
        self._began = self._last_line = time.monotonic()
        layout = "{percentage:3.0f}% |{bar:20}| {desc}"
        self._bar = tqdm(total=1, bar_format=layout, disable=None, leave=False, dynamic_ncols=True)

    def _plan(self) -> None:
        """Read the waiting jobs again, since they change once A and B are known."""
        self._jobs = self._workflow.waiting_by_number()
        self._estimate.waiting.clear()
        for job in self._jobs.values():
            self._estimate.waiting[job.rule] += _guess(job)

    def started(self, number: int) -> None:
        if number not in self._jobs or self._done + len(self._jobs) != self._workflow.job_count():
            self._plan()
        self._running[number] = time.monotonic()
        self._sharing[number] = self._jobs[number].group_size if number in self._jobs else 1
        self._show()

    def finished(self, number: int) -> None:
        self._done += 1
        began, job = self._running.pop(number, None), self._jobs.pop(number, None)
        if began and job:
            taken = (time.monotonic() - began) / self._sharing.pop(number)
            self._estimate.finish(job.rule, _guess(job), taken)
        if job and job.wildcards.get("name") == _FIRST_FIGURE:
            tqdm.write(f"Fig. 8, the main figure, is ready: {job.files[1].png}", sys.stderr)
        self._show()

    def _show(self) -> None:
        now = time.monotonic()
        share = self._estimate.share_done()
        rules = Counter(self._jobs[n].rule for n in self._running if n in self._jobs)
        self._rule = ", ".join(sorted(rule for rule, _ in rules.most_common(2))) or self._rule
        text = f"{self._done:,} of {self._workflow.job_count():,} jobs, {self._rule}"
        if 0.02 < share < 1:
            text += f", about {duration((now - self._began) * (1 - share) / share)} left"
        if not self._bar.disable:
            self._bar.n = share
            self._bar.set_description_str(text)
        elif self._tenths < int(10 * share) < 10 and now > self._last_line + _SECONDS_BETWEEN_LINES:
            self._tenths = int(10 * share)
            self._last_line = now
            print(f"{share:4.0%}: {text}", file=sys.stderr)

    def clear(self) -> None:
        self._bar.clear()

    def close(self) -> None:
        self._bar.close()
