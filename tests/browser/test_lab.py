"""The lab on the page. Searches are limited by iterations, so that a busy machine changes nothing."""

import base64
import csv
import hashlib
import json
import statistics
import threading
import zlib
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

ROWS = "".join(f"S{at},{at * 37 % 41},{at * 17 % 29},{1 + at % 4}\n" for at in range(1, 13))
STOPS = f"name,x,y,demand\nDepot,20,15,0\n{ROWS}".encode()
COURSES = b"id,credits,prerequisites\nA,4,\nB,4,A\nC,5,\nD,5,\nE,3,C\n"
RACE_1 = json.loads((Path(__file__).with_name("stored") / "race-1.json").read_bytes())


def run(page, body, argument=None):
    return page.evaluate(f"async (given) => {{ const {{app}} = await import('./web/app.js'); {body} }}", argument)


def state(page, path):
    return run(page, f"return app.state.{path}")


def open_bytes(page, name, data, **options):
    opening = "return app.openFile({name: given.name, data: new Uint8Array(given.data)}, given.options)"
    assert run(page, opening, {"name": name, "data": list(data), "options": options})
    page.get_by_test_id("expert").check()
    page.get_by_test_id("tab-lab").click()


def enter(page, testid, value):
    page.get_by_test_id(testid).fill(str(value))
    page.get_by_test_id(testid).press("Tab")


def solve(page):
    run(page, "await app.solve()")
    expect(page.get_by_test_id("status")).to_have_attribute("data-state", "done")


def unfold_parameters(page):
    if page.get_by_test_id("parameters").get_attribute("open") is None:
        page.get_by_test_id("parameters").locator("summary").click()


def saved(page, testid):
    with page.expect_download() as download:
        page.get_by_test_id(testid).click()
    return Path(download.value.path()).read_bytes()


def downloaded(page, testid):
    return list(csv.DictReader(saved(page, testid).decode().splitlines()))


def follow_link(page, project):
    letters = base64.urlsafe_b64encode(zlib.compress(json.dumps(project).encode())).decode().rstrip("=")
    page.evaluate("(fragment) => { location.hash = fragment }", f"#share=1.{letters}.z")


def open_project(page, project):
    opening = "return app.openFile({name: 'race.json', data: new TextEncoder().encode(JSON.stringify(given))})"
    assert run(page, opening, project)


@pytest.fixture
def lab(app):
    run(app, "app.configure({workers: 1})")
    open_bytes(app, "lab.csv", STOPS, capacity=10)
    yield app
    run(app, "app.configure({race: null}); app.stop()")
    run(app, "for (const dialog of document.querySelectorAll('dialog')) dialog.close(); app.showTab('routes')")


def test_the_form_sets_and_checks_a_methods_parameters(lab):
    lab.get_by_test_id("method").select_option("tabu")
    unfold_parameters(lab)
    enter(lab, "parameter-operators", "teleport")
    expect(lab.get_by_test_id("refusal")).to_contain_text("teleport")
    lab.get_by_test_id("defaults").click()
    expect(lab.get_by_test_id("refusal")).to_be_empty()
    enter(lab, "parameter-tenure", 7)
    enter(lab, "iterations", 4)
    enter(lab, "seed", 5)
    solve(lab)
    assert [state(lab, f"result.{key}") for key in ("method", "seed", "iterations")] == ["tabu", 5, 4]
    expect(lab.get_by_test_id("thinking")).to_be_visible()
    expect(lab.get_by_text("Neighbourhood size").first).to_be_visible()
    moves = lab.get_by_test_id("trace-table").locator("tbody tr")
    expect(moves).to_have_count(4)
    expect(moves.first.locator("td").nth(4)).to_have_text("7")  # the latest move is tabu for the whole tenure


def test_a_method_says_what_it_cannot_handle(lab):
    lab.get_by_test_id("method").select_option("cultural")
    expect(lab.get_by_test_id("trace")).to_be_checked()
    expect(lab.get_by_test_id("refuses")).to_have_count(0)
    run(lab, "await app.applyOptions({objective: 'longest'})")
    expect(lab.get_by_test_id("refuses")).to_contain_text("the longest-route objective")


