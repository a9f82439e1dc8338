import signal
from pathlib import Path

import pytest


def pytest_configure():
    # A shell ignores Ctrl-C for its background jobs, and the tests of it would wait for ever.
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def data():
    return Path(__file__).parent / "data"


@pytest.fixture(scope="session")
def shared_data():
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("needs TSPLIB's files and graphs made from them, which are not ours to ship")
    return folder
