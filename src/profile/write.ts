import { readFileSync } from "node:fs";
import { packageFile } from "../input/files.js";
import { unicodeEscape } from "../input/text.js";
import type { Profile } from "./profile.js";

/** ASCII with no `<`, so that it is safe inside a script element, and the same in every encoding. */
export const profileJson = (profile: Profile): string =>
  JSON.stringify(profile).replace(/[^ -;=-~]/g, unicodeEscape);

/** The page's bytes, one to a character. */
export const profilePage = (json: string): string =>
  readFileSync(packageFile("dist/profile.html"), "latin1").replace('"PROFILE"', () => json);
