import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { type BundleFiles, TRANSCRIPT_FILE } from "./bundle.js";
import { codeOf } from "./descriptors.js";
import { openDigested } from "./digest.js";
import { accessing, openInput } from "./files.js";
import { zipAt } from "./zip/file.js";

export const isZip = (bundle: string): boolean => existsSync(bundle) && statSync(bundle).isFile();

/** A bundle on disk, as a folder or a zip. With `digests`, its transcripts can give theirs. */
export const bundleAt = (path: string, digests = false): BundleFiles =>
  (isZip(path) ? zipAt : folderAt)(path, digests);

const folderAt = (folder: string, digests: boolean): BundleFiles => ({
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
