// find-proof --bundle and --reuse, where any of the bundles may be a zip.
import { withFolders } from "../../certify/bundle/unpacked.js";
import { reportFailure } from "../find/failure.js";
import { type BundleFlags, findBundle } from "./find-bundle.js";

export const findInAnyBundle = (flags: BundleFlags): Promise<number> =>
  withFolders([flags.bundle, ...(flags.reuse ?? [])], ([bundle, ...reuse]) =>
    findBundle({ ...flags, bundle, reuse }),
  ).catch(reportFailure);
