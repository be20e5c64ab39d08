import { InvalidArgumentError } from "commander";

export const words = (text) => text.split(/[\s,]+/).filter(Boolean);

export const someOf = (choices) => (text) => {
  if (words(text).every((word) => choices.includes(word))) return words(text);
  throw new InvalidArgumentError(`Choose among ${choices.join(", ")}.`);
};

export const count = (text) => {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a positive integer.");
};
