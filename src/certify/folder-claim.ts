// Keeps a second writer out of a folder, on this machine or another.
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import type * as Os from "node:os";
import { join } from "node:path";
import { codeOf } from "../input/descriptors.js";
import { InputError } from "../input/error.js";
import { late } from "../input/late.js";
import { writing } from "./atomic-file.js";

const CLAIM = /^\.writer-(\d+)-(.*)$/;

/**
 * Returns the path of a file that says who writes here, which the caller removes when it has done. Each writer leaves
 * its claim before it looks for others, so that of two at once at least one sees the other.
 */
export function claimFolder(folder: string, advice: string): string {
  const here = encodeURIComponent(late<typeof Os>("node:os").hostname());
  const claim = `.writer-${process.pid}-${here}`;
  return writing(folder, () => {
    writeFileSync(join(folder, claim), "");
    for (const other of readdirSync(folder).filter((file) => file !== claim && CLAIM.test(file))) {
      const [, pid, host] = CLAIM.exec(other)!;
      const isStale = host === here && !isRunning(Number(pid));
      rmSync(join(folder, isStale ? other : claim), { force: true });
      if (isStale) continue;
      const writer = `process ${pid}${host === here ? "" : ` on ${host}`}`;
      throw new InputError(
        folder,
        `${writer} is writing to this folder: ${advice}; if it has ended, remove ${other}`,
      );
    }
    return join(folder, claim);
  });
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}
