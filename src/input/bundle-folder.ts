import { readdirSync } from "node:fs";
import { join } from "node:path";
import { type BundleFiles, TRANSCRIPT_FILE } from "./bundle.js";
import { codeOf } from "./descriptors.js";
import { openDigested } from "./digest.js";
import { accessing, type Input, openInput } from "./files.js";

/** A bundle on disk. With `digests`, its transcripts can give theirs. */
export const bundleAt = (
  folder: string,
  digests = false,
): Pick<BundleFiles, "list"> & { open(path: string): Input } => ({
  open: (path) => (digests && path.endsWith(TRANSCRIPT_FILE) ? openDigested : openInput)(join(folder, path)),
  list: (path) =>
    accessing(join(folder, path), () => {
      try {
        return readdirSync(join(folder, path));
      } catch (error) {
        if (codeOf(error) === "ENOENT") return [];
        throw error;
      }
    }),
});
