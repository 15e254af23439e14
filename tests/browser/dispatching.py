"""A small day of deliveries, and the steps that the dispatching tests share."""

from pathlib import Path

from playwright.sync_api import expect

STOPS = """name,lat,lon,boxes,phone
Depot,-25.3,-57.6,,
=1+1,-25.28,-57.64,5,555 01
<b>x</b>,-25.32,-57.64,4,555 02
School,-25.28,-57.56,4,
Clinic,-25.32,-57.56,4,
"""
PLAN = "route,name\n1,=1+1\n1,School\n2,<b>x</b>\n2,Clinic\n"


def _file(content, name="stops.csv"):
    return {"name": name, "mimeType": "", "buffer": content.encode() if isinstance(content, str) else content}


def upload(picker, content, name="stops.csv"):
    picker.set_input_files(_file(content, name))


def choose(page, testid, content):
    with page.expect_file_chooser() as chooser:
        page.get_by_test_id(testid).click()
    chooser.value.set_files(_file(content))


def open_sheet(page, content, name="stops.csv"):
    upload(page.get_by_test_id("open"), content, name)
    page.evaluate("async () => { await (await import('./web/shell/opening.js')).opened() }")
    expect(page.get_by_test_id("sheet-preview")).to_be_visible()
    page.evaluate("for (const button of document.querySelectorAll('.notice > .button')) button.click()")


def settle(page):
    """Waits for the changes that have been asked for."""
    page.evaluate("async () => (await import('./web/shell/work.js')).inTurn(() => {})")


def state(page, expression):
    script = "const { instance, view, result } = (await import('./web/store.js')).state;"
    return page.evaluate(f"async () => {{ {script} return {expression} }}")


def routes(page):
    return state(page, "result.routes.map((route) => route.stops.map((visit) => visit.index))")


def point(page, place):
    """Where a place is drawn in the window."""
    return page.evaluate(
        """async (place) => {
            const { viewport } = (await import('./web/routing/map.js')).hooks;
            const [camera, box] = [viewport.camera(), viewport.element.getBoundingClientRect()];
            return [box.left + camera.x(place), box.top + camera.y(place)];
        }""",
        place,
    )


def download(page, testid):
    page.get_by_test_id("export").click()
    with page.expect_download() as started:
        page.get_by_test_id(testid).click()
    return Path(started.value.path()).read_bytes()
