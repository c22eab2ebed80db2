"""What a command raises, and what it warns with."""


class BadInput(ValueError):
    """Input that cannot be used. The message says how to mend it."""


class RunFailed(RuntimeError):
    """Work that could not be finished."""


class SphaeraWarning(UserWarning):
    """A result that stands, and needs a second look."""
