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


def read(page):
    """Waits until the file that is being read is open or refused."""
    page.evaluate("async () => { await (await import('./web/shell/opening.js')).opened() }")


def forget(page):
    """Forgets the columns, fleets and drivers of earlier sheets."""
    settle(page)
    page.evaluate("""async () => {
        const { runtime } = await import("./web/runtime/index.js");
        const { usuals, forgetUsuals } = await import("./web/keep/storage.js");
        for (const _ of [1, 2]) await runtime.call("solving.pause").then(usuals);  // what is still being remembered
        await forgetUsuals(await usuals());
    }""")


def drop_sheet(page, content, name="stops.csv"):
    """Gives the page a sheet, and leaves it wherever that leads."""
    upload(page.get_by_test_id("open"), content, name)
    read(page)


def open_sheet(page, content, name="stops.csv"):
    """Opens a sheet as if it were the first, and goes past any questions to its map or its board."""
    forget(page)
    drop_sheet(page, content, name)
    expect(page.get_by_test_id("status")).to_have_attribute("data-state", "ready")
    if page.get_by_test_id("import-done").count():
        page.get_by_test_id("import-done").click()
    page.evaluate("for (const button of document.querySelectorAll('.notice > .button')) button.click()")


def settle(page):
    """Waits for the changes that have been asked for."""
    page.evaluate("async () => (await import('./web/shell/work.js')).inTurn(() => {})")


def solve(page, press=None):
    """Presses Solve, or does what `press` does, and waits for the end of the short search that follows."""
    page.evaluate("""async () => {
        const { on, configure } = await import("./web/store.js");
        configure({ iterations: 3 });
        window.solved = new Promise((done) => on("status", ({ status }) => /done|error/.test(status) && done(status)));
    }""")
    (press or page.get_by_test_id("solve").click)()
    assert page.evaluate("solved") == "done"


def type_into(field, text):
    field.fill(text)
    field.press("Tab")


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
