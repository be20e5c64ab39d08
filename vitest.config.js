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

/** The files of `npm run test:quick`: some of every floor, for about 40 s of CPU time in all. */
const QUICK_FILES = [
  "micro/{fold,limits,module,plain,rules}",
  "checker/{ambiguities,cases,commands,datatypes,dialects,families,queries,rule-files,transcript}",
  "rules/*",
  "released/stored-files",
  "input/{commands,decode,ledger,rules}",
  "{system,terms,explain,report}/*",
  "solver/{equality/*,model/*,proof/node,*/invariants}",
  "solver/{arithmetic/rational,datatypes/solving,quantifiers/solving}",
  "import/{cvc5-formats,steps}",
  "export/{plain/compare,slice,statements}",
  "certify/{bundle/names,bundle/verdict,conversation,files,z3/*}",
  "profile/diagnosis",
  "{cli/batch,cli/compile-cache,library/packet-filter,page/files}",
];

/** These files share their modules, which saves loading the solver for each. */
const quick = {
  ...all,
  include: QUICK_FILES.map((pattern) => `test/${pattern}.test.ts`),
  isolate: false,
  env: { ...all.env, TEST_TOOLS: "none" },
};

export default defineConfig(({ mode }) => ({ plugins: [grammars], test: mode === "quick" ? quick : all }));
