// Failures as text for a terminal.
import { escapeUnprintable } from "../input/text.js";
import type { CheckResult, Failure, Position, Trusted } from "../results/check.js";

/** One line that a terminal shows, and does not obey. */
export const printable = (text: string): string => escapeUnprintable(text.replaceAll("\t", " "));

const at = ({ file, line, column }: Partial<Position>): string =>
  file === undefined ? "" : line === undefined ? `${file}: ` : `${file}:${line}:${column}: `;

export const joinLines = (lines: readonly string[]): string =>
  lines.map((line) => `${printable(line)}\n`).join("");

export function formatFailure(failure: Failure): string {
  const { message, source, rule, expected = [], got = [], argument, hints = [] } = failure;
  const lines = [at(failure) + message];
  if (source?.text) {
    const gutter = `  ${failure.line} `;
    const indent = [...printable(source.text.slice(0, source.index))].length;
    lines.push(`${gutter}| ${source.text}`, `${" ".repeat(gutter.length)}| ${" ".repeat(indent)}^`);
  }
  const section = (label: string, items: string[]): void =>
    items.forEach((item, i) => lines.push(`  ${(i === 0 ? label : "").padEnd(10)}${item}`));
  const numbered = (item: string, i: number): string =>
    `${i + 1}. ${item}${i + 1 === argument ? "   <-- this one" : ""}`;
  section("rule:", rule === undefined ? [] : [rule]);
  section("expected:", expected);
  section("got:", got.length > 1 ? got.map(numbered) : got);
  for (const hint of hints) section("hint:", [hint]);
  return joinLines(lines);
}

const formatTrusted = (steps: readonly Trusted[]): string =>
  joinLines(steps.map((step) => `${at(step)}trusted without proof: ${step.name}: ${step.formula}`));

/** What there is to say besides the verdict. */
export const formatResult = ({ failure, trusted = [] }: CheckResult): string =>
  failure ? formatFailure(failure) : formatTrusted(trusted);
