import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { offlinePage } from "../support/browser.js";
import { filesOf, PROJECT, smallBundle } from "../support/small-bundle.js";
import { zipOf } from "../support/zip.js";
import { scratch, tour } from "../support/command.js";
import { lacks, root } from "../support/needs.js";

describe.skipIf(lacks("chromium"))("the page, opened as a file with no network", () => {
  let page, close;
  const { folder, run, write } = scratch();
  const verdict = () => page.textContent("#result .verdict");
  const rows = () =>
    page.$$eval(".methods > li:not([hidden])", (all) =>
      all.map(({ dataset }) => `${dataset.status}: ${dataset.title}`),
    );
  const overflowing = () =>
    page.$$eval("html, .result *, .methods *", (nodes) =>
      nodes
        .filter((node) => node.clientWidth > 0 && node.scrollWidth > node.clientWidth)
        .map((node) => node.tagName),
    );

  beforeAll(async () => {
    ({ page, close } = await offlinePage(/^(file|blob):/));
    await page.goto(pathToFileURL(join(root, "dist/check-proof.html")).href);
  });
  afterAll(() => close());

  test("checks its example, and takes the verdict away at an edit", async () => {
    await page.click("#example");
    expect(await verdict()).toBe("valid");
    await page.press("#query-text", "x");
    expect(await page.textContent("#result")).toBe("");
  });

  test("lets its worker compile the micro checker", async () => {
    const compiled = await page.evaluate(() => {
      const source = `try { new WebAssembly.Module(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0)); postMessage("compiled"); }
        catch (error) { postMessage(error.message); }`;
      const worker = new Worker(URL.createObjectURL(new Blob([source])));
      return new Promise((resolve) => worker.addEventListener("message", ({ data }) => resolve(data)));
    });
    expect(compiled).toBe("compiled");
  });

  test("shows and selects the failing line", async () => {
    await page.click("#mistake");
    expect(await verdict()).toBe("invalid");
    const selected = await page.$eval("#proof-text", (area) =>
      area.value.slice(area.selectionStart, area.selectionEnd),
    );
    expect(selected).toContain("utvpi_trans bc ca");
    expect(await page.textContent("#result mark")).toContain(selected);
  });

  test("shows pasted text as text", async () => {
    const markup = "<img src=x onerror=alert(1)>";
    await page.fill("#query-text", `(declare-const |${markup}| Bool)`);
    await page.fill("#proof-text", `(print |${markup}|) (final |${markup}|)`);
    await page.click("#check");
    expect(await page.textContent("#result .details")).toContain(markup);
    expect(await page.locator("img").count()).toBe(0);
  });

  test("sorts dropped files by their names, and decodes them", async () => {
    const files = { "<b>.pf.gz": [...gzipSync(tour.proof)], "tour.smt2": [...tour.query] };
    const dataTransfer = await page.evaluateHandle((entries) => {
      const transfer = new DataTransfer();
      for (const [name, bytes] of entries) transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    }, Object.entries(files));
    await page.dispatchEvent("#query-text", "drop", { dataTransfer });
    await page.click("#check");
    expect(await verdict()).toBe("valid");
    expect(await page.textContent("#proof .file")).toContain("<b>.pf.gz");
  });

  test("checks a bundle, lists its checks by name, and shows the command's digests", async () => {
    const bundle = smallBundle(folder);
    await page.setInputFiles("#folder", bundle);
    expect(await verdict()).toBe("incomplete");
    expect(await rows()).toEqual(["unproved: <b>Open", "valid: Closed"]);
    const { rulesSha256, transcripts } = JSON.parse(run(["--bundle", bundle, "--json"]).stdout);
    expect(await page.textContent(".digests pre")).toBe(
      `rules: ${rulesSha256}\ntranscript of one: ${transcripts[0].sha256}`,
    );
    await page.check("#claimed");
    await page.waitForSelector(".methods .unclaimed");
    expect(await verdict()).toBe("valid");
  });

  test("opens on the bundle, whose verdict comes above the two boxes", async () => {
    const tops = await Promise.all(
      ["#choose-zip", "#result .verdict", "#query-text"].map(
        async (each) => (await page.locator(each).boundingBox()).y,
      ),
    );
    expect(tops).toEqual(tops.toSorted((a, b) => a - b));
  });

  test.each([
    ["the page", null],
    ["a report's file", "report.html"],
  ])("%s groups, counts and filters a zip as the command does", async (_, file) => {
    const zip = write("project.zip", zipOf(filesOf(PROJECT), { top: "sent/" }));
    const command = (...flags) => run(["--bundle", zip, "--claimed", ...flags]);
    if (file) {
      command("--report", file);
      onTestFinished(() => page.goBack());
      await page.goto(pathToFileURL(join(folder, file)).href);
    } else {
      await page.check("#claimed");
      await page.setInputFiles("#zip", zip);
    }
    await page.waitForSelector(":text('project.zip')");
    const [counts, summary] = command().stderr.split("\n").slice(-3);
    expect(await page.textContent(".counts")).toBe(counts);
    expect(await page.textContent(".result")).toBe(`invalid ${summary}`);
    expect(await page.textContent(".digests")).toContain(
      JSON.parse(command("--json").stdout).transcripts[0].sha256,
    );
    for (const [show, filter, count] of [
      ["all", "", 5],
      ["problems", "", 3],
      ["valid", "A.MLW", 1],
    ]) {
      await page.selectOption(".controls select", show);
      await page.fill(".controls input", filter);
      const listed = command("--show", show, "--filter", filter).stderr.match(/^(?!note)\w+: .*/gm);
      expect([await rows(), listed.length]).toEqual([listed, count]);
    }
    expect(await page.locator("img").count()).toBe(0);
    await page.setViewportSize({ width: 320, height: 640 });
    await page.fill(".controls input", "");
    await page.selectOption(".controls select", "all");
    expect(await overflowing()).toEqual([]);
  });

  test("warns of a valid proof of what was answered sat", async () => {
    const bundle = smallBundle(join(folder, "disputed"));
    writeFileSync(
      join(bundle, "conversations/one/transcript.smt2"),
      "(assert false) (check-sat) (check-sat)",
    );
    writeFileSync(join(bundle, "conversations/one/2.pf"), "(initial id query) (final initial)");
    await page.uncheck("#claimed");
    await page.setInputFiles("#folder", bundle);
    await page.waitForSelector(".methods li:has-text('warning: check 2 of one was answered sat')");
    expect(await verdict()).toBe("valid");
  });

  test("clips no message on a phone", async () => {
    await page.setViewportSize({ width: 320, height: 640 });
    await page.click("#mistake");
    await page.click(".digests summary");
    expect(await overflowing()).toEqual([]);
  });

  test("shows the progress of a long proof", async () => {
    const buffer = Buffer.concat([Buffer.from("(assert-eq c c)\n".repeat(100_000)), tour.proof]);
    await page.setInputFiles("#query input", tour.queryPath);
    await page.setInputFiles("#proof input", { name: "long.pf", mimeType: "text/plain", buffer });
    await page.$eval("#progress", (bar) => {
      window.shown = [];
      new MutationObserver(() => window.shown.push(bar.position)).observe(bar, { attributes: true });
    });
    await page.click("#check");
    expect(await verdict()).toBe("valid");
    expect(
      await page.evaluate(() => window.shown.filter((part) => part > 0.1 && part < 0.9).length),
    ).toBeGreaterThan(1);
  });
});
