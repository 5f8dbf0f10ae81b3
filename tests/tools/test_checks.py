"""What the test command does when there is no browser."""

import pytest

from tools import CommandError, checks


@pytest.fixture(autouse=True)
def no_chromium(monkeypatch):
    monkeypatch.setenv("SPAREKIT_CHROMIUM", "no-such-browser")
    monkeypatch.setattr(checks.subprocess, "call", lambda *args, **options: 0)


def test_a_user_is_told_what_was_skipped(monkeypatch, capsys):
    monkeypatch.delenv("CI", raising=False)
    checks.run_all()
    assert "the site and JupyterLab: SKIPPED, since no Chromium" in capsys.readouterr().out


def test_in_ci_it_is_a_failure(monkeypatch):
    monkeypatch.setenv("CI", "true")
    with pytest.raises(CommandError):
        checks.run_all()