def test_a_method_gives_way_to_auto_when_it_is_hidden_or_cannot_solve_the_next_problem(lab):
    lab.get_by_test_id("method").select_option("ants")
    lab.get_by_test_id("expert").uncheck()
    assert [state(lab, f"settings.{key}") for key in ("method", "trace")] == ["auto", False]
    run(lab, "app.configure({method: 'ants'})")
    open_bytes(lab, "windows.csv", b"name,x,y,close\nDepot,0,0,100\nA,3,4,50\nB,4,3,60\n")
    expect(lab.get_by_test_id("notice").filter(has_text="auto takes its place")).to_be_visible()
    expect(lab.get_by_test_id("method")).to_have_value("auto")


def test_a_vroom_request_gets_its_answer(lab):
    vehicle = {"id": 1, "start_index": 0, "end_index": 0}
    matrices = {"car": {"durations": [[0, 600], [500, 0]]}}
    request = {"vehicles": [vehicle], "jobs": [{"id": 7, "location_index": 1}], "matrices": matrices}
    open_project(lab, request)
    solve(lab)
    lab.get_by_test_id("export").click()
    assert json.loads(saved(lab, "download-vroom"))["summary"]["cost"] == 1100


def test_steps_take_one_iteration_each_and_show_the_pheromone(lab):
    lab.get_by_test_id("method").select_option("ants")
    run(lab, "app.configure({parameters: {ants: 3}, iterations: 100000})")
    status = lab.get_by_test_id("status")
    for steps in ("1 step", "2 steps"):
        lab.get_by_test_id("step").click()
        expect(status).to_contain_text(steps)
    expect(status).to_contain_text("Paused")
    lab.get_by_test_id("trace-tables").select_option(label="By iteration")
    expect(lab.get_by_test_id("trace-table").locator("tbody td:first-child")).to_have_text(["2", "1"])
    strokes = """
        const {trailLayer} = await import('./web/lab/trails.js');
        const context = new OffscreenCanvas(50, 50).getContext('2d');
        trailLayer.draw(context, {x: (place) => app.state.view.x[place], y: (place) => app.state.view.y[place]});
        return context.getImageData(0, 0, 50, 50).data.some((value) => value > 0);"""
    assert run(lab, strokes)
    lab.get_by_test_id("pause").click()
    expect(status).to_contain_text("Searching")
    lab.get_by_test_id("pause").click()
    expect(status).to_contain_text("Paused")
    lab.get_by_test_id("stop").click()
    expect(status).to_have_attribute("data-state", "done")


def test_a_population_shows_its_leaders(lab):
    lab.get_by_test_id("method").select_option("cultural")
    run(lab, "app.configure({iterations: 2})")
    solve(lab)
    expect(lab.get_by_text("Population mean").first).to_be_visible()
    lab.get_by_test_id("trace-tables").select_option(label="Leaders")
    expect(lab.get_by_test_id("trace-table")).to_contain_text("Generation")


def test_a_curriculums_pheromone_is_a_grid(lab):
    open_bytes(lab, "courses.csv", COURSES, terms=3)
    lab.get_by_test_id("method").select_option("ants")
    run(lab, "app.configure({iterations: 2})")
    solve(lab)
    expect(lab.get_by_test_id("pheromone-grid")).to_be_visible()
    lab.get_by_test_id("trace-tables").select_option(label="Pheromone")
    expect(lab.get_by_test_id("trace-table").locator("tbody td:first-child")).to_have_text(list("ABCDE"))


def test_a_race_compares_settings_over_seeds(lab):
    lab.get_by_test_id("race-add").click()
    lab.get_by_test_id("method").select_option("ants")
    enter(lab, "iterations", 1)
    unfold_parameters(lab)
    for ants in "122":
        lab.get_by_test_id("parameter-ants").fill(ants)
        lab.get_by_test_id("race-add").click()
    expect(lab.get_by_test_id("entrant").locator(".name")).to_have_text(["auto", "ants ants=1", "ants ants=2"])
    enter(lab, "race-seeds", 2)
    lab.get_by_test_id("race-start").click()
    expect(lab.locator("[data-testid=race-progress][data-running=false]")).to_have_text("6 / 6 runs")
    assert state(lab, "result") is None
    table, runs = downloaded(lab, "race-download"), downloaded(lab, "race-runs")
    assert [row["seed"] for row in runs] == ["0", "1"] * 3
    for at, row in enumerate(table):
        costs = [float(one["cost"]) for one in runs[2 * at : 2 * at + 2]]
        expected = [min(costs), statistics.mean(costs), statistics.stdev(costs)]
        assert [float(row[key]) for key in ("best", "mean", "deviation")] == pytest.approx(expected)
    expect(lab.get_by_test_id("race-verdict").first).to_contain_text("too few runs to tell")
    assert ElementTree.fromstring(saved(lab, "race-svg")).find("{*}text[.='ants ants=2']") is not None
    assert saved(lab, "race-png").startswith(b"\x89PNG")
    lab.get_by_test_id("race-every-seed").check()
    expect(lab.locator(".race .u-series")).to_have_count(1 + 6)
    lab.get_by_test_id("race-every-seed").uncheck()
    lab.get_by_test_id("race-show").last.click()
    expect(lab.get_by_test_id("download-json")).to_be_enabled()
    assert state(lab, "result.cost") == float(table[-1]["best"])


