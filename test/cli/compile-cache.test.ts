// A package whose bytecode is from another version of Node.
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  symlinkSync,
} from "node:fs";
import Module from "node:module";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { scratch, tour } from "../support/command.js";
import { root } from "../support/needs.js";

const { folder, node, write } = scratch();

/** How many bytes of the program's bytecode Node took from its cache. */
function cachedBytes(args = [], env = {}) {
  const program = join(folder, "package/bin/check-proof.cjs");
  const { stdout, stderr } = node([program, "--checker=full", ...args, tour.queryPath, tour.proofPath], {
    env: { XDG_CACHE_HOME: join(folder, "cache"), NODE_DEBUG_NATIVE: "COMPILE_CACHE", ...env },
  });
  expect(stdout).toMatch(/\bvalid\b/);
  const isAccepted = /check-proof\.bin was accepted/.test(stderr);
  return isAccepted ? Number(/check-proof\.bin.*size=(\d+)/.exec(stderr)[1]) : 0;
}

describe.skipIf(!Module.enableCompileCache)("Node's compile cache", () => {
  beforeAll(() => {
    for (const part of ["bin", "rules", "proofs", "package.json", "dist"])
      cpSync(join(root, part), join(folder, "package", part), { recursive: true });
    symlinkSync(join(root, "node_modules"), join(folder, "package/node_modules"));
    const [source, image] = readFileSync(join(root, "dist/check-proof.bin"), "utf8").split("\0", 2);
    write("package/dist/check-proof.bin", `${source}\0${image}\0foreign bytecode`);
    expect(cachedBytes()).toBe(0);
  });

  test("has the functions that a check runs, from the second run on", () =>
    expect(cachedBytes()).toBeGreaterThan(200_000));

  test("has no part in a run that takes a digest", () => expect(cachedBytes(["--json"])).toBe(0));

  test("is not made if the user has turned it off", () => {
    const XDG_CACHE_HOME = join(folder, "unwanted");
    cachedBytes([], { XDG_CACHE_HOME, NODE_DISABLE_COMPILE_CACHE: "1" });
    expect(existsSync(XDG_CACHE_HOME)).toBe(false);
  });

  test("is done without where no folder can be made", () =>
    expect(cachedBytes([], { XDG_CACHE_HOME: write("file", "") })).toBe(0));

  test("may be where the user puts it, but is not read where others can write", () => {
    const moved = join(folder, "open/check-proof");
    mkdirSync(join(folder, "open"));
    renameSync(join(folder, "cache/check-proof"), moved);
    chmodSync(join(moved, readdirSync(moved)[0]), 0o755);
    expect(cachedBytes([], { NODE_COMPILE_CACHE: moved })).toBeGreaterThan(0);
    chmodSync(moved, 0o777);
    expect(cachedBytes([], { NODE_COMPILE_CACHE: moved })).toBe(0);
    expect(cachedBytes([], { XDG_CACHE_HOME: join(folder, "open") })).toBe(0);
  });
});
