import hashlib
import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from lassa_engine.errors import InputError, LassaError
from lassa_tools.surveillance.counts import download

BODY = b"week_start,cases\n2024-01-01,5\n" * 500
SOURCE = download.Source("some/folder", "series.csv", hashlib.sha256(BODY).hexdigest(), "Somebody")


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        fault = self.server.fault
        self.send_response(404 if fault == "missing" else 200)
        self.send_header("Content-Length", str(len(BODY)))
        self.end_headers()
        self.wfile.write({"altered": BODY.upper(), "cut": BODY[:5000]}.get(fault, BODY))

    def log_message(self, *arguments):
        """Keep the test's output clean."""


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setattr(download, "SOURCES", (SOURCE,))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Handler) as served:
        served.fault, served.requests, served.url = None, [], f"http://127.0.0.1:{served.server_port}"
        threading.Thread(target=served.serve_forever, args=(0.01,), daemon=True).start()
        yield served
        served.shutdown()


def test_a_sound_file_is_downloaded_once_and_credited(server, tmp_path):
    for _ in range(2):
        assert download.download_all(tmp_path, server.url) == [tmp_path / "series.csv"]
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [BODY]
    assert server.requests == ["/some/folder/series.csv"]
    assert download.credit(tmp_path / "series.csv") == "Somebody"


def test_a_damaged_copy_gets_no_credit_and_is_replaced(server, tmp_path):
    (tmp_path / "series.csv").write_bytes(BODY[:-1])
    assert download.credit(tmp_path / "series.csv") == ""
    assert download.download_all(tmp_path, server.url)[0].read_bytes() == BODY


@pytest.mark.parametrize(
    ("fault", "message"), [("altered", "checksum"), ("cut", "broke off"), ("missing", "answered 404")]
)
def test_a_failed_download_names_its_cause_and_leaves_no_file(server, tmp_path, fault, message):
    server.fault = fault
    with pytest.raises(LassaError, match=message):
        download.download_all(tmp_path, server.url)
    assert list(tmp_path.iterdir()) == []


def test_no_connection_is_named_and_leaves_no_file(server, tmp_path):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(LassaError, match="no connection"):
            download.download_all(tmp_path, f"http://127.0.0.1:{deaf.getsockname()[1]}")
    assert list(tmp_path.iterdir()) == []


def test_the_default_series_is_in_lassa_data_or_else_among_the_downloads(tmp_path, monkeypatch):
    monkeypatch.setattr(download, "workspace", lambda name: tmp_path)
    monkeypatch.delenv("LASSA_DATA", raising=False)
    assert download.default_series() is None
    national, own = tmp_path / download.SOURCES[0].name, tmp_path / "own.csv"
    national.touch()
    own.touch()
    assert download.default_series() == national
    for named, expected in ((tmp_path, national), (own, own)):
        monkeypatch.setenv("LASSA_DATA", str(named))
        assert download.default_series() == expected


@pytest.mark.parametrize(("name", "message"), [("nowhere", "does not exist"), (".", "holds no")])
def test_a_lassa_data_that_names_no_series_is_refused(tmp_path, monkeypatch, name, message):
    monkeypatch.setenv("LASSA_DATA", str(tmp_path / name))
    with pytest.raises(InputError, match=message):
        download.default_series()
