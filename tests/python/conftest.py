from pathlib import Path

import pytest

import fairpar as fp

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(params=[1, 2, 5])
def each_thread_count(request):
    with fp.threads(request.param):
        yield


@pytest.fixture
def data():
    """Other people's preference data, which is kept beside the repository and not in it."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the real preference data is not in ../shared/data")
    return folder


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def write(tmp_path):
    def write_file(content, name="values.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write_file
