"""Bytes to text: packing, encodings, line ends and size limits."""

import gzip
import io
import sys
import tracemalloc

import pytest

import trifree
from trifree import InputError
from trifree.limits import MAX_FILE_BYTES

TEXT = "source,target,weight\nÅre,Umeå,3\nUmeå,Luleå,5\n"
ROWS = [("Åre", "Umeå", 3), ("Umeå", "Luleå", 5)]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(edges, encoding, end):
    assert edges(TEXT.replace("\n", end).encode(encoding)) == ROWS


@pytest.mark.parametrize(
    "text",
    [TEXT + "\x1a", TEXT + "\0\0", f"```csv\n{TEXT}```\n", TEXT.replace("å", "a\u030a", 1)],
)
def test_debris_of_copying_changes_nothing(edges, text):
    assert edges(text) == ROWS


@pytest.mark.parametrize(
    ("label", "encoding"), [("Łódź", "cp1250"), ("Уфа", "cp1251"), ("東京都", "cp932")]
)
def test_other_code_pages_must_be_named(edges, label, encoding):
    data = f"a,b,1\nb,{label},2\n".encode(encoding)
    with pytest.raises(InputError, match=r"line 2: .*--encoding"):
        edges(data)
    assert edges(data, encoding=encoding)[1] == ("b", label, 2)


def test_a_stray_byte_is_located(read):
    with pytest.raises(InputError, match="line 4: the text is UTF-8, but"):
        read(TEXT.encode() + b"Ume\xe5,Kiruna,1\n")


def test_the_code_page_of_a_comment_does_not_matter(edges):
    assert edges("c Уфа\np edge 2 1\ne 1 2\n".encode("cp1251")) == [(1, 2, 1)]


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_files_and_standard_input_may_be_packed(edges, monkeypatch, pack):
    data = pack(TEXT.encode("utf-16"))
    assert edges(data) == ROWS
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    assert trifree.read("-").labels == ["Åre", "Umeå", "Luleå"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b" \n", "empty"),
        (gzip.compress(TEXT.encode(), mtime=0)[:-9], "gzip data is damaged"),
        (b"PK\x03\x04sheet", "save the sheet as CSV"),
        (b"source,target,weight\na,\0b,1\n", "line 2: .*NUL"),
    ],
)
def test_unreadable_content(read, data, message):
    with pytest.raises(InputError, match=message):
        read(data)


def test_unreadable_paths_are_named(tmp_path):
    for path in (tmp_path, tmp_path / "absent.csv"):
        with pytest.raises(InputError, match=f"{path.name}: cannot read"):
            trifree.read(path)


@pytest.mark.parametrize(
    "option",
    [
        {"format": "xls"},
        {"encoding": "no"},
        {"decimal": ";"},
        {"delimiter": "ab"},
        {"columns": {"q": 1}},
    ],
)
def test_bad_options(read, option):
    with pytest.raises(InputError):
        read(TEXT, **option)


def test_a_gzip_bomb_is_refused_without_being_stored(saved):
    path = saved(gzip.compress(bytes(2**20)) * (2 * MAX_FILE_BYTES >> 20))
    tracemalloc.start()
    with pytest.raises(InputError, match="more than the limit"):
        trifree.read(path)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < MAX_FILE_BYTES / 10


@pytest.mark.parametrize(
    "header",
    [
        "TYPE: TSP\nDIMENSION: {n}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n",
        "p edge {n} 1\ne 1 2\n",
        "p edge 2 {n}\ne 1 2\n",
        "%%MatrixMarket matrix coordinate real general\n{n} {n} 1\n1 2 3\n",
        "%%MatrixMarket matrix array real general\n{n} {n}\n1\n",
    ],
)
def test_vast_promises_are_refused(read, header):
    with pytest.raises(InputError, match="exceed the limit"):
        read(header.format(n=10**12))
