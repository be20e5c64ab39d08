// The micro checker's whole interface. A host makes a new instance for each check, calls `begin` and then `finish`, and
// reads `verdict`. A refusal ends either call with a trap. docs/micro.md gives the details, and a path through the code.
import { setLimits } from "./store/budget";
import { require, setVerdict, Verdict } from "./store/verdict";
import { File } from "./reader/input";
import { startFile } from "./reader/lexer";
import { conclusion, runCommands } from "./reader/proof";
import { readQuery } from "./reader/query";
import { readRules } from "./reader/rules";
import { Dialect, setDialect } from "./reader/scope";

export { column, file, line } from "./reader/lexer";
export { verdict } from "./store/verdict";

/** A call that does not return leaves `Over`, so nothing can go on after a refusal. */
// prettier-ignore
const enum State { New, Ready, Over }

let state = State.New;

function leaveState(expected: State): void {
  require(state === expected);
  state = State.Over;
}

/** Reads the query and the rules. The limit on memory is in pages of 64 KB. */
export function begin(pages: i32, steps: i32, nesting: i32, digits: i32, size: i32): void {
  leaveState(State.New);
  setLimits(pages, steps, nesting, digits, size);
  readQuery();
  readRules();
  setVerdict(Verdict.Invalid);
  setDialect(Dialect.Proof);
  startFile(File.Proof);
  state = State.Ready;
}

/** For a proof that arrives in pieces: checks what there is for now, which must be whole commands. */
export function advance(): void {
  leaveState(State.Ready);
  runCommands();
  state = State.Ready;
}

/** Checks the rest of the proof. */
export function finish(): void {
  leaveState(State.Ready);
  runCommands();
  setVerdict(conclusion());
}
