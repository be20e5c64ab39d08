// check-proof --report and --junit.
import { readFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { writeWhole, writing } from "../../certify/atomic-file.js";
import type { Options } from "../../input/command/options.js";
import { packageFile } from "../../input/files.js";
import { htmlOf } from "../../report/html.js";
import { junitOf } from "../../report/junit.js";
import type { BundleResult } from "../../results/bundle.js";
import type { CheckResult } from "../../results/check.js";
import { makeFolder } from "../../system/folders.js";

/** Also for a bundle that could not be opened, so that no earlier run's report stays in place. */
export function writeReports(result: BundleResult | CheckResult, { bundle, report, junit }: Options): void {
  const name = basename(resolve(bundle!));
  if (junit !== undefined) save(junit, junitOf(result, name));
  if (report !== undefined)
    save(report, htmlOf(result, name, readFileSync(packageFile("dist/report.html"), "utf8")));
}

function save(path: string, text: string): void {
  writing(path, () => makeFolder(dirname(path)));
  writeWhole(path, (sink) => sink(Buffer.from(text).toString("latin1")));
}
