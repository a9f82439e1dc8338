"""The exceptions that trifree raises."""


class InputError(ValueError):
    """A graph, an argument or a file is not valid. The message names the cause and the place."""


class CertificateError(InputError):
    """A certificate does not prove its claim. The message names the first thing that fails."""


class SolverError(RuntimeError):
    """A method failed on valid input, so there is no result."""
