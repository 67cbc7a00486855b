"""The exception for a user's mistake."""


class InputError(ValueError):
    """An argument, a file or a config cannot be used.

    The message names the place of the mistake and says how to correct it. The command line and the
    workflow print the message as one line. InputError is a subclass of ValueError. Any other
    ValueError from paritylab is a bug, and shows its traceback.

    Examples
    --------
    >>> try:
    ...     pl.Problem.random(0)
    ... except pl.InputError as error:
    ...     print(error)
    K must be a whole number from 1 to 2048, not 0
    """
