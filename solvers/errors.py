"""The one error that callers need to tell from bad input."""


class LimitError(ValueError):
    """The instance is valid, but too large for the method that was asked for."""