def test_a_preset_fills_the_form_and_the_result_names_it(lab):
    lab.get_by_test_id("method").select_option("cultural")
    unfold_parameters(lab)
    expect(lab.get_by_test_id("parameter-assignment")).to_have_value("insertion")
    lab.get_by_test_id("preset").select_option("published")
    expect(lab.get_by_test_id("parameter-assignment")).not_to_have_value("insertion")
    lab.get_by_test_id("parameter-assignment").select_option("insertion")
    enter(lab, "parameter-population", 4)
    run(lab, "app.configure({iterations: 1})")
    solve(lab)
    assert state(lab, "result.preset") == "published"
    assert state(lab, "result.parameters") == {"assignment": "insertion", "population": 4}
    lab.get_by_test_id("defaults").click()
    assert state(lab, "settings.parameters") == {"preset": "published"}


def test_one_click_races_a_method_without_each_mechanism_even_on_a_day_that_may_leave_stops_out(lab):
    run(lab, "await app.applyOptions({serve: 'most'})")
    lab.get_by_test_id("method").select_option("tabu")
    enter(lab, "iterations", 2)
    enter(lab, "race-seeds", 1)
    lab.get_by_test_id("race-mechanisms").click()
    expect(lab.locator("[data-testid=race-progress][data-running=false]")).to_be_visible()
    expect(lab.get_by_test_id("race-table")).to_contain_text("without tabu list")
    expect(lab.get_by_text("never passed iteration 2")).to_be_visible()
    _, *lesser = downloaded(lab, "race-download")
    assert {(row["against"], row["solved"]) for row in lesser} == {("tabu", "1")}
    assert state(lab, "view.serve") == "most"
    lab.get_by_test_id("serve-all").click()
    expect(lab.get_by_test_id("refuses")).to_have_count(0)


def test_an_example_race_opens_with_its_entrants_and_effort(lab):
    lab.get_by_test_id("ready-made").select_option(label="Ants with no local search")
    expect(lab.get_by_test_id("entrant").nth(1)).to_contain_text("without pheromone trails")
    expect(lab.get_by_test_id("race-plan")).to_contain_text("30 runs of 60 iterations")
    assert state(lab, "source.filename") == "families.tsp"


@pytest.mark.parametrize("receive", [follow_link, open_project])
def test_a_shared_race_keeps_its_entrants_and_never_runs_code(lab, receive):
    settings, foreign = RACE_1["settings"], {"method": "mine.py:search", "parameters": {}}
    race = settings["race"] | {"entrants": [foreign, *settings["race"]["entrants"]]}
    receive(lab, RACE_1 | {"settings": settings | foreign | {"race": race}})
    notice = lab.get_by_test_id("notice").filter(has_text="never runs code")
    expect(notice).to_contain_text("mine.py:search")
    expect(lab.get_by_test_id("entrant").locator(".name")).to_have_text(["ants published beta=5", "without mutation"])
    notice.get_by_role("button", name="Dismiss").click()
    lab.get_by_test_id("share").click()
    letters = lab.get_by_test_id("share-link").input_value().split(".")[-2]
    shared = json.loads(zlib.decompress(base64.urlsafe_b64decode(letters + "==")))["settings"]
    assert (shared["method"], shared["race"]) == ("auto", settings["race"])


def test_a_mean_curve_starts_once_every_run_has_a_plan(app):
    curves = [[[1, 10], [4, 6]], [[2, 20], [3, 14], [4, 12]]]
    mean = run(app, "return (await import('./web/lab/race.js')).meanCurve(given)", curves)
    assert mean == [[2, 15], [3, 12], [4, 9]]


