"""Reword advice about the command line for users of the workflow."""

import re

_AS_KEYS = {
    r"layout=Layout\.for_problem\(problem\), or ": "",
    r"--maximize": "`maximize: true`",
    r"--minimize": "`maximize: false`",
    r"--(empty-is-lost|gauge|rescale|hardware-ranges)": r"`\1: true`",
    r"--(format|vartype|layout|values|bit-order|keys|where|time|chain-strength|schedule-columns)"
    r" (?!out\b|says\b|with\b|is\b)([\w=-]+(?:[.,][\w=-]+)*)": r"`\1: \2`",
    r"--target=([+-]+)": r"`target: \1`",
    r"--([a-z][a-z-]+)": r"`\1`",
}


def in_config_words(message: object) -> str:
    """Replace each flag in a message by the config key of the same name."""
    text = str(message)
    for flag, key in _AS_KEYS.items():
        text = re.sub(rf"(?<!\S){flag}", key, text)
    return re.sub(r"(?<!\S)`[a-z-]+", lambda key: key[0].replace("-", "_"), text)
