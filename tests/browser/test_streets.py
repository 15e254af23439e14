"""Street maps and addresses on the page, in the invented town."""

import gzip
import json
from itertools import pairwise
from pathlib import Path

import pytest
from playwright.sync_api import expect
from tests.browser.dispatching import choose, download, drop_sheet, open_sheet, settle, state, upload
from tests.browser.road_services import has_streets, running, until
from tests.browser.test_page import serious_findings

import hormiga

INSTANCES = Path(__file__).parents[2] / "instances"
TOWN, BAKERY = INSTANCES / "town.osm.gz", INSTANCES / "town-bakery.csv"
DOUBTFUL = "name,type,address\nHome,depot,Calle Horno 625\nAna,,<b>Casa de Ana</b>\nLuz,,Calle Luna\n"
LOCATED = "name,type,lat,lon\nHome,depot,-25.318,-57.55\nA,,-25.319,-57.545\nB,,-25.312,-57.541\n"


@pytest.fixture
def page(app):
    yield app
    app.keyboard.press("Escape")
    app.evaluate("""async () => {
        const { realTowns, removeTown } = await import("./web/streets/towns.js");
        await Promise.all(realTowns().map(removeTown));
        await (await import("./web/streets/book.js")).emptyBook();
    }""")
    open_sheet(app, "x,y\n0,0\n1,1\n")


def add_town(page):
    upload(page.get_by_test_id("open"), TOWN.read_bytes(), "villa.osm.gz")
    expect(page.get_by_test_id("notice").filter(has_text='"villa"')).to_be_visible()


def is_measured(page):
    until(page, lambda: state(page, "instance.roads?.map") == "villa")


def test_a_new_order_is_placed_by_its_address_in_the_map_or_in_a_stored_book(page):
    stored = json.loads((Path(__file__).with_name("stored") / "address-book-1.json").read_bytes())
    page.evaluate(
        """async (record) => {
            const { createStore, set } = await import("idb-keyval");
            const { SITE } = await import("./web/keep/storage.js");
            await set("book", record, createStore(`${SITE}:streets`, "streets"));
        }""",
        stored,
    )
    open_sheet(page, LOCATED)
    add_town(page)
    is_measured(page)
    page.get_by_test_id("tab-stops").click()
    page.get_by_test_id("add-row").click()
    for text, said in (
        ("c/ almendro 1072", "at the house number"),
        ("Nowhere 1", "Not on the map"),
        ("casa de ana", "book"),
    ):
        page.get_by_test_id("order-address").fill(text)
        page.keyboard.press("Tab")
        expect(page.get_by_test_id("order-found")).to_contain_text(said)
        assert bool(page.get_by_test_id("order-lat").input_value()) == (text != "Nowhere 1")
    page.get_by_test_id("order-add").click()
    until(page, lambda: state(page, "view.size") == 4)
    assert state(page, "[instance.places[3].lat, instance.places[3].lon]") == [-25.315, -57.547]


def test_a_town_stored_in_version_1_is_drawn_and_measured_on(open_page):
    records = json.loads((Path(__file__).with_name("stored") / "town-1.json").read_bytes())
    file = (Path(__file__).parents[1] / "streets/village-1.town").read_bytes()
    page = open_page(ready=False)
    page.evaluate(
        """async ([records, bytes]) => {
            const { createStore, setMany } = await import("idb-keyval");
            const { SITE } = await import("./web/keep/storage.js");
            const parts = Object.entries({ ...records, file: new Blob([new Uint8Array(bytes)]) });
            const entries = parts.map(([part, record]) => [`${part}/${records.town.id}`, record]);
            await setMany(entries, createStore(`${SITE}:streets`, "streets"));
        }""",
        [records, list(file)],
    )
    page.reload()
    expect(page.get_by_test_id("status")).to_have_attribute("data-state", "ready")
    sheet = "name,type,lat,lon\nHome,depot,-0.0001,0.001\nA,,-0.0002,0.002\n"
    open_sheet(page, sheet)
    until(page, lambda: state(page, "instance.roads?.map") == records["town"]["name"] and has_streets(page))
    expect(page.get_by_test_id("rounding")).to_contain_text("OpenStreetMap")
    assert state(page, "instance.distances") == hormiga.read(sheet.encode(), streets=file).distances.tolist()


