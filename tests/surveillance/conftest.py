import pytest

from lassa_tools.surveillance.counts.cases import read_cases


@pytest.fixture
def read(tmp_path):
    def saved_and_read(text, encoding="utf-8", **options):
        (tmp_path / "cases.csv").write_bytes(text.encode(encoding))
        return read_cases(tmp_path / "cases.csv", **options)

    return saved_and_read
