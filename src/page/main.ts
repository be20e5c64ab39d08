import type { CheckResult } from "../results/check.js";
import { bundleView } from "./bundle-view.js";
import { chosenFolder, droppedFolder } from "./folder.js";
import type { Folder, Reply, Report, Request } from "./messages.js";
import { Pane } from "./pane.js";
import { resultView } from "./result.js";

// The build puts these in. A page that is opened as a file may load no other file, not even its worker.
declare const WORKER_SOURCE: string;
declare const EXAMPLE: { query: string; proof: string; mistake: string };

const byId = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const output = byId("result");
const progress = byId<HTMLProgressElement>("progress");
const checkNumber = byId<HTMLInputElement>("check-number");
const workerUrl = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
const [query, proof] = ["query", "proof"].map((id) => new Pane(byId(id), reset));
const claimed = byId<HTMLInputElement>("claimed");
const [folderPicker, zipPicker] = ["folder", "zip"].map(byId<HTMLInputElement>);
/** The bundle that was checked last. */
let chosen: { bundle: Folder | File; name: string } | undefined;
let worker: Worker | undefined;

/** Stops any check, and takes away a verdict that is no longer about what is shown. */
function reset(): void {
  worker?.terminate();
  worker = undefined;
  byId("running").hidden = true;
  output.replaceChildren();
}

/** The progress and the result are shown in the section that they are about. */
function prepare(section: "bundle" | "pair"): void {
  reset();
  byId(`${section}-section`).append(byId("running"), output);
}

function run(request: Request, bytes: number, then?: (report: Report) => void): void {
  prepare("bundle" in request ? "bundle" : "pair");
  const finish = (report: Report): void => {
    reset();
    output.append(
      "bundle" in report
        ? bundleView(report.bundle, chosen!.name)
        : resultView(report.result, report.printed),
    );
    output.querySelector(".result")!.scrollIntoView({ block: "nearest" });
    then?.(report);
  };
  progress.max = bytes || 1;
  progress.value = 0;
  byId("running").hidden = false;

  const own = (worker = new Worker(workerUrl));
  own.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
    if (worker !== own) return;
    if ("bytes" in data) progress.value = data.bytes;
    else finish(data);
  });
  own.addEventListener("error", ({ message }) => {
    if (worker === own) finish(failed(`the checker stopped: ${message}`));
  });
  own.postMessage(request);
}

const failed = (message: string): { result: CheckResult; printed: string[] } => ({
  result: { verdict: "error", failure: { message } },
  printed: [],
});

function start(): void {
  reset();
  chosen = undefined;
  if (!checkNumber.reportValidity()) return;
  const request = { query: query.file, proof: proof.file, check: checkNumber.valueAsNumber || undefined };
  run(request, request.query.size + request.proof.size, (report) => {
    const { file, line } = ("result" in report && report.result.failure) || {};
    if (line && request.query.name !== request.proof.name)
      (file === request.query.name ? query : proof).reveal(line);
  });
}

function startBundle(bundle: Folder | File, name: string): void {
  chosen = { bundle, name };
  const files = bundle instanceof File ? [bundle] : [...bundle.values()];
  run(
    { bundle, claimed: claimed.checked },
    files.reduce((sum, { size }) => sum + size, 0),
  );
}

function tryExample(proofText: string): void {
  query.write(EXAMPLE.query);
  proof.write(proofText);
  checkNumber.value = "";
  start();
}

/** A folder or a zip is a bundle. Another file goes where its name says, or else where it was dropped. */
function drop(event: DragEvent): void {
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length === 0) return;
  event.preventDefault();
  const entry = event.dataTransfer!.items[0].webkitGetAsEntry();
  if (entry?.isDirectory) {
    prepare("bundle");
    return void droppedFolder(entry as FileSystemDirectoryEntry).then(
      (folder) => startBundle(folder, entry.name),
      () => output.append(resultView(failed("the folder cannot be read: use Choose a folder").result, [])),
    );
  }
  if (/\.zip$/i.test(files[0].name)) return startBundle(files[0], files[0].name);
  const target = proof.element.contains(event.target as Node) ? proof : query;
  const isQuery = (file: File): boolean => /\.smt2(\.gz)?$/i.test(file.name);
  for (const file of files) {
    const isProof = /\.pf(\.gz)?$/i.test(file.name) || files.some(isQuery);
    void (isQuery(file) ? query : isProof ? proof : target).choose(file);
  }
}

byId("check").addEventListener("click", start);
byId("cancel").addEventListener("click", reset);
byId("example").addEventListener("click", () => tryExample(EXAMPLE.proof));
byId("mistake").addEventListener("click", () => tryExample(EXAMPLE.mistake));
byId("bundle").addEventListener("click", () => folderPicker.click());
folderPicker.addEventListener("change", () => {
  const { files } = folderPicker;
  if (files?.length) startBundle(chosenFolder(files), files[0].webkitRelativePath.split("/")[0]);
  folderPicker.value = "";
});
byId("choose-zip").addEventListener("click", () => zipPicker.click());
zipPicker.addEventListener("change", () => {
  const [file] = zipPicker.files ?? [];
  if (file) startBundle(file, file.name);
  zipPicker.value = "";
});
claimed.addEventListener("change", () => chosen && startBundle(chosen.bundle, chosen.name));
checkNumber.addEventListener("input", reset);
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", drop);
