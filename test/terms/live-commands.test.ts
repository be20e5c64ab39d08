import { expect, test } from "vitest";
import { Printer } from "../../src/terms/printer.js";
import { AnnotatedQuery } from "../../src/terms/query.js";
import { source } from "../support/checking.js";
import { seeded } from "../support/random.js";
import { read } from "../import/converting.js";

const asked = (query) => new Printer(query.scope).term(query.script.formula());

function resumed({ pieces, modes }, later = "") {
  const query = new AnnotatedQuery(source("query.smt2", pieces.join("") + later), undefined, modes);
  query.read();
  return query;
}

function liveAt(check, text) {
  const query = new AnnotatedQuery(source("query.smt2", text));
  query.read(check);
  return query.script.live;
}

test("what was popped is gone, and the rest keeps its line", () => {
  const { live } = read(`(set-option :timeout 1) (declare-const p Bool) (push 3)
(declare-const q Bool) (assert q) (pop 1) (set-option :timeout 2)
(assert p) (get-model) (check-sat-assuming ((not p)))`).script;
  expect(live.replay().pieces.join("")).toBe(
    "(declare-const p Bool)(push 2)\n(set-option :timeout 2)\n(assert p)",
  );
  expect(live.question().pieces.join("")).toBe(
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
    expect(asked(resumed(live.question())), text).toBe(asked(query));
    const later = `(pop ${live.depth >> 1}) (assert c)`;
    expect(asked(resumed(live.replay(), later)), text).toBe(asked(read(text + later)));
  }
});

test.each([
  "(check-sat-assuming ((forall ((m (-> Int Int))) false)))",
  "(push) (declare-const m (-> Int Int)) (pop)",
  "(declare-const m (-> Int Int)) (reset-assertions)",
])("keeps the meaning that %s gives to lambda", (gone) => {
  const liveAfter = (rest) => liveAt(gone.includes("check-sat") ? 2 : 1, `${gone} ${rest} (check-sat)`);
  const live = liveAfter("(assert true)");
  const replays = [live.question(), live.replay(), liveAfter("(reset)").question()];
  expect(replays.map((replay) => resumed(replay).scope.modes.hasMaps)).toEqual([true, true, undefined]);
  expect(live.commands.map(({ text }) => text)).toEqual(["(assert true)"]);
});

test.each(["(check-sat-assuming ((! false :named n)))", "(check-sat ; note\n (! false :named n))"])(
  "keeps the name that %j gives",
  (check) => {
    expect(asked(resumed(liveAt(1, check).question()))).toBe("false");
    expect(asked(resumed(liveAt(1, check).replay(), "(assert (not n))"))).toBe("(not false)");
    expect(asked(resumed(liveAt(2, `${check} (assert (not n)) (check-sat)`).question()))).toBe("(not false)");
  },
);

test("a lambda before the first map of a check is still an array when the question is read anew", () => {
  const query = read(
    "(check-sat-assuming ((select (lambda ((x Int)) true) 0) (forall ((m (-> Int Int))) true)))",
  );
  expect(asked(resumed(query.script.live.question()))).toBe(asked(query));
});
