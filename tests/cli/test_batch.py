import json
import os
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

# Workers import the main script again, so they too get the stand-in for a long run.
STALLING = """
import os, sys, time
import trifree, trifree.cli.task

def solve(graph, **options):
    result = trifree.solve(graph, **options)
    if graph.edge_count == 1:
        os._exit(9)
    if graph.edge_count == 2:
        try:
            os.write(2, b"stalled\\n")
            while True:
                time.sleep(0.01)
        except KeyboardInterrupt:
            raise trifree.Interrupted(result) from None
    return result

trifree.cli.task.solve = solve
if __name__ == "__main__":
    sys.exit(trifree.cli.main())
"""


@pytest.fixture
def start(trifree):
    Path("stalling.py").write_text(STALLING)
    Path("fatal.csv").write_text("a,b,1\n")
    for name in ("slow1.csv", "slow2.csv", "slow3.csv"):
        Path(name).write_text("a,b,1\nb,c,2\n")
    processes = []

    def run(line):
        command = [sys.executable, "stalling.py", "solve", "--json", "--quiet", *line.split()]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        processes.append(subprocess.Popen(command, **pipes, start_new_session=True))
        return processes[-1]

    yield run
    for process in processes:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)


@pytest.mark.parametrize("jobs", [1, 2])
def test_one_table_in_the_order_given(trifree, jobs):
    Path("path.csv").write_text("a,b,1\nb,c,2\n")
    code, out, err = trifree(f"solve roads.csv absent.csv --factor --quiet --jobs {jobs} path.csv")
    assert [line.split()[:5] for line in out.splitlines()] == [
        ["file", "status", "weight", "bound", "certified"],
        ["roads.csv", "optimal", "23", "23", "yes"],
        ["absent.csv", "error"],
        ["path.csv", "infeasible", "-", "-", "yes"],
    ]
    assert (code, "absent.csv: cannot read" in err) == (2, True)


def test_a_dead_worker_costs_only_its_file(start):
    process = start("fatal.csv roads.csv --jobs 2")
    document = json.loads(process.communicate(timeout=60)[0])
    assert (process.returncode, document["roads.csv"]["weight"]) == (3, 23)
    assert "without an answer" in document["fatal.csv"]["error"]


@pytest.mark.skipif(os.name != "posix", reason="needs process groups")
@pytest.mark.parametrize(("jobs", "sender"), [(1, "kill"), (2, "kill"), (2, "killpg")])
def test_ctrl_c_gives_the_best_so_far_of_each_file(start, jobs, sender):
    process = start(f"slow1.csv slow2.csv slow3.csv --jobs {jobs}")
    for _ in range(jobs):
        assert process.stderr.readline() == b"stalled\n"
    getattr(os, sender)(process.pid, signal.SIGINT)
    out, err = process.communicate(timeout=60)
    weights = [document.get("weight") for document in json.loads(out).values()]
    assert (process.returncode, weights, err) == (130, [3] * jobs + [None] * (3 - jobs), b"")


def test_jobs_off_the_main_thread(trifree):
    Path("path.csv").write_text("a,b,1\nb,c,2\n")
    with ThreadPoolExecutor(1) as pool:
        code, out, _ = pool.submit(trifree, "solve roads.csv path.csv --jobs 2 --json").result()
    assert (code, [result["weight"] for result in json.loads(out).values()]) == (0, [23, 3])


@pytest.mark.skipif(shutil.which("bash") is None, reason="needs process substitution")
@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("piped", ["-", "/dev/stdin"])
def test_piped_files(trifree, jobs, piped):
    line = f"'{sys.executable}' -m trifree solve {piped} <(echo a,b,7) --json --jobs {jobs}"
    line = f"echo a,b,4 | {line} --b <(echo a,1; echo b,1)"
    out = subprocess.check_output(["bash", "-c", line])
    assert [result["weight"] for result in json.loads(out).values()] == [4, 7]
