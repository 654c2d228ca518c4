"""The errors that a user's input can cause."""


class MooTeachError(ValueError):
    """Base of every error caused by the user's input. Its message names the cause and a remedy."""


class MissingExtraError(MooTeachError, ImportError):
    """An optional package is needed and is not installed."""
