// Short runs of an installed package on other versions of Node, against the version that built it, which runs this.
// usage: node bench/node-versions.js [--rounds N] OTHER_NODE ...   (after npm run build)
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { compare, folder, inProject, preciseUsage, report, run } from "./timing.js";

const TARGET = 1.15;
const options = { rounds: { type: "string", default: "21" } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const nodes = [process.execPath, ...positionals];
const versions = nodes.map((node) => run([node, "--version"]).stdout.trim());

run(["npm", "pack", "--ignore-scripts", "--pack-destination", folder, inProject("")]);
const tarball = join(folder, readdirSync(folder)[0]);
writeFileSync(join(folder, "package.json"), "{}");
run(["npm", "install", "--prefer-offline", "--no-audit", "--prefix", folder, tarball]);
process.env.XDG_CACHE_HOME = join(folder, "cache");

const installed = (path) => join(folder, "node_modules/check-proof", path);
const [findProof, certifiedZ3, checkProof] = ["find-proof.js", "certified-z3.js", "check-proof.cjs"].map(
  (name) => installed(`bin/${name}`),
);
/** The warm-up sees none of these. */
const pair = (name) =>
  [".smt2", ".pf"].map((ending) => inProject(`test/released/second/pairs/${name}${ending}`));
const triggers = ["frame-chaining.smt2", "frame-chaining.pf"].map((name) => installed(`proofs/${name}`));

const RUNS = {
  "an empty program": ["-e", "0"],
  "find-proof, triggers": [findProof, triggers[0], "--proof", join(folder, "found.pf")],
  "find-proof, integers": [findProof, pair("arithmetic-integers")[0]],
  "find-proof, bit-vectors": [findProof, pair("bit-vectors-1")[0]],
  "certified-z3, triggers": [certifiedZ3, triggers[0]],
  "certified-z3, datatypes": [certifiedZ3, pair("nested-and-mutual-datatypes")[0]],
  "check-proof, full checker": [checkProof, "--checker=full", ...triggers],
  "check-proof, as it chooses": [checkProof, ...pair("arrays")],
};

console.log(`| CPU time over ${versions[0]} | Ratio | Target | Milliseconds |\n|---|---|---|---|`);
for (const [name, args] of Object.entries(RUNS)) {
  const commands = nodes.map((node) => [node, ...args]);
  // The first run of a command fills the cache.
  for (const command of commands) run(command);
  const [own, ...others] = compare(Number(values.rounds), commands, preciseUsage).map(
    ({ cpu }) => 1000 * cpu,
  );
  for (const [i, other] of others.entries())
    report(`${name}, ${versions[i + 1]}`, other / own, TARGET, `${Math.round(other)} and ${Math.round(own)}`);
}
