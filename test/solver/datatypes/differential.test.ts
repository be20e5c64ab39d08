import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { lacks } from "../../support/needs.js";
import { IS_LONG_RUN, seeds } from "../../support/random.js";
import { solveText } from "../../support/solving.js";
import { randomQuery, THEORIES } from "./queries.js";

const WORK = 100_000;

/** The limits count work, so that a slow machine asks the same questions. */
const COMMANDS = {
  z3: ["-in", "rlimit=300000"],
  cvc5: [
    "--incremental",
    "--lang=smt2",
    "--force-logic=ALL",
    "--dt-nested-rec",
    "--check-models",
    "--rlimit-per=100000",
  ],
};

/** The solver's answer after each assertion. */
function answersOf(solver, theory, { declarations, assertions }) {
  const { theirs = (text) => text, theirPrelude = "" } = theory;
  const input = `${theirs(declarations)} ${theirPrelude} ${theirs(assertions.map((one) => `${one}(check-sat)\n`).join(""))}`;
  const { stdout, stderr } = spawnSync(solver, COMMANDS[solver], { input, encoding: "utf8", timeout: 5000 });
  const complaint = stdout.match(/^\(error(?!.*(canceled|resource)).*/m);
  if (complaint) throw new Error(`${solver} says: ${complaint[0]}\n${input}`);
  const answers = stdout.includes("(error") ? [] : (stdout.match(/^(sat|unsat|unknown)$/gm) ?? []);
  // cvc5 1.0.3 can give a wrong sat on datatypes, and then its own check of the model complains.
  return stderr.includes("checkModel") ? answers.map((one) => (one === "sat" ? "unknown" : one)) : answers;
}

const cases = Object.entries(THEORIES).flatMap(([name, theory]) =>
  (theory.solvers ?? ["z3", "cvc5"]).map((solver) => [name, solver, theory]),
);

describe.skipIf(lacks("z3") || lacks("cvc5"))(
  "just before and just after a random query turns unsatisfiable",
  () => {
    it.each(cases)(
      "%s get the answer of %s, and a proof that checks",
      { timeout: 0 },
      (name, solver, theory) => {
        const counts = { sat: 0, unsat: 0, unknown: 0 };
        const all = seeds(6);
        for (const seed of solver === "z3" ? all.slice(0, all.length / 2) : all.slice(all.length / 2)) {
          const query = randomQuery(theory, seed);
          const theirs = answersOf(solver, theory, query);
          const border = theirs.includes("unsat") ? theirs.indexOf("unsat") + 1 : query.assertions.length;
          for (const length of [border - 1, border]) {
            const text = `${query.declarations}\n${query.assertions.slice(0, length).join("\n")}`;
            // Every other query goes the ways of a datatype with many constructors.
            const heuristics = seed % 2 === 0 ? {} : { "datatypes.eagerTesters": 1 };
            const {
              answer,
              reason,
              verdict = "valid",
              message,
            } = solveText(text, { workLimit: WORK, heuristics });
            const context = `seed ${seed}: ${message ?? reason}\n${text}`;
            expect(verdict, context).toBe("valid");
            const isExcused = answer === "unknown" && (theory.incomplete || !reason.startsWith("incomplete"));
            if (!isExcused && answer !== theirs[length - 1]) {
              // After other checks z3 4.8.12 can miss a cycle, so it is asked again, about this query alone.
              const whole = query.assertions.slice(0, length).join("");
              const [again] = answersOf(solver, theory, { ...query, assertions: [whole] });
              if (again === "unsat" || (again === "sat" && !theory.missesCycles))
                expect(answer, context).toBe(again);
            }
            counts[answer]++;
          }
        }
        if (IS_LONG_RUN) console.log(name, counts);
        expect(counts.sat + counts.unsat).toBeGreaterThan(counts.unknown);
      },
    );
  },
);
