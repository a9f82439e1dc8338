import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from trifree import Certificate

# As sitecustomize, it gives the workers too a stand-in for a long run.
STALLING = """
import os, time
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

trifree.cli.task.solve = trifree.batch.task.solve = solve
"""


@pytest.fixture
def start(trifree):
    Path("sitecustomize.py").write_text(STALLING)
    environment = os.environ | {"PYTHONPATH": os.getcwd()}
    Path("fatal.csv").write_text("a,b,1\n")
    for name in ("slow1.csv", "slow2.csv", "slow3.csv"):
        Path(name).write_text("a,b,1\nb,c,2\n")
    processes = []

    def run(line):
        command = [sys.executable, "-m", "trifree", "solve", "--json", "--quiet", *line.split()]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        processes.append(
            subprocess.Popen(command, **pipes, env=environment, start_new_session=True)
        )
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


@pytest.mark.slow
def test_a_dead_worker_costs_only_its_file(start):
    process = start("fatal.csv roads.csv --jobs 2")
    document = json.loads(process.communicate(timeout=60)[0])
    assert (process.returncode, document["roads.csv"]["weight"]) == (3, 23)
    assert "without an answer" in document["fatal.csv"]["error"]


@pytest.mark.slow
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


@pytest.mark.slow
@pytest.mark.skipif(shutil.which("bash") is None, reason="needs process substitution")
@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("piped", ["-", "/dev/stdin"])
def test_piped_files(trifree, jobs, piped):
    line = f"'{sys.executable}' -m trifree solve {piped} <(echo a,b,7) --json --jobs {jobs}"
    line = f"echo a,b,4 | {line} --b <(echo a,1; echo b,1)"
    out = subprocess.check_output(["bash", "-c", line])
    assert [result["weight"] for result in json.loads(out).values()] == [4, 7]


@pytest.mark.parametrize("jobs", [1, 2])
def test_each_file_gets_its_edges_and_certificate_in_a_folder(trifree, jobs):
    Path("path.csv").write_text("a,b,1\nb,c,2\n")
    assert trifree(f"solve roads.csv path.csv --factor --output-dir out --jobs {jobs}").code == 1
    assert sorted(os.listdir("out")) == [
        "path.csv.certificate.json",
        "roads.csv.certificate.json",
        "roads.csv.edges.csv",
    ]
    assert len(Path("out/roads.csv.edges.csv").read_text().splitlines()) == 5
    assert trifree("verify path.csv --factor --certificate out/path.csv.certificate.json").code == 0


def test_two_files_of_one_name_are_refused_a_folder(trifree):
    shutil.copy("roads.csv", Path(tempfile.mkdtemp(dir=".")) / "roads.csv")
    code, _, err = trifree(f"solve roads.csv {next(Path().glob('*/roads.csv'))} --output-dir out")
    assert (code, "would overwrite that for roads.csv" in err, os.listdir("out")) == (2, True, [])


def test_workers_give_the_same_words_and_files_as_one_process(trifree):
    Path("points.csv").write_text("x,y\n0.5,0\n0,3.25\n4,0\n7,7\n")
    Path("guess.csv").write_text("from,to,km,id\n=a,b,1.10,1\nb,=a,1.10,2\n")
    runs = []
    for jobs in (1, 2):
        code, out, err = trifree(f"solve points.csv guess.csv --output-dir {jobs} --jobs {jobs}")
        files = {path.name: path.read_bytes() for path in Path(str(jobs)).iterdir()}
        remarks = [line for line in err.splitlines() if " of 2 done" not in line]
        runs.append((code, [row.split()[:5] for row in out.splitlines()], remarks, files))
    assert runs[0] == runs[1]
    assert ("note: guess.csv: " in err, "hint: the weights" in err, len(files)) == (True, True, 4)


@pytest.mark.parametrize("flags", ["--json", "--output-dir out"])
def test_running_out_of_memory_for_one_output_costs_only_that_file(trifree, monkeypatch, flags):
    to_dict = Certificate.to_dict

    def failing(certificate):
        if certificate.edge_count == 5:
            raise MemoryError
        return to_dict(certificate)

    monkeypatch.setattr(Certificate, "to_dict", failing)
    Path("path.csv").write_text("a,b,1\nb,c,760\n")
    code, out, err = trifree(f"solve roads.csv path.csv --quiet {flags}")
    assert (code, "761" in out, err) == (3, True, "trifree: roads.csv: out of memory\n")