def test_a_bakery_goes_from_addresses_alone_to_drivers_sheets_and_keeps_its_town(open_page):
    page = open_page()
    drop_sheet(page, BAKERY.read_bytes(), "orders.csv")
    expect(page.get_by_test_id("needs-map").get_by_role("link")).to_have_text(["BBBike", "Geofabrik"])
    assert serious_findings(page) == []
    with page.expect_file_chooser() as chooser:
        page.get_by_test_id("needs-map").get_by_test_id("open-map").click()
    chooser.value.set_files({"name": "villa.osm.gz", "mimeType": "", "buffer": TOWN.read_bytes()})
    page.get_by_test_id("fleet-capacity").fill("60")
    page.keyboard.press("Enter")
    page.get_by_test_id("time-limit").fill("0.5")
    page.get_by_test_id("solve").click()
    expect(page.get_by_test_id("status")).to_have_attribute("data-state", "done")
    expected = hormiga.read(BAKERY, streets=TOWN)
    assert state(page, "instance.distances") == expected.distances.tolist()
    assert state(page, "[result.cost > 0, view.fleet[0].capacity, result.unserved?.length ?? 0]") == [True, 60, 0]
    until(page, lambda: state(page, "instance.roads.legs?.length >= view.size"))
    assert has_streets(page)
    expect(page.get_by_test_id("rounding")).not_to_contain_text("OpenStreetMap")
    page.get_by_test_id("driver-sheets").click()
    expect(page.locator(".shown-sheets")).to_contain_text("Calle Almendro 1072")

    page.reload()
    until(page, lambda: has_streets(page))
    open_sheet(page, LOCATED)
    is_measured(page)
    project = download(page, "download-project")
    page.get_by_test_id("tab-roads").click()
    page.get_by_test_id("remove-map").click()
    expect(page.get_by_test_id("kept-map")).to_have_count(0)
    open_sheet(page, LOCATED)  # over the example's town, which is invented
    expect(page.get_by_test_id("straight-caveat")).to_be_visible()
    assert not has_streets(page)
    drop_sheet(page, project, "day.hormiga.json")
    page.get_by_test_id("tab-roads").click()
    expect(page.get_by_test_id("distance-source")).to_contain_text("not in this browser")


def test_a_map_that_covers_too_few_of_the_open_stops_is_said_to_be_kept(page):
    open_sheet(page, "name,type,lat,lon\nHome,depot,-25.318,-57.55\nA,,-25.2,-57.4\nB,,-25.1,-57.3\nC,,-25.1,-57.2\n")
    add_town(page)
    expect(page.get_by_test_id("notice").filter(has_text='"villa" is ready')).to_contain_text("does not cover")
    assert not state(page, "instance.distances")


def test_a_stop_moved_on_the_plan_is_corrected_in_the_book_until_that_is_undone(page):
    sheet = "name,type,street,number,city\nHome,depot,Calle Horno,625,\nAna,,Calle Almendro,1072,\n"
    change = "async (details) => (await import('./web/dispatch/edits.js')).change('place_stop', details)"
    moved = {"index": 1, "x": -57.545, "y": -25.319}

    def book():
        return page.evaluate("async () => (await import('./web/streets/book.js')).book()")

    open_sheet(page, "name,type,address,lat,lon\nHome,depot,,-25.318,-57.55\nA,,Calle Luna 5,-25.312,-57.541\n")
    add_town(page)
    page.evaluate(change, moved)  # its position was the sheet's own
    open_sheet(page, sheet)
    page.evaluate(change, moved)
    expect(page.get_by_test_id("notice").filter(has_text="address book")).to_contain_text("Calle Almendro 1072")
    assert book() == [{"address": "Calle Almendro 1072", "postcode": "", "town": "", "lat": -25.319, "lon": -57.545}]
    page.evaluate("async () => (await import('./web/shell/work.js')).undo()")
    until(page, lambda: book() == [])
    page.evaluate("async () => (await import('./web/shell/work.js')).redo()")
    until(page, book)
    open_sheet(page, "address\nCalle Horno 625\nc/ almendro 1072\n")
    assert state(page, "[view.x[1], view.y[1]]") == [-57.545, -25.319]
    page.evaluate(change, moved | {"index": 0, "x": -57.55})  # here the address is the name
    until(page, lambda: [entry["address"] for entry in book()] == ["Calle Almendro 1072", "Calle Horno 625"])


def test_an_edit_is_measured_at_once_and_a_stop_off_the_map_is_named(page):
    open_sheet(page, LOCATED)
    add_town(page)
    change = "async ([action, details]) => (await import('./web/dispatch/edits.js')).change(action, details)"
    page.evaluate(change, ["add_stop", {"x": -57.553, "y": -25.315, "name": "C"}])
    expected = hormiga.read(f"{LOCATED}C,,-25.315,-57.553\n".encode(), streets=TOWN)
    assert state(page, "instance.distances") == expected.distances.tolist()
    page.evaluate(change, ["place_stop", {"index": 1, "x": -57.3, "y": -25.3}])
    assert any("outside the map" in note and '"A"' in note for note in state(page, "view.notes"))
    page.evaluate("async () => (await import('./web/shell/work.js')).undo()")
    assert state(page, "instance.distances") == expected.distances.tolist()
    page.evaluate("async () => (await import('./web/app.js')).app.edit((it) => (it.fleet = [{ profile: 'foot' }]))")
    assert state(page, "instance.durations[0][1]") > 2 * expected.durations[0, 1]


