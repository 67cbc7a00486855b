"""The one exception for a user's mistake."""


class InputError(ValueError):
    """A bad argument, file or config. The message names the place and the cure.

    The command line and the workflow print it as one line. Any other ValueError is a bug, and
    shows its traceback.

    >>> try:
    ...     pl.Problem.random(0)
    ... except pl.InputError as error:
    ...     print(error)
    K must be a whole number from 1 to 2048, not 0
    """
