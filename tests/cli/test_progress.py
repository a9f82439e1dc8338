import io

from trifree import Progress
from trifree.results.progress import ProgressPrinter


class Terminal(io.StringIO):
    def isatty(self):
        return True


def printed(stream, times):
    printer = ProgressPrinter(stream)
    for elapsed in times:
        printer(Progress("pricing", 10, None, None, elapsed))
    printer.close()
    return stream.getvalue()


def test_a_short_run_prints_nothing():
    assert printed(Terminal(), [0.1, 0.9]) == ""


def test_a_pipe_gets_a_few_plain_lines():
    assert printed(io.StringIO(), [1, 2, 3, 7]).splitlines() == [
        "   1.0 s  pricing  bound 10  best -  gap -",
        "   7.0 s  pricing  bound 10  best -  gap -",
    ]


def test_the_gap_is_in_percent_and_a_limit_shows_the_time_left():
    ProgressPrinter(stream := io.StringIO(), 30)(Progress("mip", 100 / 3, 40.0, 20 / 3, 2))
    assert stream.getvalue().endswith("bound 33.33333333  best 40.0  gap 16.7%  28 s left\n")


def test_a_terminal_gets_one_line_that_is_erased():
    first, second, erased, rest = printed(Terminal(), [1, 1.01, 2]).split("\r")
    assert (first.split()[0], second.split()[0]) == ("1.0", "2.0")
    assert (erased, rest) == (" " * len(second), "")


def test_a_bound_is_rounded_outward_even_before_any_solution():
    for maximize, bound, shown in ((True, 1 / 3, "0.3333333334"), (False, 2 / 3, "0.6666666666")):
        printer = ProgressPrinter(stream := io.StringIO(), maximize=maximize)
        printer(Progress("mip", bound, None, None, 2))
        assert f"bound {shown} " in stream.getvalue()