def test_doubtful_addresses_are_reviewed_and_the_book_remembers(page):
    open_sheet(page, LOCATED)
    add_town(page)
    drop_sheet(page, DOUBTFUL)
    expect(page.get_by_test_id("address-tally")).to_have_text("1 not found · 1 in doubt · 1 placed")
    expect(page.get_by_test_id("address").first).to_contain_text("<b>Casa de Ana</b>")
    assert serious_findings(page) == []
    page.get_by_test_id("address-search").fill("Calle Nogal 526")
    page.keyboard.press("Enter")
    page.get_by_test_id("candidate").first.click()
    page.get_by_test_id("address-confirm").click()
    expect(page.get_by_test_id("address-tally")).to_have_text("1 in doubt · 2 placed")
    page.get_by_test_id("addresses-done").click()
    expect(page.get_by_test_id("unchecked")).to_be_visible()
    before = state(page, "[view.x[2], view.y[2]]")

    page.get_by_test_id("see-addresses").click()
    page.get_by_test_id("pin").press("Shift+ArrowRight")
    box = page.get_by_test_id("pin").bounding_box()
    page.mouse.move(box["x"] + 15, box["y"] + 15)
    page.mouse.down()
    page.mouse.move(box["x"] + 15, box["y"] - 45, steps=4)
    page.mouse.up()
    page.get_by_test_id("addresses-done").click()
    page.get_by_test_id("import-done").click()
    after = state(page, "[view.x[2], view.y[2]]")
    assert all(0.0003 < moved - old < 0.002 for moved, old in zip(after, before, strict=True))

    page.get_by_test_id("tab-roads").click()
    page.get_by_test_id("fold-book").click()
    with page.expect_download() as started:
        page.get_by_test_id("book-export").click()
    page.get_by_test_id("book-empty").click()
    page.get_by_test_id("book-empty-confirm").click()
    expect(page.get_by_test_id("book-export")).to_have_count(0)
    choose(page, "book-import", Path(started.value.path()).read_bytes())
    expect(page.get_by_test_id("book-size")).to_contain_text("2 addresses")
    open_sheet(page, DOUBTFUL.replace("Luz,,Calle Luna", "Sol,,calle luna"))
    assert state(page, "[view.names[2], view.x[2], view.y[2]]") == ["Sol", *after]


def test_a_damaged_map_is_refused_a_large_one_is_cut_and_full_storage_is_reported(page):
    open_sheet(page, LOCATED)
    upload(page.get_by_test_id("open"), TOWN.read_bytes()[:5000], "villa.osm.gz")
    expect(page.get_by_test_id("adding-map").get_by_role("alert")).to_contain_text("damaged")
    page.get_by_test_id("map-cancel").click()
    padded = gzip.compress(gzip.decompress(TOWN.read_bytes()) + b" " * 16_100_000, 0)
    upload(page.get_by_test_id("open"), padded, "villa.osm.gz")
    expect(page.get_by_test_id("around")).to_be_visible()
    page.get_by_test_id("town-name").fill("villa")
    page.get_by_test_id("town-search").click()
    page.evaluate("""() => {
        const { put } = IDBObjectStore.prototype;
        IDBObjectStore.prototype.put = function (...args) {
            if (this.name !== "streets") return put.apply(this, args);
            IDBObjectStore.prototype.put = put;
            throw new DOMException("", "QuotaExceededError");
        };
    }""")
    page.get_by_test_id("town").click()
    expect(page.get_by_test_id("notice").filter(has_text="storage is full")).to_be_visible()
    is_measured(page)
    page.get_by_test_id("tab-roads").click()
    expect(page.get_by_test_id("kept-map")).to_contain_text("for this visit only")


def test_a_geocoder_is_asked_on_consent_once_a_second(page):
    with running() as services:
        for number in (1, 2):
            address = {"road": "Mill Lane", "house_number": str(number)}
            services.places[f"{number} Mill Lane"] = [{"lon": "1.5", "lat": f"2.5{number}", "address": address}]
        drop_sheet(page, "name,type,address\nHome,depot,1 Mill Lane\nSecret,,2 Mill Lane\n")
        page.get_by_test_id("geocoder").click()
        expect(page.get_by_test_id("geocoder-server")).to_have_value("")
        page.get_by_test_id("geocoder-server").fill(services.url)
        assert services.requests == []
        page.get_by_test_id("geocoder-send").click()
        expect(page.get_by_test_id("straight-caveat")).to_be_visible()
    settle(page)
    assert state(page, "view.y") == [2.51, 2.52]
    assert [later - earlier > 0.9 for earlier, later in pairwise(services.times)] == [True]
    assert not any("Secret" in path for path, _ in services.requests)
