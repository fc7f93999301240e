import logging

import pytest
from ipywidgets import Widget


@pytest.fixture(autouse=True)
def no_failed_callbacks(caplog):
    """A widget shows a plain message for an exception in a callback, and logs it. That fails the test."""
    yield
    Widget.close_all()
    failures = [record for record in caplog.get_records("call") if record.levelno >= logging.ERROR]
    assert not failures, logging.Formatter().format(failures[0])
