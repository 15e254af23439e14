"""The pool of workers, driven without the page."""

import base64
import random
import re

import pytest

HELPERS = """async (data) => {
  window.runtime = (await import("./web/runtime/index.js")).runtime;
  window.instance = (await runtime.call("problems.open", { data })).instance;
  window.begin = (request) => {
    window.news = [];
    window.job = runtime.solve({ instance, ...request }, (progress) => news.push(progress));
  };
  window.best = () => news.at(-1)?.result?.cost ?? null;
  window.sleep = (ms) => new Promise((wake) => setTimeout(wake, ms));
  window.until = async (condition) => {
    for (const end = Date.now() + 120_000; !condition(); await sleep(20)) {
      if (Date.now() > end) throw new Error(`Never true: ${condition}`);
    }
  };
  window.stopped = async () => {
    const before = best();
    job.stop();
    return [before, await job.done];
  };
}"""
# Notes which calls the page makes, and how many workers are starting at once.
SPY = """Object.defineProperty(navigator, "hardwareConcurrency", { value: 8 });
Object.defineProperty(navigator, "deviceMemory", { value: 3 });
Object.assign(window, { calls: [], starting: 0, mostStarting: 0, broken: 0 });
window.Worker = class extends Worker {
  constructor(url, options) {
    super(broken-- > 0 ? new URL("absent.js", url) : url, options);
    mostStarting = Math.max(mostStarting, ++starting);
    this.addEventListener("message", ({ data }) => data.type === "ready" && starting--);
    this.addEventListener("error", () => starting--);
  }
  postMessage(message) {
    const { name, args } = JSON.parse(message.request);
    calls.push({ name, seed: args.seed, plan: Boolean(args.offer ?? args.start) });
    super.postMessage(message);
  }
};"""


@pytest.fixture(scope="module")
def page(browser, site):
    rng = random.Random(1)
    rows = [f"{stop},{rng.randrange(1000)},{rng.randrange(1000)},{stop and rng.randrange(1, 9)}" for stop in range(300)]
    sheet = "\n".join(["name,x,y,demand", *rows]).encode()
    with browser.new_context(service_workers="block") as context:
        context.add_init_script(SPY)
        page = context.new_page()
        imports = re.findall('<script type="importmap">.*?</script>', (site.folder / "index.html").read_text("utf-8"))
        page.route(site.url, lambda route: route.fulfill(body=f"<html lang=en>{imports[0]}", content_type="text/html"))
        page.goto(site.url)
        page.evaluate(HELPERS, base64.b64encode(sheet).decode())
        page.evaluate(
            """async () => {
              ({ instance } = await runtime.call("problems.configure", { instance, options: { capacity: 60 } }));
            }"""
        )
        yield page


def assert_keeps_the_best(page):
    before, result = page.evaluate("() => stopped()")
    assert result["status"] == "feasible"
    assert result["cost"] <= before
    return result


def test_the_pool_is_sized_by_the_scarcer_of_cores_and_memory(page):
    assert page.evaluate("() => [runtime.maxWorkers, runtime.suggestedWorkers]") == [3, 3]


def test_bad_settings_are_refused_in_words(page):
    kind, message = page.evaluate("() => (begin({ time: -1 }), job.done.catch((error) => [error.kind, error.message]))")
    assert kind == "input"
    assert "time limit" in message


def test_one_seed_and_an_iteration_limit_give_one_plan_however_many_workers(page):
    solve = "async (workers) => (begin({ iterations: 3, seed: 4, workers }), (await job.done).routes)"
    assert page.evaluate(solve, 1) == page.evaluate(solve, 3) != []


def test_stop_does_not_wait_for_a_busy_worker(page):
    page.evaluate("() => (begin({ time: 600 }), until(() => best() !== null))")
    worker = page.workers[0]
    worker.evaluate("() => { self.held = []; self.send = postMessage; self.postMessage = (m) => held.push(m); }")
    assert_keeps_the_best(page)
    worker.evaluate("() => { self.postMessage = send; for (const message of held) postMessage(message); }")


