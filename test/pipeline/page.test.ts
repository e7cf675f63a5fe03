/** The HTML page, in a real browser. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, BrowserContextOptions } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { launchBrowser } from "../support/browser.js";
import { vkfd } from "../support/run.js";
import { scratch } from "../support/world.js";
import { line, stored } from "./stored-findings.js";
import { atImportOf, handOvers, tracer } from "./stored-trace.js";

let browser: Browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser.close());

/** Fails the test if the page logs an error or asks for anything but itself. */
async function open(files: { findings?: string; trace?: string }, options: BrowserContextOptions = {}) {
  const args = [...("findings" in files ? ["findings"] : []), ...("trace" in files ? ["--trace", "trace"] : [])];
  const { stdout: html, stderr } = await vkfd(["report", ...args, "--format", "html"], { cwd: scratch(files) });
  expect(stderr).toBe("");
  const url = pathToFileURL(join(scratch({ "page.html": html }), "page.html")).href;
  const page = await browser.newPage({ offline: true, ...options });
  const happenings: string[] = [];
  page.on("request", (request) => happenings.push(request.url()));
  page.on("console", (message) => happenings.push(message.text()));
  page.on("pageerror", (error) => happenings.push(error.message));
  onTestFinished(async () => {
    await page.close();
    expect(happenings).toEqual([url]);
  });
  await page.goto(url);
  const texts = async (selector: string) =>
    (await page.locator(selector).allTextContents()).map((text) => text.replace(/\s+/g, " ").trim());
  const plot = async () => JSON.parse((await texts("#plot-data"))[0]);
  return { page, html, texts, plot };
}

test("shows who shared what, marks the fault, and sets both sides next to each other", async () => {
  const stacks = [{ ...stored.stacks[0], heading: "called at" }];
  const { page, texts, plot } = await open({ findings: line({ ...atImportOf(1), stacks }), trace: handOvers(3) });
  expect(await texts("h1")).toEqual(["Failed: 1 error, 0 warnings"]);
  expect(await texts(".finding .stack li")).toEqual(["draw(int) /src/a b.cpp:12"]);
  expect(await texts(".payload > summary")).toEqual(["error producer → consumer image 100x100, as DMA_BUF ×3"]);
  expect(await texts(".step .name")).toEqual(["export", "send", "receive", "import", "destroy"]);
  expect(await texts(".step.error text")).toEqual([
    "import ×3 vkAllocateMemory",
    "140 µs · fd 4 · consumer, main.cpp:20",
    `error: ${stored.id}`,
  ]);
  expect(await page.locator(".arrow:not(.inferred)").count()).toBe(1);
  expect(await texts(".differs > *")).toEqual(["rowPitch ≠", "448", "400"]);
  expect(await plot()).toMatchObject({ names: ["producer", "consumer"], peak: 3 });
  expect(await page.locator("#plot canvas").isVisible()).toBe(true);
  await page.click(".step .fault");
  expect(await texts(":target code")).toEqual([stored.id]);
});

test("a fault in a call that the trace lacks gets a row of its own", async () => {
  const findings = line({ ...atImportOf(0), call: "close", microseconds: atImportOf(0).microseconds + 5 });
  const { texts } = await open({ findings, trace: handOvers(1) });
  expect((await texts(".step .call")).slice(-3)).toEqual(["vkAllocateMemory", "close", "vkFreeMemory"]);
  expect(await texts(".step.error .call")).toEqual(["close"]);
});

test("a file number that comes again after a boot is another payload", async () => {
  const { texts } = await open({ trace: handOvers(1) + handOvers(1, ["camera", "encoder"]) });
  expect(await texts(".payload > summary b")).toEqual(["producer → consumer", "camera → encoder"]);
});

test("a payload with no export is from its sender, and comes before those that stay in one process", async () => {
  const [client, compositor] = [tracer(1, "client"), tracer(2, "compositor")];
  const trace = [
    client.begin({}),
    compositor.begin({}),
    compositor.at(1, "export", { payload: "a" }),
    client.at(2, "send", { payload: "b" }),
    compositor.at(3, "import", { payload: "b" }),
  ].join("");
  const { texts } = await open({ trace });
  expect(await texts(".payload > summary b")).toEqual(["client → compositor", "compositor → outside the trace"]);
});

test("works with findings alone, and with none", async () => {
  expect(await (await open({ findings: line() })).texts("h2")).toEqual(["Findings"]);
  expect(await (await open({ findings: "", trace: "" })).texts("h1, h2 + p")).toEqual([
    "Passed: no findings",
    "Nothing was exported or imported.",
  ]);
});

test("says what it cannot know", async () => {
  const blind = tracer(30, "blind");
  const { texts } = await open({ trace: blind.begin({}, false) + blind.at(1, "limit", { bytes: 1 << 20 }) });
  expect(await texts("h1, .notice")).toEqual([
    "Trace",
    expect.stringContaining("No report file was given"),
    expect.stringContaining("at its limit of 1 MiB"),
    expect.stringContaining("were not seen in blind"),
  ]);
});

test("names from programs stay text", async () => {
  const name = `</script></svg></title><img src=x onerror=alert(1)>"'{{x}}\u202e`;
  const members = { id: name, message: name, fix: name, test: name, url: "javascript:alert(1)" };
  const trace = handOvers(1, [name, name]).replaceAll('"rowPitch"', JSON.stringify(name));
  const { page, texts } = await open({ findings: line({ ...atImportOf(0), ...members }), trace });
  expect(await page.locator("img, a:not([href^='#'])").count()).toBe(0);
  for (const selector of [".finding code", ".lane .name", ".differs th", ".u-legend tr + tr .u-label"])
    expect((await texts(selector))[0]).toContain(name.replace("\u202e", "\\u202e"));
});

test("what repeats each frame does not grow the page, and the plot keeps its peak", async () => {
  const { html, texts, plot } = await open({ findings: line(atImportOf(9000)), trace: handOvers(10_000) });
  expect(await texts(".payload > summary .count, .step.error .count")).toEqual(["×10,000", "×10,000"]);
  expect(html.length).toBeLessThan(120_000);
  expect((await plot()).rows.slice(1).map((counts) => Math.max(...counts))).toEqual([10_000, 1]);
});

test.for(["light", "dark"] as const)("fits a phone, in the %s scheme", async (colorScheme) => {
  const files = { findings: line({ ...atImportOf(0), message: "x".repeat(300) }), trace: handOvers(1) };
  const { page } = await open(files, { colorScheme, viewport: { width: 360, height: 700 } });
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
  const [red] = String(await page.evaluate("getComputedStyle(document.body).backgroundColor")).match(/\d+/) ?? [];
  expect(Number(red) < 128).toBe(colorScheme === "dark");
});
