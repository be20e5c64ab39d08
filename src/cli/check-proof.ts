import { Check } from "../checker/check.js";
import { writeAll } from "../input/descriptors.js";
import { openInput } from "../input/files.js";
import { openRules } from "../input/rules.js";
import { fromBytes } from "../input/text.js";
import { Printer } from "../smtlib/printer.js";

const EXIT_CODES = { valid: 0, invalid: 1, error: 2, incomplete: 3, limit: 4 };

async function check([query, proof, rules]: string[]): Promise<keyof typeof EXIT_CODES> {
  const { loaded } = openRules(rules);
  if ("refusal" in loaded) {
    const { describeError } = await import("../explain/explain.js");
    writeAll(2, describeError(loaded.refusal, { kind: "rules", scope: loaded.scope }));
    return "error";
  }
  const run = new Check(loaded, openInput(query), openInput(proof), {
    print: (value, scope) => writeAll(2, `${fromBytes(new Printer(scope).term(value, { limit: 10_000 }))}\n`),
  });
  const verdict = run.verdict();
  if ("refusal" in verdict) {
    const { describeError } = await import("../explain/explain.js");
    writeAll(
      2,
      describeError(verdict.refusal, {
        kind: run.proof ? "proof" : "query",
        scope: run.scope,
        rules: loaded,
      }),
    );
  }
  return verdict.word;
}

process.exitCode = EXIT_CODES.error;
void check(process.argv.slice(2))
  .catch((error: Error) => (writeAll(2, `${error.message}\n`), "error" as const))
  .then((word) => {
    writeAll(1, `${word}\n`);
    process.exitCode = EXIT_CODES[word];
  });
