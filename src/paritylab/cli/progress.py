"""Progress bars: on standard error, only on a terminal, and only once work has taken a second."""

from tqdm import tqdm


def progress_bar(unit: str) -> tqdm:
    return tqdm(unit=f" {unit}", unit_scale=True, disable=None, delay=1, leave=False)
