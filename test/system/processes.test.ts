import { expect, it } from "vitest";
import { run } from "../../src/system/processes.js";

const sh = (script, options?) => run("sh", ["-c", script], { input: "", maxBytes: 1000, ...options });

it("gives a program its input, and tells how it ended", async () => {
  const exit = await sh("cat; echo no >&2; exit 3", { input: "\xe9" });
  expect(exit).toEqual({ output: "\xe9", errors: "no\n", status: 3, signal: null, limit: undefined });
});

// The output closes only once the grandchild has gone too.
it.each([
  ["seconds", "sleep 1000; true", { seconds: 0.05 }],
  ["maxBytes", "yes; true", {}],
])("ends a program and its children at the limit on %s", async (limit, script, options) => {
  expect(await sh(script, options)).toMatchObject({ limit, signal: "SIGKILL" });
});

it("throws the reason for an abort, or for not starting", async () => {
  await expect(sh("sleep 1000", { signal: AbortSignal.timeout(20) })).rejects.toMatchObject({
    name: "TimeoutError",
  });
  await expect(run("./absent", [], { input: "", maxBytes: 1 })).rejects.toMatchObject({ isMissing: true });
});
