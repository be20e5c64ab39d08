// Holds our reading of generated scripts to z3's and cvc5's.
import { spawnSync } from "node:child_process";
import { checkText } from "../support/checking.js";
import { Reading, script } from "./scripts.js";

const MARK = "next script";

/**
 * `isRead` says whether a solver's answer is about the script, given its errors. z3 goes on after any error, and only an
 * assertion that it leaves out excuses it. cvc5 stops at its first.
 */
const SOLVERS = {
  z3: {
    args: ["-in", "-t:50"],
    batch: 200,
    milliseconds: 10_000,
    gets: () => true,
    isRead: (output, lines) =>
      [...output.matchAll(/^\(error "line (\d+)/gm)].every(
        ([, line]) => !lines[line - 1]?.startsWith("(assert"),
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

const linesOf = ({ preamble, body }) => [
  ...preamble,
  ...body.filter((line) => line !== "(exit)"),
  "(check-sat)",
];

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

/** The solver's side of the reader wrote the script. This is the checker's. */
function isTaken(one) {
  return checkText([...one.preamble, ...one.body, "(check-sat)"].join("\n"), "").word !== "error";
}

/**
 * Tries `count` scripts from number `first` on. Gives how many had each outcome, and the faults: scripts to which a
 * solver, run on that script alone, gives the other answer.
 */
export function compareReadings(first, count) {
  const result = { outcomes: {}, faults: [] };
  const tally = (outcome) => (result.outcomes[outcome] = (result.outcomes[outcome] ?? 0) + 1);
  const [groups, reading] = [new Map(), new Reading()];
  for (let number = first; number < first + count; number++) {
    const one = script(number, reading);
    tally(one.answer ?? "refused");
    const key = one.isContained ? one.preamble.join() : number;
    if (one.answer)
      groups
        .set(key, groups.get(key) ?? [])
        .get(key)
        .push(one);
  }
  for (const group of groups.values()) {
    for (const [solver, { gets }] of Object.entries(SOLVERS)) {
      const scripts = group.filter(gets);
      if (scripts.length === 0) continue;
      const answers = scripts[0].isContained
        ? answersTogether(solver, scripts)
        : [answerAlone(solver, scripts[0])];
      scripts.forEach((one, i) => {
        const answer =
          answers[i] === undefined || answers[i] === one.answer ? answers[i] : answerAlone(solver, one);
        tally(
          `${solver} ${answer === undefined ? "does not read" : answer === one.answer ? "agrees" : "differs"}`,
        );
        if (answer && answer !== one.answer)
          result.faults.push({
            number: one.number,
            solver,
            answer,
            script: linesOf(one).join("\n"),
            isTaken: isTaken(one),
          });
      });
    }
  }
  return result;
}
