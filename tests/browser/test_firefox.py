"""A smoke test in the machine's own Firefox, which Playwright cannot drive: a page of ours does, and reports back."""

import json
import os
import queue
import subprocess
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from sitebuild.browsers import FIREFOXES, on_path
from sitebuild.server import Handler, serving

PAGE = (
    '<!doctype html><iframe src="./" width="1200" height="800"></iframe><script type="module" src="smoke.js"></script>'
)


def test_firefox_draws_opens_solves_and_keeps_an_offline_copy(site, tmp_path):
    firefox = on_path(FIREFOXES)
    if not firefox:
        assert not os.environ.get("CI"), "Firefox is not installed"
        pytest.skip("install Firefox, and put it on PATH, to run its smoke test")
    (tmp_path / "smoke.html").write_text(PAGE)
    own = {"/smoke.html": tmp_path / "smoke.html", "/smoke.js": Path(__file__).with_name("firefox-smoke.js")}
    reports = queue.Queue()

    class Reporting(Handler):
        def translate_path(self, path):
            return str(own.get(path) or super().translate_path(path))

        def do_POST(self):
            if self.path == "/report":
                reports.put(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
            self.send_error(404)

    with serving(site.folder, handler=Reporting) as url:
        # With this server as its proxy, Firefox's own background requests stay on this machine.
        proxy = {"type": 1, "http": "127.0.0.1", "ssl": "127.0.0.1", "failover_direct": False, "allow_bypass": False}
        proxy["http_port"] = proxy["ssl_port"] = urlsplit(url).port
        preferences = {f"network.proxy.{key}": value for key, value in proxy.items()}
        preferences |= {"network.connectivity-service.enabled": False, "network.captive-portal-service.enabled": False}
        preferences |= {
            "network.dns.disablePrefetch": True,
            "network.trr.mode": 5,
            "termsofuse.bypassNotification": True,
        }
        lines = (f'user_pref("{key}", {json.dumps(value)});' for key, value in preferences.items())
        (tmp_path / "user.js").write_text("\n".join(lines))
        command = [firefox, "--headless", "--no-remote", "--profile", tmp_path, f"{url}smoke.html"]
        with subprocess.Popen(command, env=os.environ | {"HOME": str(tmp_path)}) as process:
            try:
                report = reports.get(timeout=240)
            finally:
                process.terminate()
    assert "12" in report.pop("outcome", []), report
    assert report == {"drawn": True, "offline": "ready"}
