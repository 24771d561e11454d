"""Every option that a message names does what the message says."""

import json
import re
import shlex

import numpy as np
import pytest

from equiangular_gui.cli.advice import offers
from equiangular_gui.constructions.framework.results import Remedy


def follow(cli, words, pattern):
    """Run a command that fails, and then again with the option that its message names."""
    status, _, err = cli("compute", *words)
    assert status and err.count("\n") == 1
    status, out, err = cli("compute", *words, *shlex.split(re.search(pattern, err)[0]), "--json")
    assert status == 0
    return json.loads(out), err


def test_a_dependent_column_names_the_setting_that_skips_it(cli):
    report, _ = follow(cli, ["qr", "--matrix", "1 2 0; 2 4 1; 0 0 1"], r"--set dependent=skip")
    assert np.shape(report["matrices"]["Q"]) == (3, 2)


def test_a_no_names_the_setting_that_turns_it(cli):
    report, _ = follow(cli, ["etf", "--set", "d=2", "--set", "count=4"], r"--set field=complex")
    assert report["exists"]


def test_remedies_are_spelt_as_options():
    remedies = [
        Remedy("Round", parameters={"tolerance": "0.5", "metric": "1 2", "cloud": True, "record": {}}),
        Remedy("Search", construction="packing"),
        Remedy("Scale", matrix=np.eye(2)),
    ]
    assert offers(remedies) == [
        "Round with --set tolerance=0.5 --set metric='1 2' --set cloud=yes.",
        "Search with the construction packing.",
    ]


def test_the_roles_that_are_suggested_solve_the_exercise(cli):
    text = "Project (3, 4, 5) onto the span of (1, 0, 0) and (1, 1, 0) with weights 1, 2, 4."
    report, err = follow(cli, ["qr", "--matrix", text], r"--roles [a-z,]+")
    assert np.allclose(report["matrices"]["projection"], [[3], [4], [0]])
    assert report["values"]["distance"] == pytest.approx(10)
    assert "Took no numbers from the words “Project" in err


@pytest.mark.parametrize(
    ("words", "status"),
    [
        (["qr", "--matrix", "Find the eigenvectors of [2 1; 1 3]."], 2),
        (["schur", "--matrix", "Find the eigenvectors of [2 1; 1 3]."], 0),
        (["qr", "--matrix", "Use [2 1; 1 3] with a weighted inner product."], 2),
        (["qr", "--matrix", "Use [2 1; 1 3] with a weighted inner product.", "--set", "metric=diag(2,5)"], 0),
        (["qr", "--matrix", "P = [2 1; 1 3], b = [1; 2]", "--name", "P"], 0),
        (["frame", "--matrix", "P = [2 1; 1 3], b = [1; 2]", "--roles", "vectors,target"], 2),
    ],
)
def test_a_question_is_asked_only_while_it_is_open(cli, words, status):
    assert cli("compute", *words)[0] == status


def test_an_error_comes_with_the_notes_on_how_the_text_was_read(cli):
    status, _, err = cli("compute", "qr", "--matrix", "the row space of [1 2; 2 4]")
    assert status == 2 and "Read the rows as the vectors" in err


def test_an_exercise_on_functions_names_its_command(cli):
    status, _, err = cli("compute", "sr", "--matrix", "Orthonormalise 1, x on [0, 4].")
    command = shlex.split(re.search(r"equiangular (compute .*'), with", err)[1])
    report = json.loads(cli(*command, "--json")[1])
    assert status == 2 and np.allclose(
        report["matrices"]["coefficients"], [[0.5, -(3**0.5) / 2], [0, 3**0.5 / 4]]
    )
