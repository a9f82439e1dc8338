"""The exceptions and the warning that trifree raises."""


class InputError(ValueError):
    """A graph, an argument or a file is not valid. The message names the cause and the place."""


class CertificateError(InputError):
    """A certificate does not prove its claim. The message names the first thing that fails."""


class SolverError(RuntimeError):
    """A method failed on valid input, so there is no result."""


class InputWarning(UserWarning):
    """Input was read by a guess that could change the answer. The message says how to settle it."""
