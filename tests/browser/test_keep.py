"""Autosave, project files and links. Most of it needs no Python, so most tabs here are never given the runtime."""

import base64
import json
import random
import re
import zlib
from pathlib import Path

import pytest
from playwright.sync_api import expect

import hormiga
from hormiga.page import problems
from hormiga.page.replies import plain

STORED = Path(__file__).with_name("stored")
ROOT = Path(__file__).parents[2]
PROJECT = ROOT / "tests/formats/routing_samples/project-1.json"
LINK_1 = (STORED / "link-1.txt").read_text().strip()


def run(page, code, argument=None):
    return page.evaluate(f"async (given) => {{ const {{app}} = await import('./web/app.js'); {code} }}", argument)


def state(page, path):
    return run(page, f"return app.state.{path}")


def stored(page, count):
    """The stored pieces of work, newest first, once there are `count`."""
    wait = """const {summaries, read} = await import('./web/keep/storage.js');
        for (let tries = 0; tries < 600 && (await summaries()).length !== given; tries++)
          await new Promise((go) => setTimeout(go, 50));
        return Promise.all((await summaries()).map(({id}) => read(id)))"""
    pieces = run(page, wait, count)
    assert len(pieces) == count
    return pieces


def set_time(page, seconds):
    page.get_by_test_id("time-limit").fill(str(seconds))
    page.get_by_test_id("time-limit").press("Tab")


def shows(page, title):
    expect(page.locator("h1")).to_contain_text(title)


def notice(page, text):
    return page.get_by_test_id("notice").filter(has_text=text)


def link_to(document):
    packed = zlib.compress(document if isinstance(document, bytes) else json.dumps(document).encode())
    return f"#share=1.{base64.urlsafe_b64encode(packed).decode().rstrip('=')}.z"


def inside(link):
    return json.loads(zlib.decompress(base64.urlsafe_b64decode(link.split(".")[-2] + "==")))


def with_todays_view(link):
    """The link as this release would make it, so that it is drawn without Python."""
    shape = int(re.search(r"VIEW_SHAPE = (\d+)", (ROOT / "web/keep/project.js").read_text(encoding="utf-8"))[1])
    shared = inside(link)
    return link_to(shared | {"preview": {"shape": shape, **plain(problems.describe(shared["instance"]), "en")[0]}})


LINK = with_todays_view(LINK_1)


def follow(page, fragment):
    page.evaluate("(fragment) => { location.hash = fragment }", fragment)


@pytest.fixture
def tab(browser, site, open_page):
    """Opens tabs of one browser profile, in which the runtime's download never ends."""
    context = browser.new_context(locale="en-GB", service_workers="block")
    context.add_init_script("window.Worker = class extends EventTarget { postMessage() {} terminate() {} }")

    def tab(fragment="", script=None):
        if script:
            context.add_init_script(script)
        page = open_page(fragment, ready=False, context=context)
        page.wait_for_function("() => document.querySelector('h1').textContent !== 'Hormiga'")
        return page

    return tab


@pytest.fixture
def page(app):
    yield app
    run(app, "for (const dialog of document.querySelectorAll('dialog')) dialog.close()")
    for close in app.get_by_test_id("notice").get_by_role("button", name="Dismiss").element_handles():
        close.evaluate("(button) => button.click()")


def test_work_survives_a_reload_and_a_crash_and_can_be_deleted(tab):
    first = tab()
    assert stored(first, 0) == []  # the untouched example is not work
    follow(first, LINK)
    shows(first, "Two stops")
    stored(first, 1)
    set_time(first, 42)
    assert stored(first, 1)[0]["settings"]["time"] == 42
    first.reload()
    expect(first.get_by_test_id("time-limit")).to_have_value("42")
    assert "#" not in first.url

    with first.expect_event("crash"), pytest.raises(Exception, match=r"ERR_ABORTED|crash"):
        first.goto("chrome://crash")
    second = tab()
    shows(second, "Two stops")
    assert (state(second, "result.cost"), state(second, "settings.time")) == (30, 42)

    second.get_by_test_id("recent").click()
    second.get_by_test_id("recent-delete").click()
    second.get_by_test_id("recent-confirm").first.click()
    expect(second.get_by_test_id("recent-work")).to_have_count(0)
    second.reload()
    shows(second, "Bakery")
    expect(notice(second, "has cleared")).to_have_count(0)