def test_a_pause_stops_the_clock_and_a_step_goes_on_a_little(page):
    page.evaluate("() => (begin({ time: 600 }), until(() => best() !== null))")
    page.evaluate("() => (job.pause(), until(() => calls.at(-1).name === 'solving.pause'))")
    paused, later, stepped = page.evaluate(
        """async () => {
          await sleep(50);
          const paused = news.at(-1);
          await sleep(400);
          const later = news.at(-1);
          job.step();
          await until(() => news.at(-1) !== later);
          return [paused, later, news.at(-1)].map((progress) => ({ ...progress, result: null }));
        }"""
    )
    assert paused == later
    assert stepped["paused"]
    assert stepped["seconds"] > paused["seconds"]
    page.evaluate("() => (job.resume(), until(() => !news.at(-1).paused))")
    assert_keeps_the_best(page)


def test_workers_start_in_turn_share_their_plan_and_go_on_without_one_that_fails(page):
    page.evaluate("() => { calls.length = 0; broken = 1; begin({ time: 600, workers: 3 }); }")
    page.evaluate("() => until(() => news.at(-1)?.workers === 2 && calls.some(({ plan }) => plan))")
    assert_keeps_the_best(page)
    starts = page.evaluate("() => calls.filter(({ name }) => name === 'solving.start')")
    assert [start["plan"] for start in starts] == [False, True]
    assert starts[0]["seed"] != starts[1]["seed"]
    assert page.evaluate("() => [mostStarting, runtime.memory.length]") == [1, 2]


def test_with_no_limit_a_helper_that_runs_out_of_gains_starts_again_and_the_leader_ends_the_solve(page):
    ends = "() => { const send = postMessage; self.postMessage = (m) => { self.postMessage = send; send(%s); }; }"
    ends %= "{ ...m, reply: JSON.stringify({ value: { ...JSON.parse(m.reply).value, done: true }, texts: [] }) }"
    page.evaluate("() => { calls.length = 0; begin({ open_ended: true, method: 'tabu', workers: 3 }); }")
    page.evaluate("() => until(() => news.at(-1)?.workers === 3)")
    assert page.evaluate("() => news.at(-1).used") is None
    page.evaluate("() => { calls.length = 0; }")
    page.workers[1].evaluate(ends)
    page.evaluate("() => until(() => calls.some(({ name, plan }) => name === 'solving.start' && plan))")
    assert not page.evaluate("() => job.finished")
    page.workers[0].evaluate(ends)
    assert page.evaluate("async () => (await job.done).status") == "feasible"


def test_a_worker_that_dies_silently_is_replaced_and_goes_on_from_the_best_plan(page):
    page.evaluate("() => (begin({ time: 600 }), until(() => best() !== null))")
    page.evaluate("() => { calls.length = 0; }")
    page.workers[0].evaluate("() => { setTimeout(close); }")
    restart = "calls.find(({ name }) => name === 'solving.start')"
    page.evaluate(f"() => until(() => {restart})")
    assert page.evaluate(f"() => {restart}.plan")
    page.evaluate("() => { const seen = news.length; return until(() => news.length > seen); }")
    assert assert_keeps_the_best(page)["messages"] == []
    costs = page.evaluate("() => news.map(({ result }) => result.cost).filter((cost) => cost !== null)")
    assert costs == sorted(costs, reverse=True)


def test_memory_stays_flat_over_fifty_solves(page):
    early, late = page.evaluate(
        """async () => {
          const { instance: small } = await runtime.call("problems.configure", { instance, options: { first: 40 } });
          const sizes = [];
          for (let seed = 0; seed < 50; seed += 1) {
            await runtime.solve({ instance: small, iterations: 1, seed }).done;
            sizes.push(runtime.memory);
          }
          return [sizes[4], sizes[49]];
        }"""
    )
    assert late == early
