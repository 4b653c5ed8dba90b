"""The service behind a real nginx, with its default buffers, on loopback."""

import os
import shutil
import socket
import subprocess
from contextlib import contextmanager
from pathlib import Path

import httpx2
import pytest
from index_support import wait_until
from serving import served

NAME = "lab.example.org"
DEFAULTS = (
    "location /compounds/ { proxy_pass http://127.0.0.1:8000/; proxy_set_header Host $host; }"
)
MANUAL = Path(__file__).parents[2] / "docs/service.md"
CONFIGURATION = """
daemon off; master_process off; pid nginx.pid; events {{}}
http {{
    access_log off;
    client_body_temp_path body; proxy_temp_path proxy;
    fastcgi_temp_path unused; scgi_temp_path unused; uwsgi_temp_path unused;
    server {{
        listen 127.0.0.1:{port};
        {location}
    }}
}}
"""


@contextmanager
def behind_nginx(upstream, folder, location=DEFAULTS):
    if not (nginx := shutil.which("nginx", path=f"{os.environ['PATH']}:/usr/sbin")):
        pytest.skip("nginx is not installed")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    location = location.replace("http://127.0.0.1:8000/", str(upstream.base_url))
    (folder / "nginx.conf").write_text(CONFIGURATION.format(port=port, location=location))
    with subprocess.Popen([nginx, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as process:
        try:
            wait_until((folder / "nginx.pid").exists)
            address = f"http://127.0.0.1:{port}/compounds/"
            with httpx2.Client(
                base_url=address, headers={"Host": NAME}, timeout=120, trust_env=False
            ) as client:
                yield client
        finally:
            process.terminate()


@pytest.mark.slow
def test_pastes_of_any_length_are_answered(stock, tmp_path):
    smiles = [f"C[C@H](N)C(=O)O{'C' * (n % 9)}c1ccc(cc1)[C@@H](O){'C' * n}" for n in range(80)]
    with (
        served(stock, "--allow-host", NAME, "-j1") as direct,
        behind_nginx(direct, tmp_path) as one,
    ):
        redirected = []
        for count in 2, 20, 80:
            answer = one.post("", data={"q": "\r\n".join(smiles[:count])}, follow_redirects=True)
            assert answer.status_code == 200 and f"{count} rows: {count} new" in answer.text
            assert answer.url.path == "/compounds/"
            redirected.append(bool(answer.history))
        assert redirected == [True, True, False]
        assert one.get("", headers={"Host": "other.example.org"}).status_code == 403


@pytest.mark.slow
def test_the_manual_s_set_up_takes_a_large_upload(stock, tmp_path):
    location = MANUAL.read_text().partition("```nginx")[2].partition("```")[0]
    file = "a.csv", "smiles,note\n" + f"OCC,{'x' * 1000}\n" * 2000
    with (
        served(stock, "--allow-host", NAME, "-j1") as direct,
        behind_nginx(direct, tmp_path, location) as proxied,
    ):
        assert proxied.post("", files={"file": file}).text.count(",exact,ethanol,") == 2000


def test_without_the_flag_the_refusal_names_it(client, tmp_path):
    with behind_nginx(client, tmp_path) as proxied:
        answer = proxied.get("")
    assert answer.status_code == 403 and "--allow-host" in answer.json()["error"]
