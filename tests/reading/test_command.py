import pytest

from ssa_core.cli import main


@pytest.fixture
def path(tmp_path):
    (tmp_path / "long.csv").write_text(
        "mes;uf;=x\njan/20;RJ;1,5\njan/20;SP;4\nmar/20;RJ;3\nmar/20;SP;6\nabr/20;RJ;5\n"
    )
    return str(tmp_path / "long.csv")


def test_prints_the_clean_series(path, capsys):
    assert main(["read", path, "--where", "uf=RJ", "--explain"]) == 0
    printed = capsys.readouterr()
    assert printed.out == "mes,'=x\n2020-01-01,1.5\n2020-02-01,\n2020-03-01,3.0\n2020-04-01,5.0\n"
    assert "semicolons" in printed.err


@pytest.mark.parametrize("flags", [["--all-columns"], ["--where", "uf=RJ", "--where", "uf=SP"]])
def test_several_series(path, capsys, flags):
    assert main(["read", path, *flags]) == 0
    assert capsys.readouterr().out.startswith("mes,RJ,SP\n2020-01-01,1.5,4.0\n")


def test_a_question_names_the_flag(path, capsys):
    assert main(["read", path]) == 1
    assert "--where uf=VALUE with 'RJ' or 'SP'" in capsys.readouterr().err
