import { appendFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import type * as ZipJs from "@zip.js/zip.js";
import { late } from "../../input/late.js";
import { pathOf, readerOf } from "../../input/zip/directory.js";
import { archiveAt } from "../../input/zip/file.js";
import { temporaryFor, writing } from "../atomic-file.js";

/**
 * Gives these entries of a zip new contents, or removes them. All the others are copied as they are, and the new zip
 * takes the place of the old one once it is whole.
 */
export async function updateZip(
  path: string,
  changes: ReadonlyMap<string, Uint8Array | undefined>,
): Promise<void> {
  const { Uint8ArrayReader, ZipWriter } = late<typeof ZipJs>("@zip.js/zip.js");
  const target = realpathSync(path);
  const draft = temporaryFor(target);
  const write = (chunk: Uint8Array): void => writing(path, () => appendFileSync(draft, chunk));
  try {
    writing(path, () => writeFileSync(draft, "", { mode: statSync(target).mode }));
    const writer = new ZipWriter(new WritableStream({ write }), { useWebWorkers: false });
    await writer.appendZip(readerOf(archiveAt(path)), { filter: (entry) => !changes.has(pathOf(entry)) });
    for (const [name, contents] of changes)
      if (contents) await writer.add(name, new Uint8ArrayReader(contents));
    await writer.close();
    writing(path, () => renameSync(draft, target));
  } finally {
    rmSync(draft, { force: true });
  }
}
