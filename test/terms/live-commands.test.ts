import { expect, test } from "vitest";
import { Printer } from "../../src/terms/printer.js";
import { AnnotatedQuery } from "../../src/terms/query.js";
import { source } from "../support/checking.js";
import { seeded } from "../support/random.js";
import { read } from "../import/converting.js";

const asked = (query) => new Printer(query.scope).term(query.script.formula());

test("what was popped is gone, and the rest keeps its line", () => {
  const { live } = read(`(set-option :timeout 1) (declare-const p Bool) (push 3)
(declare-const q Bool) (assert q) (pop 1) (set-option :timeout 2)
(assert p) (get-model) (check-sat-assuming ((not p)))`).script;
  expect(live.replay().join("")).toBe("(declare-const p Bool)(push 2)\n(set-option :timeout 2)\n(assert p)");
  expect(live.text()).toBe(
    "(declare-const p Bool)\n(set-option :timeout 2)\n(assert p)\n(check-sat-assuming ((not p)))\n",
  );
});

test.each([false, true])("a replay asks the same question (global declarations: %s)", (isGlobal) => {
  const random = seeded(3);
  for (let round = 0; round < 40; round++) {
    let text = `(set-option :global-declarations ${isGlobal}) (declare-const c Bool)`;
    /** The names of each level. */
    let levels = [["c"]];
    for (let i = 0; i < 25; i++) {
      const [count, name] = [random.pick([0, 1, 2]), random.pick(levels.flat())];
      const kind = random.pick(["push", "pop", "declare", "assert", "name"]);
      if (kind === "push") levels = [...levels, ...Array.from({ length: count }, () => [])];
      if (kind === "pop" && count >= levels.length) continue;
      if (kind === "pop") {
        const gone = levels.splice(levels.length - count).flat();
        if (isGlobal) levels[0].push(...gone);
      }
      if (kind === "declare" || kind === "name") levels.at(-1).push(`c${i}`);
      text +=
        {
          declare: `(declare-const c${i} Bool)`,
          assert: `(assert ${name})`,
          name: `(assert (! (not ${name}) :named c${i}))`,
        }[kind] ?? `(${kind} ${count})`;
    }
    const query = read(text);
    const { live } = query.script;
    expect(live.depth).toBe(levels.length - 1);
    expect(asked(read(live.text())), text).toBe(asked(query));
    const later = `(pop ${live.depth >> 1}) (assert c)`;
    expect(asked(read(live.replay().join("") + later)), text).toBe(asked(read(text + later)));
  }
});

test.each([
  "(check-sat-assuming ((forall ((m (-> Int Int))) false)))",
  "(push) (declare-const m (-> Int Int)) (pop)",
  "(declare-const m (-> Int Int)) (reset-assertions)",
])("keeps the meaning that %s gives to lambda", (gone) => {
  const liveAfter = (rest) => {
    const text = `${gone} ${rest} (check-sat)`;
    const query = new AnnotatedQuery(source("query.smt2", text));
    query.read(text.match(/check-sat/g).length);
    return query.script.live;
  };
  const live = liveAfter("(assert true)");
  const texts = [live.text(), live.replay().join(""), liveAfter("(reset)").text()];
  expect(texts.map((text) => read(text).scope.hasMaps)).toEqual([true, true, false]);
});

test("a lambda before the first map of a check is still an array when the question is read anew", () => {
  const query = read(
    "(check-sat-assuming ((select (lambda ((x Int)) true) 0) (forall ((m (-> Int Int))) true)))",
  );
  expect(asked(read(query.script.live.text()))).toBe(asked(query));
});
