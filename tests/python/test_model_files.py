"""Models in the program's files and reports: check, tune, simulate and generate."""

import json
import subprocess

import numpy as np
import pytest
from scipy import signal

import peddpc
from support import ProgramRun, assert_same_bits, program

SCENARIO = """
[plant]
kind = "transfer_s"
numerator = [0.8]
denominator = [150, 35, 1]
dead_time = 4
sample_time = 1

[controller]
method = "auto"
input_min = 0
input_max = 100
output_scale = 30
{keys}

[setpoint]
output = 40

[run]
steps = 400
"""
MODEL = "[controller.model]\ngain = 1.5\nlag = 20\ndead_time = 8"


@pytest.fixture
def scenario(tmp_path):
    def write(keys):
        (tmp_path / "loop.toml").write_text(SCENARIO.format(keys=keys))
        return tmp_path / "loop.toml"
    return write


@pytest.fixture(params=[1, 40], ids=["plain", "oversampled"])
def log(tmp_path, request):
    """The scenario's plant, with lags of 30 and 5 seconds, and a name that is also HTML."""
    rate, random = request.param, np.random.default_rng(1)
    u = np.repeat(random.uniform(20, 80, 60), 25 * rate)
    top, bottom, _ = signal.cont2discrete(([0.8], [150, 35, 1]), 1 / rate)
    y = 60 + signal.lfilter(np.r_[np.zeros(4 * rate), top[0]], bottom, u - 50)
    rows = np.c_[np.arange(len(u)) / rate, u, y + random.normal(0, 0.05, len(u))]
    np.savetxt(tmp_path / "log.csv", rows, "%.4f", ",", header="time,<b>power,heat", comments="")
    return rate, (tmp_path / "log.csv", "--inputs", "<b>power", "--outputs", "heat")


def assert_is_the_plant(path, rate=1):
    np.testing.assert_allclose([path["gain"], path["lag"] / rate], [0.8, 30], rtol=0.1)
    np.testing.assert_allclose([path["second_lag"] / rate, path["dead_time"] / rate], [5, 4],
                               atol=1.5)


def test_check_gives_the_model_and_gains_that_damp_the_plant(log, tmp_path):
    rate, options = log
    found = json.loads(program("check", *options, "--json", "--report", tmp_path / "page.html"))
    (path,) = found["model"]
    assert (path["input"], path["output"], path["fit"]) == ("<b>power", "heat", "lags")
    assert_is_the_plant(path, rate)
    page = (tmp_path / "page.html").read_text()
    assert "Step response" in page and "<b>" not in page

    s = 1j * np.geomspace(1e-3, 3, 2000)
    for kp, ki, kd in (found[name].values() for name in ("pi", "pid")):
        loop = (kp + ki / s + kd * s) * 0.8 * np.exp(-4 * s) / (150 * s**2 + 35 * s + 1)
        assert 1.05 < abs(1 / (1 + loop)).max() < 1.5  # The peak of the sensitivity.
    assert found["pi"]["kd"] == 0 < found["pid"]["kd"]
    text = program("check", *options)
    assert f"kp {found['pid']['kp']:.3g}, ki" in text and "t is in seconds" in text


def test_tune_writes_a_model_from_which_every_reader_starts(log, tmp_path):
    rate, options = log
    file = tmp_path / "controller.toml"
    found = json.loads(program("tune", *options, "--method", "auto", "-o", file, "--json"))
    assert_is_the_plant(found["model"][0], rate)
    controller = peddpc.Controller.from_file(file)
    assert_is_the_plant(vars(controller.model()), rate)
    program("generate", file, "--setpoint", 60, "-o", tmp_path / "firmware")
    header = (tmp_path / "firmware/controller_config.hpp").read_text()
    assert "start_from(kModel)" in header and f"{{{found['model'][0]['gain']}, " in header


@pytest.mark.parametrize("precision", ["double", "float"])
def test_a_scenario_starts_from_its_model_with_the_bits_of_python(scenario, tmp_path, precision):
    file = scenario(f'precision = "{precision}"\n{MODEL}')
    run = ProgramRun(tmp_path, file, "--report", tmp_path / "page.html")
    assert set(run.summary["status_counts"]) == {"holding", "optimal"}
    assert run.summary["output_mse"] < 0.01
    assert "Step response" in (tmp_path / "page.html").read_text()
    controller = peddpc.Controller.from_file(file)
    samples = zip(run.channels("u")[:-1], run.channels("y"))
    inputs = [controller.step(u, y).input for u, y in samples]
    assert_same_bits(inputs, run.channels("u")[1:])
    assert run.summary["model"][0]["lag"] == controller.model().lag
    assert run.summary["gain_margin"] == controller.model().gain_margin

    cold = ProgramRun(tmp_path, file, "--set", "controller.model=false")
    assert "priming" in cold.summary["status_counts"]


def test_a_matrix_of_gains_tells_the_channels(tmp_path):
    file = tmp_path / "controller.toml"
    file.write_text('[controller]\nmethod = "auto"\ninput_min = 0\ninput_max = 1\n'
                    "model = { gain = [[2, -1]], lag = [10, 30], dead_time = 1 }\n")
    np.testing.assert_allclose(peddpc.Controller.from_file(file).model().gain, [[2, -1]], rtol=0.1)
    program("generate", file, "--setpoint", 1, "--sample-time", 1, "-o", tmp_path / "firmware")
    header = (tmp_path / "firmware/controller_config.hpp").read_text()
    assert "{-1.0, 30.0, 0.0, 1.0, 0.0," in header


@pytest.mark.parametrize("keys, cause", [
    (MODEL.replace("20", "-20"), "lag must be a positive"),
    (MODEL.replace("1.5", "0"), "gain or slope must not be 0"),
    (MODEL.replace("1.5", "true"), "gain must be"),
    (MODEL.replace("1.5", "[1, 2]"), "gain "),
    (MODEL.replace("dead_time", "deadtime"), "dead_time"),
    (MODEL.replace("lag = 20", ""), "lag is missing"),
    (MODEL + "\nlearned = 3", "learned must be"),
    ("stride = 1\norder = 4\n" + MODEL, "dead_time must be less than order strides"),
    ("model = 3", "model must be one table")])
def test_a_bad_model_is_refused_by_both_readers(scenario, keys, cause, capfd):
    with pytest.raises(ValueError, match=cause):
        peddpc.Controller.from_file(scenario(keys))
    with pytest.raises(subprocess.CalledProcessError):
        program("simulate", scenario(keys))
    message = capfd.readouterr().err
    assert cause in message and "loop.toml:" in message
