"""Tables as a teacher, a club secretary and a statistician would keep them.

Each is read with the flags that its author would think of. Then the answer is right, or a message
names the way out. With that option too, the answer is right and nothing is said. The tables are
made up, and their weights are model-labelled.
"""

import json
import math

import pytest

from trifree.cli import main

PAIR = "--b 1 --cardinality max --minimize"
SIDES = "--format biadjacency --b 1"

# The table, the first flags, the flags that state the rest, and the weight.
TABLES = {
    # A teacher
    "marks": ("Pupil,Mark\nAda,71\nBen,48\nCleo,75\nDev,50\n", PAIR, "--format points", 6),
    "register": (
        "Class 7b - spring term\n\nNo.,Name,Maths,English,House\n1,Ada,70,60,Red\n2,Ben,40,50,Red\n"
        "3,Cleo,73,64,Blue\n4,Dev,46,58,Blue\n",
        f"{PAIR} --format points",
        "--ignore House",
        15,
    ),
    "marks with their sum": (
        "Name;Test 1;Test 2;Total\nAda;7,5;6;13,5\nBen;4;5;9\nCleo;7,5;8;15,5\nDev;3;5;8\n",
        f"{PAIR} --format points",
        "--ignore Total",
        3,
    ),
    "project wishes": (
        "Project choices 2026,,,\nName,Robots,Garden,Film\nAda,3,1,\nBen,3,,2\nCleo,1,3,2\n"
        "Places,1,1,1\n",
        "--format biadjacency --b 1,2",
        "--ignore Places",
        9,
    ),
    "wishes with a year": (
        "Name,Year,Robots,Garden\nAda,9,3,1\nBen,10,3,2\n",
        SIDES,
        "--ignore Year",
        5,
    ),
    "lab partners": (
        "Student,Partner,Rating,Comment\nAda,Ben,4,ok\nAda,Cleo,5,\nBen,Dev,3,keep apart?\n"
        "Cleo,Dev,2,\n",
        "--b 1",
        "--columns source=Student,target=Partner --weight Rating",
        8,
    ),
    "tutor groups": (
        "Name,Tutor,Score\nAda,Ms Ray,61\nBen,Ms Ray,40\nCleo,Mr Oak,64\nDev,Mr Oak,45\n",
        PAIR,
        "--format points --ignore Tutor",
        8,
    ),
    # A club secretary
    "ladder": (
        "Rank\tPlayer\tElo\n1\tIvo\t2010\n2\tJo\t1990\n3\tKit\t1700\n4\tLu\t1650\n",
        PAIR,
        "--format points --ignore Rank",
        70,
    ),
    "members": (
        "Member No,Surname,Handicap,Phone\n17,Abel,4,5550101\n23,Bray,20,5550102\n"
        "31,Cole,6,5559001\n40,Dunn,23,5559002\n",
        f"{PAIR} --format points",
        "--columns x=Handicap",
        5,
    ),
    "mileage chart": (
        "Mileage chart\n,Ash,Bow,Cam,Dee\nAsh,,12,30,x\nBow,12,,9,25\nCam,30,9,,7\nDee,x,25,7,\n",
        PAIR,
        "--missing x",
        19,
    ),
    "drive times": (
        "from/to,Ash,Bow,Cam,Dee\nAsh,0,12,-99,40\nBow,12,0,9,25\nCam,-99,9,0,7\nDee,40,25,7,0\n",
        PAIR,
        "--missing -99",
        19,
    ),
    "rota with numbered courts": (
        "Umpire,3,1,7\nIvo,2,5,1\nJo,4,4,1\nKit,1,1,3\n",
        SIDES,
        "--header",
        12,
    ),
    "rota with totals": (
        "Rota\nUpdated,12 May\n\nName,Sat,Sun,Total,Notes\nIvo,2,5,7,away in June\nJo,4,4,8,\n"
        "Total,6,9,15,\n",
        SIDES,
        "--ignore Total,Notes",
        9,
    ),
    "results by number": (
        "Date,Team,Opponent,Score\n2026-01-03,1,2,3\n2026-01-10,2,3,5\n2026-01-17,3,4,4\n"
        "2026-01-24,4,1,1\n",
        "--b 1",
        "--columns source=Team,target=Opponent",
        7,
    ),
    # A statistician
    "covariates from R": (
        '"","patient","age","bmi"\n"1",907,30,22\n"2",115,33,26\n"3",910,60,30\n"4",118,60,31\n',
        f"{PAIR} --format points",
        "--columns label=patient",
        6,
    ),
    "propensity scores": (
        "id,pscore\n11,0.10\n12,0.80\n13,0.15\n14,0.70\n",
        PAIR,
        "--format points",
        0.15,
    ),
    "arms": (
        "unit,arm,age\nu1,treated,30\nu2,control,31\nu3,treated,50\nu4,control,53\n",
        f"{PAIR} --metric manhattan",
        "--ignore arm",
        4,
    ),
    "long distances": (
        "case,control,dist\n1,1,0.4\n1,2,0.1\n2,1,0.3\n2,2,NA\n3,2,Inf\n3,3,0.2\n",
        PAIR,
        "--columns row=case,column=control",
        0.6,
    ),
    "bids with conflicts": (
        "paper_id,reviewer_id,score,conflict\n1,2,5,0\n2,1,4,0\n1,1,1,0\n2,2,1,0\n",
        "--b 1",
        "--columns row=paper_id,column=reviewer_id --ignore conflict",
        9,
    ),
    "sites": (
        "site,X,Y,elevation\nn,0,0,120\ne,1,0,340\ns,0,50,125\nw,0,51,350\n",
        f"{PAIR} --metric haversine",
        "--columns lat=Y,lon=X",
        2 * 6371.0088 * math.pi / 180,
    ),
}


@pytest.mark.parametrize("name", TABLES)
def test_the_answer_is_right_or_the_way_out_is_named(saved, capsys, name):
    text, flags, stated, weight = TABLES[name]

    def solve(flags):
        main(["solve", str(saved(text)), "--json", "--quiet", *flags.split()])
        out, err = capsys.readouterr()
        return bool(out) and json.loads(out)["weight"] == pytest.approx(weight), err

    is_right, said = solve(flags)
    ways_out = [word for word in stated.split() if word.startswith("--")]
    assert is_right or any(flag in said for flag in [*ways_out, "--ignore"]), said
    assert solve(f"{flags} {stated}") == (True, "")
