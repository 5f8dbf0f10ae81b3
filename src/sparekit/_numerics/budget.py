"""The signal that a computation would take too much time or memory."""


class OverBudgetError(Exception):
    """The message says which limit was passed."""
