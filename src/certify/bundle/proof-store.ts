import { rmSync } from "node:fs";
import { join } from "node:path";
import type * as Zlib from "node:zlib";
import type { WriteProof } from "../../import/outcome.js";
import { late } from "../../input/late.js";
import { replaceFile, writing } from "../atomic-file.js";

/** A smaller proof stays plain text, which is checked faster. */
const MAX_PLAIN_BYTES = 1 << 20;

/** Writes `N.pf` or `N.pf.gz` in a conversation's folder, in place of whichever is there. */
export function storeProof(folder: string, check: number, write: WriteProof): void {
  const pieces: Buffer[] = [];
  const isLarge = write((piece) => pieces.push(Buffer.from(piece, "latin1"))) > MAX_PLAIN_BYTES;
  const [plain, zipped] = [".pf", ".pf.gz"].map((ending) => join(folder, check + ending));
  const [path, other] = isLarge ? [zipped, plain] : [plain, zipped];
  let bytes = Buffer.concat(pieces);
  if (isLarge) bytes = late<typeof Zlib>("node:zlib").gzipSync(bytes, { level: 3 });
  replaceFile(path, (sink) => sink(bytes.toString("latin1")));
  writing(other, () => rmSync(other, { force: true }));
}
