/** A verifier's kind of conversation: one long prelude, then many small checks, each unsat. A line for each. */
export function conversation(axioms, checks) {
  const lines = ["(declare-fun f (Int) Int)"];
  for (let i = 0; i < axioms; i++) {
    lines.push(`(declare-fun g${i} (Int) Int)`);
    lines.push(`(assert (forall ((x Int)) (! (> (g${i} x) (f x)) :pattern ((g${i} x)))))`);
  }
  for (let k = 0; k < checks; k++) {
    const goal = `(<= (g${k % axioms} (+ c ${k})) (f (+ c ${k})))`;
    lines.push(`(push 1) (declare-const c Int) (assert ${goal}) (check-sat) (pop 1)`);
  }
  return `${lines.join("\n")}\n`;
}

/** The same prelude and one check that holds, and then checks that do not, asked as a verifier asks them. */
export function failingConversation(axioms, checks) {
  const failing = (_, k) =>
    `(push 1) (declare-const c Int) (assert (<= (g${k % axioms} c) (+ (f c) ${k + 1}))) (check-sat) (pop 1)\n`;
  return `(set-option :smt.mbqi false)\n${conversation(axioms, 1)}${Array.from({ length: checks }, failing).join("")}`;
}
