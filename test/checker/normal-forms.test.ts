import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkText } from "../support/checking.js";
import { root } from "../support/needs.js";
import { seeded } from "../support/random.js";
import { nf, rulesIn, show, substitute } from "./reference.js";

const rules = ["boolean", "equality", "quantifiers", "skolem"].flatMap((name) =>
  rulesIn(readFileSync(join(root, "rules", `${name}.rw`), "utf8")),
);
const PRELUDE =
  "(declare-sort U 0) (declare-const c U) (declare-const d U) (declare-fun g (U) U) (declare-fun Q (U U) Bool)";

function generator(seed) {
  const { pick, chance, below } = seeded(seed);
  // Only two bound names, so that shadowing and the risk of capture are common.
  const binder = (scope, body) => ((name) => ["lambda", name, body([...scope, name])])(pick(["v", "w"]));
  const term = (scope) => (chance(0.2) ? ["g", term(scope)] : pick(["c", "d", ...scope, ...scope]));
  const formula = (depth, scope = []) => {
    if (depth === 0) return chance(0.1) ? "false" : [pick(["=", "Q"]), term(scope), term(scope)];
    const head = pick(["not", "not", "and", "or", "=>", "forall", "forall"]);
    if (head === "forall") return [head, binder(scope, (inner) => formula(depth - 1, inner))];
    return [head, formula(depth - 1, scope), ...(head === "not" ? [] : [formula(below(depth), scope)])];
  };

  /** A random step from the proofs at hand. Nearly always one that fires. */
  function step(proofs, hypotheses) {
    for (;;) {
      const some = () => (chance(0.5) ? proofs.at(-1) : pick(proofs));
      const candidate = pick([
        () => [pick(["mp", "elim_not", "eq_trans"]), some(), some()],
        () => [
          pick(["elim_and1", "elim_and2", "elim_or", "intro_not", "elim_not_implies", "nnpp", "eq_symm"]),
          some(),
        ],
        () => ["inst", term([]), some()],
        () => ["absurd", some(), formula(1)],
        () => ["eq_sub", some(), binder([], (scope) => formula(2, scope))],
        () =>
          chance(0.1) ? ["add_notnot", some()] : chance(0.1) ? ["eq_refl", term([])] : ["elim_and1", some()],
      ])();
      if (nf(substitute(candidate, hypotheses), rules)[0] === "known" || chance(0.005)) return candidate;
    }
  }

  function proof(depth, proofs = [], hypotheses = new Map()) {
    const name = `h${hypotheses.size}`;
    const earlier = [...hypotheses.values()].map(([, known]) => known);
    const premise =
      earlier.length > 0 && chance(0.4)
        ? pick([
            ["not", pick(earlier)],
            ["=>", pick(earlier), formula(1)],
          ])
        : formula(below(4));
    const inner = new Map([...hypotheses, [name, ["known", premise]]]);
    const pool = [...proofs, name];
    for (let i = 0; i < 3; i++) {
      if (depth > 0 && i === 1) pool.push(proof(depth - 1, pool, inner));
      pool.push(step(pool, inner));
    }
    return ["assume", premise, ["lambda", name, pool.at(-1)]];
  }

  /** Steps for a formula, which nearly always fit it. Pushes the declarations that they need. */
  function steps(a, universals, declarations) {
    const on = (b, count = universals) => steps(b, count, declarations);
    if (chance(0.02)) return ["rec_or", "id", "id"];
    if (a[0] === "and" || a[0] === "or") return [`rec_${a[0]}`, on(a[1]), on(a[2])];
    if (a[0] === "forall") return ["skip_forall", on(a[1][2], universals + 1)];
    const [head, b, c] = a[0] === "not" ? a[1] : [];
    if (head === "not") return ["rec_notnot", on(b)];
    if (head === "and" || head === "or") return [`rec_not_${head}`, on(["not", b]), on(["not", c])];
    if (head !== "forall") return "id";
    const name = `k${declarations.length}`;
    declarations.push(`(declare-skolem ${name} (${"U ".repeat(universals)}) U)`);
    return ["skol", name, on(["not", b[2]])];
  }
  return { formula, proof, steps };
}

test("proofs rewrite to what the literal nf gives, and fail where it is stuck", () => {
  const seen = { proved: 0, stuck: 0 };
  for (let seed = 0; seed < 400; seed++) {
    const proof = generator(seed).proof(2);
    const normal = nf(proof, rules);
    const proved = normal[0] === "known";
    const { message } = checkText(PRELUDE, `(assert-ok ${show(proof)} ${proved ? show(normal[1]) : "true"})`);
    expect(message, `seed ${seed}`).toMatch(proved ? /^the proof ends without final/ : /^no rule for/);
    seen[proved ? "proved" : "stuck"]++;
  }
  expect(Math.min(seen.proved, seen.stuck)).toBeGreaterThan(10);
});

test("skolemization gives what the literal nf gives", () => {
  let functions = 0;
  for (let seed = 0; seed < 600; seed++) {
    const { formula, steps } = generator(seed);
    const [query, declarations] = [formula(6), []];
    const plan = steps(query, 0, declarations);
    const normal = show(nf(["sk", "nil", plan, query], rules));
    const stuck = normal.includes("(sk ");
    const proof = `${declarations.join("")} (initial ${show(plan)} query) (assert-ok initial ${stuck ? "true" : normal})`;
    const { message } = checkText(`${PRELUDE} (assert ${show(query)})`, proof);
    expect(message, `seed ${seed}`).toMatch(stuck ? /^no rule for sk/ : /^the proof ends without final/);
    if (!stuck && /\(k\d+ \S+ /.test(normal)) functions++;
  }
  expect(functions).toBeGreaterThan(10);
});
