// Drives the site in a frame, as a user would, and posts what happened.
const frame = document.querySelector("iframe");
const part = (id) => frame.contentDocument?.querySelector(`[data-testid=${id}]`);

async function until(condition) {
  while (!condition()) {
    if (part("status")?.dataset.state === "error") throw new Error(part("status").textContent);
    await new Promise((wake) => setTimeout(wake, 50));
  }
}

async function visit() {
  await until(() => part("status")?.dataset.state === "ready");
  const drawn = Boolean(frame.contentDocument.querySelector("#drawing canvas")?.width);
  const { DataTransfer, File } = frame.contentWindow;
  const files = new DataTransfer();
  files.items.add(new File(["name,x,y\nDepot,0,0\nA,3,0\nB,3,4\n"], "round.csv"));
  part("open").files = files.files;
  part("open").dispatchEvent(new Event("change", { bubbles: true }));
  await until(() => frame.contentDocument.querySelector("h1").textContent.includes("round"));
  part("time-limit").value = "0.5";
  part("time-limit").dispatchEvent(new Event("input"));
  part("solve").click();
  await until(() => part("status").dataset.state === "done");
  const page = frame.contentDocument.documentElement;
  await until(() => page.dataset.offline);
  const outcome = [...page.querySelectorAll("#outcome *")].map((element) => element.textContent);
  return { drawn, outcome, offline: page.dataset.offline };
}

const report = await visit().catch((error) => ({ error: String(error) }));
await fetch("report", { method: "POST", body: JSON.stringify(report) });
