"""Progress bars: on standard error, only on a terminal, and only once work has taken a second."""

from collections.abc import Callable

from tqdm import tqdm


def progress_bar(unit: str) -> tqdm:
    return tqdm(unit=f" {unit}", unit_scale=True, disable=None, delay=1, leave=False)


def reporter(bar: tqdm) -> Callable[[int, int], None]:
    """A ``progress`` argument that moves the bar."""

    def report(done: int, total: int) -> None:
        bar.total = total
        bar.update(done - bar.n)

    return report
