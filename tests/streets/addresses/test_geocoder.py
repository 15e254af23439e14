import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest

from hormiga import InputError
from hormiga.streets.addresses import geocoder

ADDRESS = {"house_number": "12", "road": "Calle Mayor", "town": "Ribera", "postcode": "28001"}
NOMINATIM = [{"lat": "40.5", "lon": "-3.5", "category": "building", "name": "", "address": ADDRESS}]


def photon(**properties):
    return {"features": [{"geometry": {"coordinates": [-3.5, 40.5]}, "properties": {"city": "Ribera", **properties}}]}


@pytest.mark.parametrize("reply", [NOMINATIM, photon(street="Calle Mayor", housenumber="12")])
def test_a_house_is_sure_in_either_protocol(reply):
    match = geocoder.read_reply(reply, "C/ Mayor 12", town="Ribera")
    assert (match.point, match.quality, match.doubt) == ((-3.5, 40.5), "house", None)


@pytest.mark.parametrize(
    "reply",
    [
        photon(street="Calle Mayor", housenumber="80"),
        photon(name="Calle Mayor", osm_key="highway"),
        photon(street="Paseo del Prado", housenumber="12"),
        photon(street="Calle Mayor", housenumber="12", city="Toledo"),
    ],
)
def test_the_nearest_thing_that_a_server_has_is_doubted(reply):
    match = geocoder.read_reply(reply, "C/ Mayor 12", town="Ribera")
    assert match.point and match.doubtful


@pytest.mark.parametrize("reply", [None, {"error": "no"}, [7], [{"lat": "nan", "lon": "0"}]])
def test_other_json_is_refused(reply):
    with pytest.raises(InputError, match="not a geocoder's"):
        geocoder.read_reply(reply, "C/ Mayor 12")


@pytest.mark.parametrize("server", ["", "localhost", "file:///map", "http://["])
def test_a_server_must_be_named_by_a_web_address(server):
    with pytest.raises(InputError, match="https://"):
        geocoder.request(server, "C/ Mayor 12")


def test_each_address_is_asked_once_and_requests_are_spaced(monkeypatch):
    asked, waits = [], []

    class Server(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(urlsplit(self.path))
            self.send_response(200)
            self.end_headers()
            self.wfile.write(json.dumps(NOMINATIM).encode())

    monkeypatch.setattr(geocoder.time, "sleep", waits.append)
    monkeypatch.setattr(geocoder.time, "monotonic", lambda: 100.0)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Server) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        service = geocoder.Geocoder(f"http://127.0.0.1:{server.server_port}/")
        points = [service.locate(text).point for text in ("Mayor 12", "Mayor 12", "Mayor 12 & Sons")]
        server.shutdown()
    assert points == [(-3.5, 40.5)] * 3 and waits == [0, 1]
    assert [(url.path, *parse_qs(url.query)["q"]) for url in asked] == [
        ("/search", "Mayor 12"),
        ("/search", "Mayor 12 & Sons"),
    ]
