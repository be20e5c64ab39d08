// What --slice and --plain share: a pair of files that is made from another.
import { statSync } from "node:fs";
import { writeWhole, writing } from "../../certify/atomic-file.js";
import type { Source } from "../../checker/check.js";
import { joinLines } from "../../explain/format.js";
import { InputError } from "../../input/error.js";
import { openInput } from "../../input/files.js";
import { tell } from "../../input/descriptors.js";
import type { Paths } from "../../input/command/job.js";

type Texts = Record<"query" | "proof", readonly string[]>;

/** Saves what `derive` gives as `stem`.smt2 and `stem`.pf, or throws `clash` if one of those is an input. */
export function derivePair(
  pair: Paths,
  stem: string,
  clash: string,
  derive: (query: Source, proof: Source) => Texts | undefined,
): void {
  const paths = { query: `${stem}.smt2`, proof: `${stem}.pf` };
  const [query, proof] = [openInput(pair.query), openInput(pair.proof)];
  try {
    const inputs = [pair.query, pair.proof].map(identity);
    const taken = Object.values(paths).find((path) => inputs.includes(writing(path, () => identity(path))));
    if (taken) throw new InputError(taken, clash);
    const texts = derive(query, proof);
    if (!texts) return;
    const save = (part: keyof Texts, meanwhile?: () => void): void =>
      writeWhole(paths[part], (sink) => {
        for (const piece of texts[part]) sink(piece);
        meanwhile?.();
      });
    // Neither takes its place before both are whole.
    save("query", () => save("proof"));
    tell(joinLines([`wrote ${paths.query} and ${paths.proof}`]));
  } finally {
    query.close();
    proof.close();
  }
}

function identity(path: string): string | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats && `${stats.dev} ${stats.ino}`;
}
