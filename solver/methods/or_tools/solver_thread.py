"""Run a MathOpt solver so that a time limit, Ctrl-C or an exception ends the wait at once.

The solver gets a thread of its own and hands each callback to the calling thread. So the state
never sees another thread, and no exception has to unwind through C.
"""

import math
from collections.abc import Callable, Generator
from dataclasses import dataclass, field
from queue import Empty, SimpleQueue
from threading import Event, Thread

from ortools.math_opt.callback_pb2 import CallbackDataProto, CallbackResultProto
from ortools.math_opt.callback_pb2 import CallbackRegistrationProto as Events
from ortools.math_opt.core.python import solver
from ortools.math_opt.model_parameters_pb2 import ModelSolveParametersProto
from ortools.math_opt.model_pb2 import ModelProto
from ortools.math_opt.parameters_pb2 import SolveParametersProto, SolverInitializerProto
from ortools.math_opt.result_pb2 import SolveResultProto
from ortools.util.python.solve_interrupter import SolveInterrupter

from ...errors import SolverError
from ...tracking.state import SolveState

_POLL_SECONDS = 0.05  # Between two looks at the time limit.
_PATIENCE_SECONDS = 0.3
"""SCIP hears no interrupt while it solves an LP. After this long it is left to end by itself."""

_LONGEST_LIMIT_SECONDS = 1e9  # A longer one may not fit in a protobuf duration.


@dataclass(frozen=True)
class Job:
    """The arguments of one solve."""

    solver_type: int
    model: ModelProto
    parameters: SolveParametersProto
    start: ModelSolveParametersProto
    events: Events = field(default_factory=Events)
    callback: Callable[[CallbackDataProto], CallbackResultProto] | None = None


def job_in_turns(state: SolveState, job: Job) -> Generator[None, None, SolveResultProto]:
    """Solve within the time limit. The solver waits for its reply in each callback's turn."""
    if state.clock.remaining < _LONGEST_LIMIT_SECONDS:
        # Later than the state's own limit: it only ends a solver that has been left behind.
        limit = state.clock.remaining + 2 * _POLL_SECONDS
        job.parameters.time_limit.FromMilliseconds(math.ceil(1000 * limit))
    worker = _SolverThread(job)
    try:
        worker.start()
        while True:
            state.tick()
            message = worker.next_message()
            if isinstance(message, SolveResultProto):
                return message
            if isinstance(message, Exception):
                raise SolverError(f"OR-Tools failed: {message}") from message
            if message is not None and job.callback is not None:
                reply = job.callback(message)
                yield
                worker.replies.put(reply)
    finally:
        worker.dismiss()


class _SolverThread(Thread):
    def __init__(self, job: Job) -> None:
        # Not a daemon: Python aborts if it shuts down while the solver asks for the GIL.
        super().__init__(name="trifree-or-tools")
        self.replies: SimpleQueue[CallbackResultProto] = SimpleQueue()
        self._job = job
        self._messages: SimpleQueue[CallbackDataProto | SolveResultProto | Exception]
        self._messages = SimpleQueue()
        self._interrupter = SolveInterrupter()
        self._dismissed = Event()

    def run(self) -> None:
        job = self._job
        try:
            result = solver.solve(
                job.model,
                job.solver_type,
                SolverInitializerProto(),
                job.parameters,
                job.start,
                None,
                job.events,
                job.callback and self._ask_caller,
                self._interrupter.pybind_interrupter,
            )
        except Exception as error:
            result = error
        self._messages.put(result)

    def next_message(self) -> CallbackDataProto | SolveResultProto | Exception | None:
        try:
            return self._messages.get(timeout=_POLL_SECONDS)
        except Empty:
            return None

    def dismiss(self) -> None:
        """Whatever the solver reports from now on is unchecked, and nobody reads it."""
        self._dismissed.set()
        self.replies.put(CallbackResultProto(terminate=True))
        self._interrupter.interrupt()
        if self.is_alive():
            self.join(_PATIENCE_SECONDS)

    def _ask_caller(self, data: CallbackDataProto) -> CallbackResultProto:
        if self._dismissed.is_set():
            return CallbackResultProto(terminate=True)
        self._messages.put(data)
        return self.replies.get()
