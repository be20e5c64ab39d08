// Mutants for the solver. Unlike those for the readers, most stay well-formed.
import { Refusal } from "../../src/checker/kernel/refusal.js";
import { Deadline, Timeout } from "../../src/solver/deadline.js";
import { listHeuristics, setHeuristics } from "../../src/solver/heuristics.js";
import { MATCHER_NAMES } from "../../src/solver/matching/matcher.js";
import { seeded } from "../support/random.js";
import { solveText } from "../support/solving.js";
import { commandsIn, endOf, tokensOf } from "./mutate.js";

/** Operators of one signature. */
const KINDRED = [
  "and or => xor",
  "+ - *",
  "div mod",
  "< <= > >=",
  "= distinct",
  "forall exists",
  "true false",
  "bvadd bvsub bvmul bvand bvor bvxor bvshl bvlshr bvashr bvudiv bvurem bvsdiv bvsrem bvsmod",
  "bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge",
  "bvnot bvneg",
  "zero_extend sign_extend",
].map((words) => words.split(" "));

const NUMERALS = ["0", "1", "2", "3", "7", "256", `${2n ** 31n}`, `${2n ** 53n + 1n}`, `${2n ** 64n}`];

const LEAST_VALUES = [...listHeuristics().matchAll(/^(\S+)=\S+ \((\S+) to/gm)].map(([, name, least]) => [
  name,
  Number(least),
]);

/** A search that takes this long, for a limit of a fraction of a second, does work that it does not count. */
const OVERRUN_MILLISECONDS = 20_000;
const SHRINKING_MILLISECONDS = 20_000;

const commandsOf = (query) => commandsIn(tokensOf(query).filter((token) => token[0] !== ";"));
const textOf = (commands) => commands.map((tokens) => tokens.join(" ")).join("\n");
const isAssertion = (tokens) => tokens[1] === "assert";

/** Where the arguments of the application at `from` start. */
function argumentsAt(tokens, from) {
  const starts = [];
  for (let at = endOf(tokens, from + 1); at < tokens.length && tokens[at] !== ")"; at = endOf(tokens, at))
    starts.push(at);
  return starts;
}

const termAt = (tokens, from) => tokens.slice(from, endOf(tokens, from));
const replaced = (tokens, from, term) => [
  ...tokens.slice(0, from),
  ...term,
  ...tokens.slice(endOf(tokens, from)),
];
const applicationsIn = (tokens) => [...tokens.keys()].filter((at) => at > 0 && tokens[at] === "(");

function anotherToken(token, { pick }) {
  if (/^\d+$/.test(token)) return pick([...NUMERALS, `${BigInt(token) + 1n}`]);
  if (/^\d+\.\d+$/.test(token)) return pick(["0.0", "1.0", "0.5", "1000000.001"]);
  if (/^#[bx]/.test(token)) return token.replace(/(?<=^#..*)./g, (digit) => pick([digit, "0", "1"]));
  const kindred = KINDRED.find((words) => words.includes(token));
  return kindred && pick(kindred);
}

/** Each takes the tokens of an assertion, and gives those of the commands that take its place. */
const EDITS = {
  drop: () => [],
  negate: (tokens) => replaced(tokens, 2, ["(", "not", ...termAt(tokens, 2), ")"]),
  changeToken(tokens, random) {
    const at = random.pick([...tokens.keys()].filter((i) => anotherToken(tokens[i], random)));
    return at === undefined ? tokens : tokens.with(at, anotherToken(tokens[at], random));
  },
  /** An argument gives way to one of another application of the same symbol, which mostly has its sort. */
  copyArgument(tokens, { pick }) {
    const applications = applicationsIn(tokens);
    const target = pick(applications);
    const source = pick(applications.filter((at) => tokens[at + 1] === tokens[target + 1]));
    const [to, from] = [target, source].map((at) => pick(argumentsAt(tokens, at)));
    return to && from ? replaced(tokens, to, termAt(tokens, from)) : tokens;
  },
  addTwin: (tokens, random) => [...tokens, ...EDITS.changeToken(EDITS.copyArgument(tokens, random), random)],
};

/** The query up to its first check, with a few edits, and the settings to solve it with. */
export function mutantOf(text, seed, workLimit) {
  const random = seeded(seed);
  const commands = commandsOf(text);
  const check = commands.findIndex(([, name]) => name?.startsWith("check-sat"));
  if (check >= 0) commands.length = check + 1;
  for (let edits = random.between(1, 4); edits > 0; edits--) {
    const at = random.pick([...commands.keys()].filter((i) => isAssertion(commands[i])));
    if (at === undefined) break;
    commands.splice(at, 1, ...commandsIn(random.pick(Object.values(EDITS))(commands[at], random)));
  }
  const mutant = { query: textOf(commands), workLimit };
  if (random.chance(0.5)) return mutant;
  const heuristics = Object.fromEntries(LEAST_VALUES.filter(() => random.chance(0.15)));
  return { ...mutant, matcher: random.pick(MATCHER_NAMES), heuristics };
}

/** The `outcome` is an answer, "refused" for an ill-formed query, or a fault, which comes with a `detail`. */
export function outcomeOf({ query, heuristics = {}, ...options }) {
  const overrun = { outcome: "the search outlasted its work", detail: "" };
  const deadline = new Deadline(performance.now() + OVERRUN_MILLISECONDS);
  setHeuristics(heuristics);
  try {
    const { answer, cause, verdict, message } = solveText(Buffer.from(query, "latin1"), {
      ...options,
      deadline,
    });
    if (answer === "unsat" && verdict !== "valid")
      return { outcome: "a rejected proof", detail: message ?? verdict };
    return cause === "timeout" ? overrun : { outcome: answer };
  } catch (error) {
    if (error instanceof Timeout) return overrun;
    if (error instanceof Refusal && error.facts.place) return { outcome: "refused" };
    return { outcome: error.message, detail: error.stack };
  } finally {
    setHeuristics({});
  }
}

/** The mutant with one heuristic or command fewer, or with an application cut down. */
function* smallerThan(mutant) {
  for (const name of Object.keys(mutant.heuristics ?? {})) {
    const { [name]: _, ...heuristics } = mutant.heuristics;
    yield { ...mutant, heuristics };
  }
  const commands = commandsOf(mutant.query);
  for (let at = commands.length - 1; at >= 0; at--)
    yield { ...mutant, query: textOf(commands.toSpliced(at, 1)) };
  for (const [at, tokens] of commands.entries()) {
    for (const from of isAssertion(tokens) ? applicationsIn(tokens) : []) {
      for (const argument of argumentsAt(tokens, from)) {
        for (const cut of [replaced(tokens, from, termAt(tokens, argument)), replaced(tokens, argument, [])])
          yield { ...mutant, query: textOf(commands.with(at, cut)) };
      }
    }
  }
}

/** A smaller mutant with the same outcome. After a success it goes on from the same place among the candidates. */
export function shrunk(mutant, outcome) {
  const end = performance.now() + SHRINKING_MILLISECONDS;
  for (let tried = 0, hasShrunk = false; performance.now() < end;) {
    let place = 0;
    let found;
    for (const smaller of smallerThan(mutant)) {
      if (place++ < tried) continue;
      if (outcomeOf(smaller).outcome === outcome) found = smaller;
      if (found || performance.now() > end) break;
    }
    if (!found && !hasShrunk) break;
    [mutant, tried, hasShrunk] = found ? [found, place - 1, true] : [mutant, 0, false];
  }
  return mutant;
}
