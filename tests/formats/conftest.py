import numpy as np
import pytest

import trifree


@pytest.fixture
def saved(tmp_path):
    """Writes text or bytes to a file whose name gives no hint of its format."""

    def save(content):
        path = tmp_path / "file"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def read(saved):
    return lambda content, **options: trifree.read(saved(content), **options)


@pytest.fixture
def edges(read):
    """The rows (u, v, w) that some content is read as."""

    def rows(content, **options):
        graph = read(content, **options)
        ids = np.arange(graph.edge_count)
        return [
            (*pair, w) for pair, w in zip(graph.named_edges(ids), graph.values(ids), strict=True)
        ]

    return rows