@pytest.mark.parametrize("script", [None, "delete Navigator.prototype.locks"], ids=["locks", "plain http"])
def test_two_tabs_keep_their_own_work(tab, script):
    first = tab(LINK, script)
    stored(first, 1)
    second = tab()
    set_time(second, 22)
    stored(second, 2)
    set_time(first, 11)
    assert [piece["settings"]["time"] for piece in stored(first, 2)] == [11, 22]
    second.reload()
    expect(second.get_by_test_id("time-limit")).to_have_value("22")
    second.get_by_test_id("recent").click()
    second.get_by_test_id("recent-work").first.click()
    expect(second.get_by_test_id("time-limit")).to_have_value("11")


def test_blocked_storage_gives_a_notice_and_offers_the_file(tab):
    page = tab(LINK, "IDBFactory.prototype.open = () => { throw new DOMException('no', 'SecurityError') }")
    with page.expect_download() as download:
        notice(page, "storage is blocked").get_by_role("button", name="Save the project file").click()
    assert hormiga.check(download.value.path(), download.value.path()).cost == 30
    assert page.url.endswith(LINK)  # so that a reload still finds it


def test_full_storage_gives_a_notice_until_there_is_room(tab):
    page = tab()
    page.evaluate("""() => { window.put = IDBObjectStore.prototype.put;
        IDBObjectStore.prototype.put = () => { throw new DOMException('full', 'QuotaExceededError') } }""")
    set_time(page, 5)
    expect(notice(page, "storage is full")).to_be_visible()
    page.evaluate("() => { IDBObjectStore.prototype.put = window.put }")
    set_time(page, 6)
    expect(notice(page, "storage is full")).to_have_count(0)
    assert stored(page, 1)[0]["settings"]["time"] == 6


def test_storage_that_the_browser_clears_is_reported(tab):
    page = tab(LINK)
    devtools = page.context.new_cdp_session(page)
    everything = {"origin": page.evaluate("location.origin"), "storageTypes": "indexeddb"}
    stored(page, 1)
    devtools.send("Storage.clearDataForOrigin", everything)
    page.evaluate("dispatchEvent(new Event('focus'))")
    with page.expect_download():
        notice(page, "has cleared").get_by_role("button", name="Save the project file").click()
    assert stored(page, 1)[0]["result"]["cost"] == 30

    devtools.send("Storage.clearDataForOrigin", everything)
    page.reload()
    expect(notice(page, "Open your sheet or project file again")).to_be_visible()


@pytest.mark.parametrize("version", [1, 2])
def test_each_version_of_stored_work_opens(page, version):
    records = json.loads((STORED / f"work-{version}.json").read_bytes())
    put = """const {createStore, setMany} = await import('idb-keyval');
        await setMany(Object.entries(given), createStore('hormiga:/some/path/', 'work'))"""
    run(page, put, records)
    (summary,) = (record for key, record in records.items() if key.startswith("summary/"))
    assert summary in run(page, "return (await import('./web/keep/storage.js')).summaries()")
    run(page, "await (await import('./web/keep/autosave.js')).restore(given)", summary["id"])
    shows(page, "Two stops")
    assert [state(page, key) for key in ("result.cost", "settings.seed", "instance.version")] == [30, 7, version]


def test_a_link_of_release_1_opens(page):
    follow(page, LINK_1)
    expect(notice(page, "keeps every rule")).to_be_visible()
    assert (state(page, "view.x"), state(page, "result.cost")) == ([0, 3, 6], 30)


def test_a_link_is_drawn_without_python_and_a_bad_one_changes_nothing(tab):
    page = tab(LINK)
    expect(notice(page, "not been checked yet")).to_be_visible()
    assert (state(page, "view.x"), state(page, "result.cost"), state(page, "settings.seed")) == ([0, 3, 6], 30, 7)
    flipped = LINK[:200] + ("A" if LINK[200] != "A" else "B") + LINK[201:]
    for fragment, says in [
        (LINK[:-40], "damaged or cut short"),
        (LINK.replace("=1.", "=2."), "newer Hormiga"),
        (flipped, "damaged or cut short"),
        (link_to(b" " * 5_000_000), "too large"),
        (link_to([1, 2]), "damaged or cut short"),
        (link_to(random.Random(0).randbytes(40_000)), "too large"),
        ("#share=", "damaged or cut short"),
    ]:
        follow(page, fragment)
        expect(notice(page, says)).to_be_visible()
        shows(page, "Two stops")


