import { readdirSync, readFileSync } from "node:fs";

/** The notice that must go with a package's code. */
export function licenseOf(name) {
  const file = readdirSync(`node_modules/${name}`).find((each) => /^licen[sc]e/i.test(each));
  return `This file includes ${name}.\n\n${readFileSync(`node_modules/${name}/${file}`, "utf8")}`;
}
