import logging

import numpy as np
import pytest

import trifree
from trifree import InputError

ROWS = [("ab", "cd", 1.5), ("cd", "ef", 1200), ("ef", "ab", -3)]
SAVED_AS = {
    "plain": "source,target,weight\nab,cd,1.5\ncd,ef,1200\nef,ab,-3",
    "no header": "ab,cd,1.5\ncd,ef,1200\nef,ab,-3\n",
    "german": "Von;Nach;Wert\nab;cd;1,5\ncd;ef;1.200,0\nef;ab;-3\n;;\n",
    "sep line": "sep=|\nFROM|TO|Cost (EUR)\nab|cd|1.5\ncd|ef|1200\nef|ab|-3\n",
    "quoted": '"u","v","w"\n"ab","cd","1.5"\n"cd", "ef","1,200.0"\n"ef","ab","(3)"\n',
    "titled": "Roads, 2026\n\n,weight,target,source\n0,1.5,cd,ab\n1,1200,ef,cd\n\n2,-3,ab,ef\n",
    "titled, no header": "Roads\nab\tcd\t1.5\ncd\tef\t1 200\nef\tab\t\u22123\n",
    "unknown names": "hours,who,whom\n1.5,ab,cd\n1200,cd,ef\n-3,ef,ab\n",
    "row names of R": '"from" "to" "km"\n"1" "ab" "cd" 1.5\n"2" "cd" "ef" 1200\n"3" "ef" "ab" -3\n',
    "pandas without names": ",0,1,2\n0,ab,cd,1.5\n1,cd,ef,1200\n2,ef,ab,-3\n",
    "comments": "% roads\n#note\nab  cd 1.5 # short\n\tcd ef 1.2e3\nef ab -3\n",
    "header in a comment": "# target,weight,source\ncd,1.5,ab\nef,1200,cd\nab,-3,ef\n",
    "blanks and decimal commas": "ab cd 1,5\ncd ef 1200,0\nef ab -3,0\n",
    "padding tabs": "ab\t\tcd\t1.5\ncd\tef\t1200\nef\tab\t-3\n",
    "joined files": "from,to,w\nab,cd,1.5\nfrom,to,w\ncd,ef,1200\nef,ab,-3\n",
    "totals": "from,to,w,remark\nab,cd,1.5,x\ncd,ef,1200\nef,ab,-3,\nTotal,,1198.5\n",
    "networkx": "ab cd {'weight': 1.5}\ncd ef {'k': 'x, y', 'weight': 1200}\n"
    "ef ab {'weight': np.int64(-3)}\n",
    "both directions": "ab,cd,1.5\ncd,ab,1.5\ncd,ef,1200\nef,ab,-3\nab,ef,-3\nef,cd,1200\n",
}


@pytest.mark.parametrize("name", SAVED_AS)
def test_every_way_of_saving_gives_the_same_edges(edges, name):
    assert edges(SAVED_AS[name]) == ROWS


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("007,7,1\n7,7.0,2\n", [("007", "7", 1), ("7", "7.0", 2)]),
        ('"a,b","say ""c""",1\n', [("a,b", 'say "c"', 1)]),
        ("New York,NA,1\n#tag,NA,2\n", [("New York", "NA", 1), ("#tag", "NA", 2)]),
        ("x,y\ny,z\n", [("x", "y", 1), ("y", "z", 1)]),
        ("a b\nu v\nc d\n", [("a", "b", 1), ("u", "v", 1), ("c", "d", 1)]),
        ("source,sink,1\nsource,target,2\n", [("source", "sink", 1), ("source", "target", 2)]),
        ("1 2 3\n2 3 1\n3 1 2\n", [("1", "2", 3), ("2", "3", 1), ("3", "1", 2)]),
        ("a,a,1\na,b,2\na,b,2\nb,a,3\n", [("a", "a", 1), *[("a", "b", 2)] * 2, ("b", "a", 3)]),
        ("source,target\n", []),
    ],
)
def test_data_is_not_mistaken_for_anything_else(edges, text, rows):
    assert edges(text) == rows


def test_decimal_text_is_exact(read):
    graph = read("a,b,0.1\nb,c,0.2\nc,d,0.3\n")
    assert graph.total(np.array([0, 1])) == graph.total(np.array([2])) == 0.3
    assert (graph.unit.kind, graph.unit.rounded) == (float, False)
    assert read("a;b;9,0\nb;c;999999999999999\n").unit.kind is int


