// Node's own compile cache, for a version of Node that cannot take the program's bytecode.
"use strict";
const { lstatSync, mkdirSync, statSync, writeFileSync } = require("node:fs");
const Module = require("node:module");
const { isAbsolute, join } = require("node:path");

/** After so long, a warm-up that never finished is tried again. */
const RETRY_MILLISECONDS = 600_000;

/** Only what Node compiles as a module goes through its cache. */
function compileAsModule({ filename, source }) {
  const holder = new Module(filename);
  holder._compile(`module.exports=${source}`, filename);
  return holder.exports;
}

/** Whether a folder is this user's, with none of these permissions. Windows keeps a user's folders private. */
function isOwn(folder, forbidden) {
  const { uid, mode } = lstatSync(folder);
  return !process.getuid || (uid === process.getuid() && (mode & forbidden) === 0);
}

/** Turns the cache on, and gives its folder for this Node and these flags. Nothing, if another user could write there. */
function enabledCache() {
  const { NODE_COMPILE_CACHE, XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const root =
    NODE_COMPILE_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || join(HOME, ".cache"), "check-proof");
  if (!NODE_COMPILE_CACHE && !isAbsolute(root)) return undefined;
  if (!statSync(root, { throwIfNoEntry: false })) mkdirSync(root, { recursive: true, mode: 0o700 });
  if (!isOwn(root, NODE_COMPILE_CACHE ? 0o022 : 0o077)) return undefined;
  Module.enableCompileCache(root);
  const folder = Module.getCompileCacheDir();
  return !NODE_COMPILE_CACHE || isOwn(folder, 0o022) ? folder : undefined;
}

/**
 * The program, if a warm-up has filled the cache. Left to itself, Node would save no function that is compiled on
 * its first call, which is nearly all of them. So the first run goes without, and starts the warm-up as it ends.
 */
function fromCache(name, parts) {
  // The warm-up would not have the options of Node's command line, and bytecode is saved for one set of flags.
  if (!Module.enableCompileCache || process.env.NODE_DISABLE_COMPILE_CACHE || process.execArgv.length > 0)
    return undefined;
  try {
    const folder = enabledCache();
    if (!folder) return undefined;
    const { ino, ctimeMs } = statSync(parts.filename);
    const marker = join(folder, `${name}-${ino}-${ctimeMs}`);
    if (statSync(marker, { throwIfNoEntry: false })?.size > 0) return compileAsModule(parts);
    process.on("exit", () => warmUp(name, marker));
  } catch {
    // There is no home folder, or it cannot be written.
  }
  return undefined;
}

/** The marker is empty while the warm-up runs, so that no other process starts one. */
function warmUp(name, marker) {
  try {
    const earlier = statSync(marker, { throwIfNoEntry: false });
    if (earlier && (earlier.size > 0 || Date.now() < earlier.mtimeMs + RETRY_MILLISECONDS)) return;
    writeFileSync(marker, "", { flag: earlier ? "w" : "wx" });
    const args = [join(__dirname, "warm-up.cjs"), name, marker];
    const env = { ...process.env, NODE_COMPILE_CACHE: undefined };
    require("node:child_process").spawnSync(process.execPath, args, {
      env,
      stdio: "ignore",
      timeout: 60_000,
    });
  } catch {
    // Another process was first.
  }
}

module.exports = { compileAsModule, fromCache };
