"""Controller files as people save them, and with their mistakes."""

import re

import pytest

import peddpc
from support import drive

TEXT = """# Tank 3, in °C
[controller]
form = "incremental"
order = 2
horizon = 8
window = 50
input_min = [-1, -2]
input_max = 1
output_scale = [1, 2.5]
"""
KEYWORDS = dict(inputs=2, outputs=2, form="incremental", order=2, horizon=8, window=50,
                input_min=[-1, -2], input_max=1, output_scale=[1, 2.5])


@pytest.fixture
def read(tmp_path):
    def read(content, **overrides):
        path = tmp_path / "tank.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return peddpc.Controller.from_file(path, **overrides)
    return read


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("mark, encoding", [
    ("", "utf-8"), ("\ufeff", "utf-8"), ("\ufeff\ufeff", "utf-8"), ("", "cp1252"),
    ("", "utf-16-le"), ("\ufeff", "utf-16-le"), ("", "utf-16-be"), ("\ufeff", "utf-16-be"),
    ("\ufeff", "utf-32-le"), ("\ufeff", "utf-32-be"),
])
def test_any_encoding_and_line_ending(read, mark, encoding, ending):
    assert read((mark + TEXT.replace("\n", ending) + "\x1a").encode(encoding)).keywords == KEYWORDS


def test_keywords_replace_the_files(read):
    controller = read(TEXT.replace("[1, 2.5]", "2"), outputs=3, window=60, output_scale=None)
    assert [controller.keywords.get(name) for name in ("outputs", "window", "output_scale")] == [
        3, 60, None]


def test_the_setpoint_and_the_seed_are_set(read):
    controller = read(TEXT + "[setpoint]\noutput = [0.1, 0.2]\npreview = true\n[run]\nseed = 4\n")
    assert controller.keywords["seed"] == 4
    assert drive(controller, 1).setpoint.tolist() == [[0.1, 0.2]]


@pytest.mark.parametrize("content, message", [
    ("", "there is no [controller] table"),
    (TEXT + "epsilom = 1", "unknown [controller] key 'epsilom'; did you mean 'epsilon'?"),
    (TEXT + "seed = 1", "unknown [controller] key 'seed'"),
    (TEXT + "[setpiont]", "unknown table 'setpiont'; did you mean 'setpoint'?"),
    (TEXT + "[setpoint]\ninput = 0", "setpoint.output is missing"),
    (TEXT + "[plant]\nkind = 'Heater'", "unknown plant.kind 'Heater'; did you mean 'heater'?"),
    (TEXT + "[plant]\nB = [1, 2]", "[plant] needs a kind, or the matrices B and C"),
    (TEXT + "epsilon = 0,5", "(at line 10, column 12): 'epsilon = 0,5'"),
    (TEXT + "epsilon =\xa01", r"'epsilon =\xa01'"),
    (TEXT + "epsilon = '0.5'", "epsilon must be a number, not '0.5'"),
    (TEXT + "epsilon = 2024-01-02", "epsilon must be a number"),
    (TEXT + "input_scale = [true, 2]", "input_scale must be free of true and false"),
    (TEXT + "lambda_alpha = -1", "lambda_alpha must be positive and finite"),
    (TEXT + "input_scale = " + "[" * 5000, "nested too deeply"),
    (TEXT.replace("[1, 2.5]", "2"), "nothing says how many outputs there are; pass outputs="),
    ("controller = 1", "controller must be one table"),
    (b"PK\x03\x04\0\0", "is not a text file"),
    (TEXT.encode("utf-16")[:-1], "is not a text file"),
    (b"#" * 4_000_001, "is over the limit of 4 MB"),
], ids=lambda value: str(value)[-24:])
def test_a_mistake_names_the_file_and_the_cause(read, content, message):
    with pytest.raises(ValueError, match=r"tank\.toml: .*" + re.escape(message)):
        read(content)


def test_a_missing_file(tmp_path):
    with pytest.raises(FileNotFoundError):
        peddpc.Controller.from_file(tmp_path / "none.toml")