@pytest.mark.parametrize(
    ("text", "message", "option", "first"),
    [
        ("a;b;1.234\n", "line 1: .*--decimal", {"decimal": ","}, ("a", "b", 1234)),
        ("a\tb\t1,234\n", "line 1: .*--decimal", {"decimal": ","}, ("a", "b", 1.234)),
        ("u,v,cost,length\na,b,1,2\n", "--weight", {"weight": "Length"}, ("a", "b", 2)),
        ("a b 5 2020\n", "line 1: .*--weight", {"weight": 3}, ("a", "b", 5)),
        ("a b 5 2020\n", "--weight none", {"weight": "none"}, ("a", "b", 1)),
        (
            "km,job,who\n5,17,a\n",
            "--columns",
            {"columns": {"source": "who", "target": 2}},
            ("a", "17", 5),
        ),
        (
            "a,b,1\nb,a,2\nb,c,3\nc,b,3\n",
            "line 1: .*--mirrored",
            {"mirrored": "keep"},
            ("a", "b", 1),
        ),
        ("a:b:1\n", "line 1: .*--delimiter", {"delimiter": ":"}, ("a", "b", 1)),
        ("0 1 2\n1 0 3\n2 3 0\n", "line 1: .*--format", {"format": "edges"}, ("0", "1", 2)),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(edges, text, message, option, first):
    with pytest.raises(InputError, match=message):
        edges(text)
    assert edges(text, **option)[0] == first


def test_header_can_be_forced_either_way(edges):
    assert edges("who,whom\na,b\n", header=True) == [("a", "b", 1)]
    assert edges("from,to\na,b\n", header=False) == [("from", "to", 1), ("a", "b", 1)]


def test_mirrored_pairs_on_request(edges):
    text = "a,b,1\na,b,1\nb,a,1\nb,c,2\n"
    assert len(edges(text)) == 4
    assert edges(text, mirrored="merge") == [("a", "b", 1), ("a", "b", 1), ("b", "c", 2)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("u,v,w\n\na,b,1\nb,c,NaN\n", "line 4: 'NaN' is not a finite number"),
        ("a,b,n/a\nc,d,1\n", "line 1: 'n/a'"),
        ("a,b\nc,d,1\ne,f,2\n", "line 1: a number is missing"),
        ("u,v,w\na,b,1,5\n", "line 2: expected at most the 3 columns"),
        ("u,v,w\na,,1\n", "line 2: column 'v' has no label"),
        ('a,b\nb,"c\nc,d\n', "line 2: a quote is not closed"),
        ("a;b;1,5\nb;c;2.5\n", "line 2: '2.5' is not a number with ','"),
        (f"a,b,0.5\nb,c,{10**20}\n", "line 2: .*limit"),
        ("a b {'weight': 1}\nb c {}\n", "line 2: a number is missing"),
    ],
)
def test_faults_name_their_line(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_guesses_are_logged_and_not_printed(read, caplog, capsys):
    with caplog.at_level(logging.INFO, logger="trifree.formats"):
        read("Roads\nfrom,to,year\nBonn,Ulm,1990\nBONN,Ulm,1991\n")
    assert all(word in caplog.text for word in ("title", '"year"', "'BONN'"))
    assert capsys.readouterr() == ("", "")


def test_the_reference_files(data):
    folder = data / "files"
    faults = {"truncated.mtx": "7 entries promised, 5 found", "nan.csv": "line 3"}
    weights = {"huge.csv": 40000000000022, "decimals.csv": 0.3, "colons.tsp": 18}
    for path in folder.iterdir():
        if path.name in faults:
            with pytest.raises(InputError, match=faults[path.name]):
                trifree.read(path)
        else:
            assert trifree.solve(trifree.read(path)).weight == weights.get(path.name, 22), path
    assert "Köln" in trifree.read(folder / "excel-german.csv").labels
    square = trifree.read(folder / "colons.tsp")
    assert trifree.solve(square, factor=True, maximize=False).weight == 14
    assert "5" in trifree.solve(trifree.read(folder / "isolated.dimacs"), factor=True).reason
