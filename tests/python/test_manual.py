"""The manual's Python blocks and the example run, and do what they say."""

import re
import runpy
import sys

import numpy as np
import pytest

from support import EXAMPLES, ROOT

pytestmark = pytest.mark.slow
BLOCK = re.compile(r"^```python\n(.*?)^```$", re.M | re.S)
PAGES = [page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
         if BLOCK.search(page.read_text())]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_blocks_run_in_order_and_print_what_their_comments_say(page, tmp_path, monkeypatch,
                                                                       capsys):
    (tmp_path / "examples").symlink_to(EXAMPLES)
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(), {}
    for block in BLOCK.finditer(text):
        exec(compile("\n" * text.count("\n", 0, block.start(1)) + block[1], page, "exec"), names)
        promised = re.findall(r"^print\(.*\)  # (.*)$", block[1], re.M)
        assert capsys.readouterr().out.splitlines() == promised


def test_the_example_tracks_and_draws(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["", str(tmp_path / "run.png")])
    run = runpy.run_path(EXAMPLES / "two_heaters.py")["run"]
    np.testing.assert_allclose(run.outputs[-20:].mean(axis=0), [55, 50], atol=0.5)
    assert (tmp_path / "run.png").read_bytes().startswith(b"\x89PNG")
