"""What the page refuses."""

import io
import socket

import pytest

from ignition.gonogo.logs.changes import add_shot
from ignition.web import guards


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.example"},
        {"Host": "localhost.other.example"},
        {"Origin": "http://other.example"},
        {"Origin": "http://localhost:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
    ],
)
def test_a_request_from_elsewhere_is_refused(visitor, log, headers):
    before = log.read_bytes()
    form = visitor.form("/bench/lot.csv", "record") | {"outcome": "go"}
    read = visitor.client.get("/bench/lot.csv", headers=headers)
    written = visitor.client.post("/bench/lot.csv", data=form, headers=headers)
    assert (read.status_code, written.status_code, log.read_bytes()) == (403, 403, before)
    assert visitor.token not in read.text + written.text


@pytest.mark.parametrize("token", ["", "é"])
@pytest.mark.parametrize("address", ["/bench/lot.csv", "/demo", "/upload", "/start"])
def test_a_form_without_its_token_is_refused_and_shown_back(visitor, log, address, token):
    page = visitor.post(address, token=token, shot="1", outcome="go", serial="A-1")
    assert page.status_code == 403
    assert "Serial number A-1" in visitor.words(page)


def test_nothing_outside_the_folder_is_served(visitor, folder, write):
    outside = write("private.csv", "level,result\n1,go\n")
    (folder / "link.csv").symlink_to(outside)
    (folder / ".hidden.csv").write_text("level,result\n1,go\n")
    names = ["../private.csv", "..%2Fprivate.csv", "..%5Cprivate.csv", "link.csv", ".hidden.csv", "a%00.csv"]
    codes = {visitor.get(f"/{screen}/{name}").status_code for name in names for screen in ("table", "bench", "case")}
    assert codes == {404}
    assert "link.csv" not in visitor.get("/").text


@pytest.mark.parametrize("name", ["../lot.csv", ".lot.csv", "lot.html"])
def test_a_file_is_added_only_as_a_table_or_a_case_in_the_folder(visitor, folder, name):
    assert visitor.post("/upload", table=(io.BytesIO(b"1,go"), name)).status_code == 400
    assert list(folder.parent.rglob("*")) == [folder]


def test_a_file_past_the_limit_is_refused(visitor, folder, monkeypatch):
    monkeypatch.setattr(guards, "LARGEST_REQUEST", 1000)
    page = visitor.post("/upload", table=(io.BytesIO(b"1,go\n" * 300), "large.csv"))
    assert (page.status_code, list(folder.iterdir())) == (413, [])
    assert "past the limit of 50 MB" in visitor.words(page)


def test_users_text_stays_text(visitor, log):
    markup = '"><b id=x>{{ 7 * 7 }}'
    add_shot(log, True, serial=markup, note=markup)
    pages = [
        visitor.get("/bench/lot.csv"),
        visitor.get("/start", item=markup),
        visitor.get("/table/lot.csv", level_column=markup),
        visitor.post("/bench/lot.csv", shot="1", outcome="go", note=markup),
    ]
    for page in pages:
        assert "<b id=x>" not in page.text
        assert "&lt;b id=x&gt;{{ 7 * 7 }}" in page.text


def test_a_port_in_use_and_a_missing_folder_get_clear_messages(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        in_use = cli("serve", "--port", port, "--no-browser")
    missing = cli("serve", "nowhere", "--no-browser")
    assert (in_use.code, missing.code) == (2, 2)
    assert f"Port {port} is in use" in in_use.err
    assert "nowhere: it cannot be served" in missing.err