def test_a_solve_saves_its_plans_once_they_beat_the_one_before(tab):
    page = tab(LINK)
    report = """app.set({status: 'solving', result: {...app.state.result, cost: given}});
        await null;
        dispatchEvent(new Event('pagehide'))"""
    for cost, kept in ((35, 30), (25, 25)):
        run(page, report, cost)
        assert stored(page, 1)[0]["result"]["cost"] == kept


def test_an_embedded_page_stores_nothing(tab):
    page = tab(f"?embed{LINK}")
    assert (state(page, "result.cost"), stored(page, 0)) == (30, [])


def test_a_solved_project_goes_through_a_file_and_a_link(page):
    run(page, "await app.openFile({name: 'e.json', data: new Uint8Array(given)})", list(PROJECT.read_bytes()))
    assert [state(page, key) for key in ("settings.seed", "result.cost", "history")] == [7, 30, [[0.5, 30]]]
    run(page, "await app.edit((draft) => { draft.places[1].name = '<b>Ñ</b>' })")
    run(page, "app.configure({method: 'ants', iterations: 2, parameters: {alpha: 2}}); await app.solve()")
    work = run(page, "const {instance, settings, result} = app.state; return [instance, settings, result.routes]")
    read = "const keep = await import('./web/keep/storage.js'); return keep.read((await keep.summaries())[0].id)"
    latest = run(page, read)
    assert (latest["instance"], latest["result"]["cost"]) == (work[0], 20)

    page.get_by_test_id("share").click()
    link = page.get_by_test_id("share-link").input_value()
    with page.expect_download() as download:
        page.get_by_test_id("share-file").click()
    assert download.value.suggested_filename == "e.hormiga.json"
    assert hormiga.read(download.value.path()).names[1] == "<b>Ñ</b>"

    run(page, "app.configure({method: 'auto', iterations: null, parameters: {}}); await app.undo(); await app.undo()")
    follow(page, link[link.index("#") :])
    expect(notice(page, "keeps every rule")).to_be_visible()
    assert (
        run(page, "const {instance, settings, result} = app.state; return [instance, settings, result.routes]") == work
    )


def test_the_checker_corrects_what_a_link_claims(page):
    shared = inside(LINK)
    shared["result"] |= {"cost": 1, "status": "optimal"}
    shared["preview"]["view"]["x"] = [0, 300, 600]
    follow(page, link_to(shared))
    expect(notice(page, "gave a cost of 1, but its plan costs 30")).to_be_visible()
    assert [state(page, key) for key in ("result.cost", "result.status", "view.x")] == [30, "feasible", [0, 3, 6]]

    shared["instance"]["fleet"][0]["capacity"] = 2
    follow(page, link_to(shared))
    expect(notice(page, "breaks a rule")).to_be_visible()

    shared["instance"]["places"][1]["demand"] = -1
    follow(page, link_to(shared))
    expect(notice(page, "places[1].demand")).to_be_visible()
    assert [state(page, key) for key in ("instance.fleet[0].capacity", "view.demand")] == [2, [0, 2, 3]]


def test_a_link_that_proves_damaged_in_a_new_tab_gives_way_to_the_latest_work(page, site):
    page.get_by_test_id("open").set_input_files(ROOT / "instances/families.tsp")
    shows(page, "Family TSP")
    shared = inside(LINK)
    shared["instance"]["places"][1]["demand"] = -1
    other = page.context.new_page()
    try:
        other.goto(site.url + link_to(shared))
        expect(notice(other, "places[1].demand")).to_be_visible()
        shows(other, "Family TSP")
    finally:
        other.close()


def test_a_link_needs_only_an_instance_and_a_large_one_is_offered_as_a_file(page):
    follow(page, link_to({"format": "hormiga-project", "instance": inside(LINK)["instance"] | {"name": "Bare"}}))
    shows(page, "Bare")
    page.get_by_test_id("open").set_input_files(ROOT / "instances/city.vrp")
    shows(page, "City")
    page.get_by_test_id("share").click()
    expect(page.get_by_test_id("share-too-long")).to_be_visible()
    expect(page.get_by_test_id("share-file")).to_be_visible()


def test_a_family_vrp_is_made_on_the_page(page):
    path = ROOT / "instances/families.tsp"
    page.get_by_test_id("open").set_input_files(path)
    shows(page, "Family TSP")
    page.get_by_test_id("tab-settings").click()
    page.get_by_test_id("family-vrp").click()
    run(page, "await (await import('./web/shell/work.js')).inTurn(() => {})")
    assert state(page, "view.demand") == hormiga.read(path, family_vrp=1).demand.tolist()
    page.get_by_test_id("tab-routes").click()