def test_solving_stops_a_race_and_its_unfinished_run_is_not_counted(lab):
    run(lab, "app.configure({iterations: 10 ** 8})")
    lab.get_by_test_id("race-add").click()
    lab.get_by_test_id("race-start").click()
    expect(lab.get_by_test_id("race-stop")).to_be_visible()
    run(lab, "app.configure({iterations: 1})")
    solve(lab)
    expect(lab.locator("[data-testid=race-progress][data-running=false]")).to_contain_text("0 /")
    expect(lab.get_by_test_id("race-download")).to_be_disabled()


@pytest.fixture
def origin():
    """A stand-in for a benchmark's host, on loopback. It answers with `body`, and lists what it was `asked`."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.asked.append(self.path)
            self.send_response(200)
            self.send_header("Access-Control-Allow-Origin", "*")
            self.end_headers()
            self.wfile.write(server.body)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.body = [], b""
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


def show_gallery(page, entry):
    listing = {"sets": {"ours": {"title": {"en": "Ours"}, "credit": "Made for this test"}}, "instances": [entry]}
    page.route("**/instances/catalogue.json", lambda route: route.fulfill(json=listing), times=1)
    run(page, "(await import('./web/shell/gallery.js')).showGallery()")


def test_the_gallery_downloads_on_request_and_verifies(lab, origin):
    host = f"127.0.0.1:{origin.server_port}"
    entry = {"set": "ours", "file": "fetched.csv", "kind": "routing", "size": 13, "bytes": len(STOPS)}
    entry |= {"sha256": hashlib.sha256(STOPS).hexdigest(), "url": f"http://{host}/fetched.csv"}
    entry["references"] = [{"cost": 99, "options": {"rounding": "round"}}]
    show_gallery(lab, entry)
    expect(lab.get_by_test_id("benchmark-origin")).to_contain_text(host)
    expect(lab.get_by_test_id("benchmark-about")).to_contain_text("Made for this test")
    assert origin.asked == []
    origin.body = STOPS.replace(b"Depot,20", b"Depot,21")
    lab.get_by_test_id("benchmark-open").click()
    expect(lab.get_by_text("does not match its checksum")).to_be_visible()
    assert state(lab, "source.filename") == "lab.csv"
    origin.body = STOPS
    lab.get_by_test_id("benchmark-open").click()
    expect(lab.get_by_test_id("name")).to_have_text("fetched")
    assert (state(lab, "view.rounding"), origin.asked) == ("round", ["/fetched.csv"] * 2)


def test_a_bundled_benchmark_comes_from_the_site_itself(lab):
    entry = {"set": "ours", "file": "bundled.csv", "kind": "routing", "size": 13, "bytes": len(STOPS), "references": []}
    entry["sha256"] = hashlib.sha256(STOPS).hexdigest()
    lab.route("**/benchmarks/index.json", lambda route: route.fulfill(json=["ours/bundled.csv"]), times=1)
    lab.route("**/benchmarks/ours/bundled.csv", lambda route: route.fulfill(body=STOPS), times=1)
    show_gallery(lab, entry)
    expect(lab.get_by_test_id("benchmark-origin")).to_have_text("Included in this site.")
    lab.get_by_test_id("benchmark-open").click()
    expect(lab.get_by_test_id("name")).to_have_text("bundled")


def test_a_benchmark_shows_its_gap_only_under_its_rules(benchmarks, lab):
    path = benchmarks / "routing/solomon/C101.txt"
    open_bytes(lab, "renamed.txt", path.read_bytes())
    routes = [line.split()[2:] for line in path.with_suffix(".sol").read_text().splitlines() if "Route" in line]
    run(lab, "await app.setPlan({routes: given.map((route) => route.map(Number))})", routes)
    figures = lab.get_by_test_id("figures")
    expect(lab.get_by_test_id("adopt-rules")).to_have_count(2)
    expect(figures).not_to_contain_text("Gap")
    lab.get_by_test_id("adopt-rules").first.click()
    expect(figures).to_contain_text("Gap0 %best known 827.3")
    run(lab, "await app.applyOptions({capacity: 300})")
    expect(figures).not_to_contain_text("Gap")
