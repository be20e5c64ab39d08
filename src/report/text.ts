// The report on a terminal.
import { counted } from "../explain/words.js";
import type { BundleResult } from "../results/bundle.js";
import { isSelected, type Selection } from "./selection.js";
import {
  countOfMethods,
  formatRemarks,
  indented,
  notesOn,
  remarksIn,
  summaryOf,
  titleOf,
} from "./wording.js";

/** Unless they are asked for, no more are listed, so that they do not push the problems off the screen. */
const MOST_VALID_METHODS = 30;

export function formatReport(result: BundleResult, selection: Selection = {}): string {
  const remarksOn = remarksIn(result);
  let room = (selection.show ?? selection.filter) === undefined ? MOST_VALID_METHODS : Infinity;
  const lines: string[] = [];
  for (const method of result.methods) {
    if (!isSelected(selection, method.status, titleOf(method))) continue;
    const remarks = remarksOn(method);
    if (remarks.length > 0 || room-- > 0)
      lines.push(`${method.status}: ${titleOf(method)}\n${indented(formatRemarks(remarks))}`);
  }
  if (room < 0) lines.push(`valid: ${counted(-room, "more method")}, which --show all lists\n`);
  for (const note of notesOn(result)) lines.push(`note: ${note}\n`);
  if (result.methods.length > 0) lines.push(`${countOfMethods(result.methods)}\n`);
  return `${lines.join("")}${summaryOf(result)}\n`;
}
