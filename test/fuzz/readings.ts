// Holds our reading of generated scripts to z3's and cvc5's.
import { spawnSync } from "node:child_process";
import { checkersAnswer, Reading } from "./answers.js";
import { script } from "./scripts.js";

const MARK = "next script";

/**
 * `isRead` says whether a solver's answer is about the script, given its errors. z3 goes on after any error, and only an
 * assertion or a function's definition that it leaves out excuses it. cvc5 stops at its first.
 */
const SOLVERS = {
  z3: {
    args: ["-in", "-t:50"],
    batch: 200,
    milliseconds: 10_000,
    gets: () => true,
    isRead: (output, lines) =>
      [...output.matchAll(/^\(error "line (\d+)/gm)].every(
        ([, line]) => !/^\((assert|define-fun)/.test(lines[line - 1]),
      ),
  },
  cvc5: {
    args: ["--lang=smt2", "--quiet", "--incremental", "--tlimit-per=50"],
    batch: 20,
    milliseconds: 1000,
    gets: ({ isStandard }) => isStandard,
    isRead: (output) => !/error/i.test(output),
  },
};

function outputOf(solver, lines) {
  const input = `${lines.join("\n")}\n`;
  const options = { input, encoding: "latin1", maxBuffer: 1 << 28, timeout: SOLVERS[solver].milliseconds };
  return spawnSync(solver, SOLVERS[solver].args, options).stdout;
}

const answerIn = (solver, output, lines) =>
  SOLVERS[solver].isRead(output, lines) ? /^(un)?sat$/m.exec(output)?.[0] : undefined;

const linesOf = ({ preamble, body }) => [...preamble, ...body, "(check-sat)"];

const answerAlone = (solver, one) => answerIn(solver, outputOf(solver, linesOf(one)), linesOf(one));

/** For scripts with one preamble, each in a level of its own. A solver that stops is started again after that script. */
function answersTogether(solver, scripts) {
  const answers = [];
  while (answers.length < scripts.length) {
    const rest = scripts.slice(answers.length, answers.length + SOLVERS[solver].batch);
    const framed = ({ body, depth }) => [
      "(push 1)",
      ...body,
      "(check-sat)",
      `(pop ${depth + 1})`,
      `(echo "${MARK}")`,
    ];
    const lines = [...rest[0].preamble, ...rest.flatMap(framed)];
    const outputs = outputOf(solver, lines).split(MARK).slice(0, rest.length);
    answers.push(...outputs.map((output) => answerIn(solver, output, lines)));
  }
  return answers;
}

/** What `solver` says of each script that it gets. An answer that is not ours is asked for again, of that script alone. */
function* answersOf(solver, group) {
  const scripts = group.filter(SOLVERS[solver].gets);
  const shared = scripts[0]?.isContained && answersTogether(solver, scripts);
  for (const [i, one] of scripts.entries())
    yield [one, shared && [undefined, one.answer].includes(shared[i]) ? shared[i] : answerAlone(solver, one)];
}

/**
 * Tries `count` scripts from number `first` on. Gives how many had each outcome, and the faults: scripts to which z3,
 * cvc5 or the checker's reader gives another answer than the reader that saw each command as it was written.
 */
export function compareReadings(first, count) {
  const [outcomes, faults] = [{}, []];
  const tally = (outcome) => (outcomes[outcome] = (outcomes[outcome] ?? 0) + 1);
  const compare = (one, reader, answer) => {
    tally(`${reader} ${answer === one.answer ? "agrees" : "differs"}`);
    if (answer !== one.answer)
      faults.push({ number: one.number, reader, answer, script: linesOf(one).join("\n") });
  };

  const [groups, reading] = [new Map(), new Reading()];
  for (let number = first; number < first + count; number++) {
    const one = script(number, reading);
    tally(one.answer ?? "undecided");
    compare(one, "checker", checkersAnswer(linesOf(one).join("\n")));
    if (one.answer !== "sat" && one.answer !== "unsat") continue;
    const key = one.isContained ? one.preamble.join() : number;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(one);
  }
  for (const solver of Object.keys(SOLVERS)) {
    for (const [one, answer] of [...groups.values()].flatMap((group) => [...answersOf(solver, group)])) {
      if (answer === undefined) tally(`${solver} does not read`);
      else compare(one, solver, answer);
    }
  }
  return { outcomes, faults };
}
