import { rmSync } from "node:fs";
import { join } from "node:path";
import type * as Zlib from "node:zlib";
import { late } from "../../input/late.js";
import { replaceFile, writing } from "../atomic-file.js";
import type { WriteProof } from "../route/prover.js";

/** A smaller proof stays plain text, which is checked faster. */
const MAX_PLAIN_BYTES = 1 << 20;

/** Writes `N.pf` or `N.pf.gz` in a conversation's folder. With `replaces`, whichever is there already goes. */
export function storeProof(folder: string, check: number, write: WriteProof, replaces = false): void {
  const pieces: Buffer[] = [];
  const isLarge = write((piece) => pieces.push(Buffer.from(piece, "latin1"))) > MAX_PLAIN_BYTES;
  const [plain, zipped] = [".pf", ".pf.gz"].map((ending) => join(folder, check + ending));
  const [path, other] = isLarge ? [zipped, plain] : [plain, zipped];
  let bytes = Buffer.concat(pieces);
  if (isLarge) bytes = late<typeof Zlib>("node:zlib").gzipSync(bytes, { level: 3 });
  writing(path, () => {
    replaceFile(path, (sink) => sink(bytes.toString("latin1")));
    if (replaces) rmSync(other, { force: true });
  });
}
