// The consumer's side: writes the query that is unsatisfiable if a packet filter never reads outside the packet.
// usage: safety.js FILTER
//
// A filter is a list of statements over unbounded integers. A and B are numerals or variables.
//   x = A + B      also - and *
//   x = packet[A]  a byte; A must be at least 0 and less than `length`
//   reject if A < B      also <=, == and !=
import { readFileSync } from "node:fs";

const COMPARISONS = { "<": "<", "<=": "<=", "==": "=", "!=": "distinct" };

const path = process.argv[2] ?? fail("usage: safety.js FILTER");
const commands = ["(set-logic QF_UFNIA)", "(declare-const length Int)", "(declare-fun packet (Int) Int)"];
/** The constant that holds each variable's value at this point. */
const values = new Map([["length", "length"]]);
/** What holds if the filter gets to this point. */
const reached = ["true"];
/** For each read, that the filter gets to it with a bad index. */
const faults = ["false"];

function fail(message) {
  console.error(message);
  process.exit(2);
}

function translate(statement, line) {
  const value = (word) =>
    /^\d+$/.test(word) ? BigInt(word) : (values.get(word) ?? fail(`${path}:${line}: ${word} has no value`));
  const assign = (name, term) => {
    commands.push(`(define-fun ${name}.${line} () Int ${term})`);
    values.set(name, `${name}.${line}`);
  };

  const arithmetic = /^([a-z]+) = (\w+) ([-+*]) (\w+)$/.exec(statement);
  const read = /^([a-z]+) = packet\[(\w+)\]$/.exec(statement);
  const test = /^reject if (\w+) (<|<=|==|!=) (\w+)$/.exec(statement);
  if (arithmetic) {
    const [, name, a, operator, b] = arithmetic;
    assign(name, `(${operator} ${value(a)} ${value(b)})`);
  } else if (read) {
    const index = value(read[2]);
    faults.push(`(and ${reached.join(" ")} (not (and (<= 0 ${index}) (< ${index} length))))`);
    reached.push(`(<= 0 (packet ${index}) 255)`);
    assign(read[1], `(packet ${index})`);
  } else if (test) {
    reached.push(`(not (${COMPARISONS[test[2]]} ${value(test[1])} ${value(test[3])}))`);
  } else fail(`${path}:${line}: this is not a statement`);
}

for (const [i, text] of readFileSync(path, "utf8").split("\n").entries()) {
  const statement = text.replace(/#.*/s, "").trim();
  if (statement !== "") translate(statement, i + 1);
}
console.log([...commands, `(assert (or\n  ${faults.join("\n  ")}))`, "(check-sat)"].join("\n"));
