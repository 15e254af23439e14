"""Smoke tests in the machine's own Firefox and WebKit, which Playwright cannot drive: a page of ours does."""

import json
import os
import queue
import shutil
import signal
import subprocess
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from sitebuild.browsers import FIREFOXES, on_path
from sitebuild.server import Handler, serving

PAGE = (
    '<!doctype html><iframe src="./" width="1200" height="800"></iframe><script type="module" src="smoke.js"></script>'
)


def firefox(url, home):
    program = on_path(FIREFOXES)
    if not program:
        assert not os.environ.get("CI"), "Firefox is not installed"
        pytest.skip("install Firefox, and put it on PATH, to run its smoke test")
    # With this server as its proxy, Firefox's own background requests stay on this machine.
    proxy = {"type": 1, "http": "127.0.0.1", "ssl": "127.0.0.1", "failover_direct": False, "allow_bypass": False}
    proxy["http_port"] = proxy["ssl_port"] = urlsplit(url).port
    preferences = {f"network.proxy.{key}": value for key, value in proxy.items()}
    preferences |= {"network.connectivity-service.enabled": False, "network.captive-portal-service.enabled": False}
    preferences |= {"network.dns.disablePrefetch": True, "network.trr.mode": 5, "termsofuse.bypassNotification": True}
    lines = (f'user_pref("{key}", {json.dumps(value)});' for key, value in preferences.items())
    (home / "user.js").write_text("\n".join(lines))
    return [program, "--headless", "--no-remote", "--profile", home, url]


def webkit(url, home):
    program = next(Path("/usr/lib").glob("*/webkit2gtk-4.*/MiniBrowser"), None)
    if not (program and shutil.which("xvfb-run")):
        pytest.skip("install Debian's webkit2gtk-driver, xvfb and xauth to run WebKit's smoke test")
    return ["xvfb-run", "--auto-servernum", program, url]


@pytest.mark.parametrize("launcher", [firefox, webkit])
def test_it_draws_opens_solves_and_keeps_an_offline_copy(site, tmp_path, launcher):
    (tmp_path / "smoke.html").write_text(PAGE)
    own = {"/smoke.html": tmp_path / "smoke.html", "/smoke.js": Path(__file__).with_name("smoke.js")}
    reports = queue.Queue()

    class Reporting(Handler):
        def translate_path(self, path):
            return str(own.get(path) or super().translate_path(path))

        def do_POST(self):
            if self.path == "/report":
                reports.put(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
            self.send_error(404)

    with serving(site.folder, handler=Reporting) as url:
        command = launcher(f"{url}smoke.html", tmp_path)
        # Under C.UTF-8, which Python sets, WebKit's language is "C". That is no language tag, and uPlot throws on it.
        environment = os.environ | {"HOME": str(tmp_path), "LC_ALL": "C"}
        with subprocess.Popen(command, env=environment, start_new_session=True) as process:
            try:
                report = reports.get(timeout=240)
            finally:
                os.killpg(process.pid, signal.SIGTERM) if os.name == "posix" else process.terminate()
    assert "12" in report.pop("outcome", []), report
    assert report == {"drawn": True, "offline": "ready"}
