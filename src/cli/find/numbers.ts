// Readers of the numbers that options take.
import { InvalidArgumentError } from "commander";

export function seconds(text: string): number {
  if (text.trim() === "" || !(Number(text) >= 0)) throw new InvalidArgumentError("Give a number of seconds.");
  // As in z3 and Why3.
  return Number(text) || Infinity;
}

export function ordinal(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number from 1.");
  return Number(text);
}
