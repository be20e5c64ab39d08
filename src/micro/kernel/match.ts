// Matching, for the left sides of rules and for signatures.
import { charge } from "../store/budget";
import { Op } from "../store/heads";
import { create, Stack } from "../store/memory";
import { Node, NONE } from "../store/nodes";
import { isInRange } from "./sorts";

/** The values of sort parameters and pattern variables: a run of registers for each rule that is running. */
export const registers = create<Stack<Node>>();
const pairs = create<Stack<Node>>();

/** Whether `subject` is an instance of `pattern`. The registers from `base` up are bound, and are `NONE` while free. */
export function matches(pattern: Node, subject: Node, base: i32): bool {
  pairs.length = 0;
  while (true) {
    charge(2);
    if (!pattern.isActive) {
      if (pattern !== subject) return false;
    } else if (pattern.op === Op.Pattern || pattern.op === Op.Parameter) {
      const bound = registers.at(base + pattern.index);
      if (bound !== NONE && bound !== subject) return false;
      if (pattern.op === Op.Parameter && !isInRange(subject, pattern)) return false;
      if (!expect(pattern.sort, subject.sort)) return false;
      registers.set(base + pattern.index, subject);
    } else {
      if (pattern.head !== subject.head || pattern.length !== subject.length) return false;
      if (!expect(pattern.sort, subject.sort)) return false;
      for (let i = 0; i < pattern.length; i++) if (!expect(pattern.arg(i), subject.arg(i))) return false;
    }
    if (pairs.length === 0) return true;
    subject = pairs.pop();
    pattern = pairs.pop();
  }
}

/** False if the two are seen at once not to match. */
function expect(pattern: Node, subject: Node): bool {
  if (!pattern.isActive) return pattern === subject;
  pairs.push(pattern);
  pairs.push(subject);
  return true;
}
