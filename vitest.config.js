import { defineConfig } from "vitest/config";

/** As in the build, a grammar is imported as its text. */
const grammars = {
  name: "grammars",
  transform: (text, id) => (id.endsWith(".ohm") ? `export default ${JSON.stringify(text)};` : undefined),
};

/** A long run has as much time for each of its rounds. */
const timeout = Math.min(120_000 * Number(process.env.ROUNDS ?? 1), 2 ** 31 - 1);

const all = {
  include: ["test/**/*.test.ts"],
  testTimeout: timeout,
  hookTimeout: timeout,
  maxWorkers: "100%",
  env: { FIND_PROOF_DEBUG: "invariants" },
};

/** For `npm run test:quick`. Its files share their modules, which saves loading the solver for each. */
const quick = { ...all, isolate: false, env: { ...all.env, TEST_TOOLS: "none" } };

export default defineConfig(({ mode }) => ({ plugins: [grammars], test: mode === "quick" ? quick : all }));
