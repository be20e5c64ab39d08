// Valid queries and proofs that are large in one way each. The cost of checking each should be linear in its size.
const times = (count, text) => Array.from({ length: count }, (_, i) => text(i)).join("");
const START = "(initial id query)\n";
const CLASH = "(final (elim_not (elim_and2 initial) (elim_and1 initial)))\n";

export const SHAPES = {
  "long proof": (n) => ({
    query:
      "(declare-fun f (Int) Int) (declare-fun P (Int) Bool) (assert (P 0)) (assert (forall ((x Int)) (=> (P x) (P (f x))))) (assert (forall ((x Int)) (not (P x))))",
    proof:
      `${START}(let t0 0) (let p0 (elim_and1 initial)) (let step (elim_and1 (elim_and2 initial)))\n` +
      times(
        n,
        (i) => `(let t${i + 1} (f t${i})) (let p${i + 1} (mp (inst t${i} step) p${i})) (drop t${i} p${i})\n`,
      ) +
      `(final (elim_not (inst t${n} (elim_and2 (elim_and2 initial))) p${n}))\n`,
  }),

  "wide clause": (n) => ({
    query: `(declare-fun P (Int) Bool) (assert (or ${times(n, (i) => `(P ${i}) `)}false)) (assert (forall ((x Int)) (not (P x))))`,
    proof: `${START}(let none (elim_and2 initial))\n(final ${"(mp (elim_or ".repeat(n)}(elim_and1 initial)${times(n, (i) => `) (inst ${i} none))`)})\n`,
  }),

  "deep term": (n) => {
    const nest = (leaf) => `${"(f ".repeat(n)}${leaf}${")".repeat(n)}`;
    return {
      query: `(declare-fun f (Int) Int) (assert (forall ((x Int)) (= ${nest("x")} x))) (assert (not (= ${nest("0")} 0)))`,
      proof: `${START}(final (elim_not (elim_and2 initial) (inst 0 (elim_and1 initial))))\n`,
    };
  },

  "nested lets": (n) => ({
    query: `(declare-fun f (Int Int) Int) (assert false) (assert (forall ((x Int)) ${"(let ((x (f x x))) ".repeat(n)}(exists ((y Int)) (= x y))${")".repeat(n)}))`,
    proof: `${START}(let instance (inst 0 (elim_and2 initial)))\n(final (elim_and1 initial))\n`,
  }),

  "nested hypotheses": (n) => ({
    query: "(declare-fun P (Int) Bool) (assert (P 0)) (assert (not (P 0)))",
    proof: `${START}(let long ${times(n, (i) => `(assume (P ${i}) (lambda (h${i}) `)}h0${"))".repeat(n)})\n${CLASH}`,
  }),

  "long sum": (n) => {
    const claim = `(= (+ ${times(n, (i) => `(f ${i}) `)}1) (+ 1 ${times(n, (i) => `(f ${n - 1 - i}) `)}))`;
    return {
      query: `(declare-fun f (Int) Int) (assert (not ${claim}))`,
      proof: `${START}(final (elim_not initial (eval ${claim})))\n`,
    };
  },

  "large query": (n) => ({
    query: `${times(n, (i) => `(declare-const p${i} Bool) (assert p${i})\n`)}(assert (not p0))`,
    proof: `${START}(final (elim_not ${"(elim_and2 ".repeat(n)}initial${")".repeat(n)} (elim_and1 initial)))\n`,
  }),

  "wide distinct": (n) => ({
    query: `(assert (not (distinct ${times(n, (i) => `${i} `)})))`,
    proof: `${START}(final (elim_not initial (eval (distinct ${times(n, (i) => `${i} `)}))))\n`,
  }),

  "many Skolem symbols": (n) => ({
    query: `${times(n, (i) => `(assert (not (forall ((x Int)) (< x ${i}))))\n`)}(assert false)`,
    proof:
      times(n, (i) => `(declare-skolem k${i} () Int)\n`) +
      `(initial ${times(n, (i) => `(rec_and (skol k${i} id) `)}id${")".repeat(n)} query)\n` +
      `(final ${"(elim_and2 ".repeat(n)}initial${")".repeat(n)})\n`,
  }),
};
