import pytest

import pyscheduler


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        file = tmp_path / "ward"
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
        return pyscheduler.read(file, **options)

    return read
