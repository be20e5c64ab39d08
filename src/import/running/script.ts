import { PASSIVE_COMMANDS } from "../../checker/smtlib/script.js";
import { Tokens } from "../formats/tokens.js";

export interface Command {
  readonly name: string;
  /** The token after the name. */
  readonly subject: string;
  readonly text: string;
}

/**
 * The commands of a well-formed query that its `check`-th `check-sat` depends on, ending with that one.
 * Comments and the commands that only print are left out.
 */
export function commandsUpTo(query: string, check = 1): Command[] {
  const commands: Command[] = [];
  const tokens = new Tokens(query);
  for (let checks = 0; tokens.next() === "(";) {
    const { start } = tokens;
    const name = tokens.next();
    const subject = new Tokens(query, tokens.end).next();
    tokens.skipList();
    const command = { name, subject, text: query.slice(start, tokens.end) };
    if (name === "exit") break;
    if (name.startsWith("check-sat")) {
      if (++checks === check) return [...commands, command];
    } else if (!PASSIVE_COMMANDS.includes(name)) commands.push(command);
  }
  return [...commands, { name: "check-sat", subject: ")", text: "(check-sat)" }];
}

/** The same question in one level: what was popped or reset is gone, and assumptions are assertions. */
export function flatten(commands: readonly Command[]): Command[] {
  let live: Command[] = [];
  const levels: { length: number; count: number }[] = [];
  let keepsDeclarations = false;
  const dropFrom = (length: number): void => {
    const survives = ({ name }: Command): boolean =>
      name.startsWith("set-") || (keepsDeclarations && name !== "assert");
    for (const command of live.splice(length)) if (survives(command)) live.push(command);
  };
  for (const command of commands) {
    const { name, subject, text } = command;
    let count = subject === ")" ? 1 : Number(subject);
    if (name === "push") levels.push({ length: live.length, count });
    else if (name === "pop") {
      while (count > 0) {
        const level = levels.at(-1)!;
        const popped = Math.min(count, level.count);
        count -= popped;
        if ((level.count -= popped) === 0) levels.pop();
        dropFrom(level.length);
      }
    } else if (name === "reset") [live, levels.length, keepsDeclarations] = [[], 0, false];
    else if (name === "reset-assertions") dropFrom((levels.length = 0));
    else if (/^:global-decl(aration)?s$/.test(subject)) keepsDeclarations = /\btrue\b/.test(text);
    else if (name === "check-sat-assuming") for (const assertion of assumptionsOf(text)) live.push(assertion);
    else if (name !== "check-sat") live.push(command);
  }
  return live;
}

function assumptionsOf(command: string): Command[] {
  const tokens = new Tokens(command);
  const assertions: Command[] = [];
  for (let skipped = 0; skipped < 3; skipped++) tokens.next();
  for (let subject; (subject = tokens.next()) !== ")";) {
    const { start } = tokens;
    if (subject === "(") tokens.skipList();
    assertions.push({ name: "assert", subject, text: `(assert ${command.slice(start, tokens.end)})` });
  }
  return assertions;
}
