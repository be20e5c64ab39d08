import { describe, expect, it } from "vitest";
import { CommandSplitter, commandsIn, optionCommand } from "../../src/input/commands.js";
import { source } from "../support/checking.js";
import { seeded } from "../support/random.js";

const split = (text) => [...commandsIn(source("input", text))];

describe("splitting", () => {
  it("looks past parentheses in strings, quoted symbols and comments", () => {
    expect(split('; (a\n( ;)\n echo ")""(") stray)(assert |)|) (cut')).toEqual([
      { name: "echo", before: "; (a\n", text: '( ;)\n echo ")""(")' },
      { name: "", before: " ", text: "stray" },
      { name: "", before: "", text: ")" },
      { name: "assert", before: "", text: "(assert |)|)" },
      { name: "cut", before: " ", text: "(cut" },
    ]);
  });

  it.each(["(declare-fun |\\|a)\\|| () Bool)", '(a #| ") |# b)', "(|check-sat|)"])(
    "ends %s where z3 does",
    (text) => {
      expect(split(`${text}(next)`).map((command) => command.text)).toEqual([text, "(next)", ""]);
    },
  );

  it("loses no byte, and gives the same commands however the text is cut", () => {
    const { below, pick } = seeded(1);
    for (let round = 0; round < 300; round++) {
      const text = Array.from({ length: 40 }, () => pick([...'((())) ab;\n\r"|#\\'])).join("");
      const splitter = new CommandSplitter();
      const commands = [];
      for (let at = 0; at < text.length;)
        commands.push(...splitter.push(Buffer.from(text.slice(at, (at += 1 + below(5))))));
      commands.push(splitter.end());
      expect(commands).toEqual(split(text));
      expect(commands.map(({ before, text }) => before + text).join("")).toBe(text);
    }
  });
});

it.each([
  ["smt.mbqi=false", "(set-option :smt.mbqi false)"],
  [":timeout=10", "(set-option :timeout 10)"],
  ['a)(b=") (assert false', '(set-option :a??b """) (assert false")'],
])("the parameter %s is one command", (parameter, text) => {
  expect(optionCommand(parameter).text).toBe(text);
  expect(split(text)[0].text).toBe(text);
});
