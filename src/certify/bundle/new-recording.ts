import { appendFileSync, existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { CONVERSATIONS, FORMAT, FORMAT_FILE, requireFormat, ROLL_FILE } from "../../input/bundle.js";
import { bundleAt } from "../../input/bundle-folder.js";
import { Recording } from "../../input/recording.js";
import { makeFolder } from "../../system/folders.js";
import { replaceFile, writing } from "../atomic-file.js";

/** Makes an empty bundle, unless there is one. */
export function makeBundle(bundle: string): void {
  writing(bundle, () => {
    makeFolder(join(bundle, CONVERSATIONS));
    if (existsSync(join(bundle, FORMAT_FILE))) return;
    appendFileSync(join(bundle, ROLL_FILE), "");
    replaceFile(join(bundle, FORMAT_FILE), (sink) => sink(`${JSON.stringify(FORMAT)}\n`));
  });
  requireFormat(bundleAt(bundle));
}

/** A new conversation in a bundle, which is made if it is not there. One that has no check leaves no trace. */
export function newRecording(bundle: string, id = newId()): Recording {
  makeBundle(bundle);
  return new Recording(resolve(bundle, CONVERSATIONS, id));
}

function newId(): string {
  const time = new Date().toISOString().replace(/[-:.]/g, "");
  return `${time}-${Math.random().toString(36).slice(2, 10)}`;
}
