const INTEGERS = "a b c d n m x y z w".split(" ");
const REALS = "r s t u".split(" ");

const DECLARATIONS = [
  ...INTEGERS.map((name) => `(declare-const ${name} Int)`),
  ...REALS.map((name) => `(declare-const ${name} Real)`),
  "(declare-fun f (Int) Int)",
].join("");

/** Asks whether the last formula can fail where the others hold. */
export const claim = (...formulas) =>
  `${DECLARATIONS} ${formulas.map((formula, i) => `(assert ${i + 1 < formulas.length ? formula : `(not ${formula})`})`).join("\n")} (check-sat)`;

const U32 = 4294967296n;

// [name, hypotheses..., goal]
// prettier-ignore
export const THEOREMS = [
  ["a binomial", "(= (* (+ x y) (+ x y) (+ x y)) (+ (* x x x) (* 3 x x y) (* 3 y x y) (* y y y)))"],
  ["four squares", "(= (* (+ (* a a) (* b b)) (+ (* c c) (* d d))) (+ (* (- (* a c) (* b d)) (- (* a c) (* b d))) (* (+ (* a d) (* b c)) (+ (* a d) (* b c)))))"],
  ["fractions as coefficients", "(= (* (/ r 3.0) (+ s 0.5)) (+ (/ (* s r) 3.0) (/ r 6.0)))"],
  ["a successor", "(= x (+ y 1))", "(= (* x b) (+ (* y b) b))"],
  ["Gauss's sum", "(= (* 2 a) (* x (+ x 1)))", "(= y (+ x 1))", "(= b (+ a y))", "(= (* 2 b) (* y (+ y 1)))"],
  ["a sum of cubes", "(= (* 4 a) (* x x (+ x 1) (+ x 1)))", "(= y (+ x 1))", "(= (* 4 (+ a (* y y y))) (* y y (+ y 1) (+ y 1)))"],
  ["named products", "(= x (* a b))", "(= y (* b c))", "(= (* x c) (* a y))"],
  ["Bezout's invariant", "(= x (+ (* a n) (* b m)))", "(= y (+ (* c n) (* d m)))", "(= w (- x (* z y)))", "(= w (+ (* (- a (* z c)) n) (* (- b (* z d)) m)))"],
  ["equal arguments", "(= (f x) (+ y 2))", "(= x z)", "(= (* (f z) a) (+ (* a y) a a))"],
  ["equalities that bounds imply", "(<= x y z x)", "(<= a b c a)", "(= (* x a) (* z c))"],
  ["an argument multiplied out", "(= (f (* (+ x 1) y)) (f (+ y (* y x))))"],
  ["signs", "(< x 0)", "(< y 0)", "(> z 0)", "(> (* x y z) 0)"],
  ["no zero divisors", "(= (* r s) 0.0)", "(or (= r 0.0) (= s 0.0))"],
  ["cancellation", "(= (* x z) (* y z))", "(distinct z 0)", "(= x y)"],
  ["monotonicity", "(<= x y)", "(<= 0 z)", "(<= (* x z) (* z y))"],
  ["strict monotonicity", "(< r s)", "(< 0.0 t)", "(< (* r t) (* s t))"],
  ["monotonicity in both factors", "(<= 0 x a)", "(<= 0 y b)", "(<= (* x y) (* a b))"],
  ["monotonicity in three", "(<= 0 x a)", "(<= 0 y b)", "(<= 0 z c)", "(<= (* x y z) (* a b c))"],
  ["a chain of bounds", "(<= 0 x w)", "(< w n)", "(<= 0 y)", "(< y n)", "(< (* x y) (* n n))"],
  ["squares keep order", "(<= 0.0 r)", "(< r s)", "(< (* r r) (* s s))"],
  ["a square of a difference", "(>= (+ (* r r) (* s s)) (* 2.0 r s))"],
  ["an integer is below its square", "(<= x (* x x))"],
  ["a product is no smaller", "(<= 0 x)", "(< 0 y)", "(<= x (* x y))"],
  ["a row-major index", "(<= 0 x)", "(< x n)", "(<= 0 y)", "(< y m)", "(< (+ (* x m) y) (* n m))"],
  ["a three-dimensional index", "(<= 0 x)", "(< x a)", "(<= 0 y)", "(< y b)", "(<= 0 z)", "(< z c)", "(< (+ (* (+ (* x b) y) c) z) (* a b c))"],
  ["indices are unique", "(<= 0 y)", "(< y m)", "(<= 0 w)", "(< w m)", "(= (+ (* x m) y) (+ (* z m) w))", "(= x z)"],
  ["no overflow", `(<= 0 x ${U32 - 1n})`, `(<= 0 y ${U32 - 1n})`, `(< (+ (* x y) x y) ${U32 * U32})`],
  ["no overflow through names", `(<= 0 (f a) ${U32})`, "(= x (f a))", "(<= (- 9) y z)", "(<= z 9)", `(<= (- ${9n * U32}) (* x y) ${9n * U32})`],
  ["no overflow of three", `(<= 0 x ${U32})`, `(<= 0 y ${U32})`, `(<= 0 z ${U32})`, `(<= (* x y z) ${U32 ** 3n})`],
  ["a guard against overflow", "(> y 0)", `(<= 0 x (div ${U32} y))`, `(<= (* x y) ${U32})`],
  ["a square root's bound", "(<= 0 x)", "(<= (* x x) 1000000)", "(<= x 1000)"],
  ["a disc", "(<= (+ (* r r) (* s s)) 1.0)", "(< (+ r s) 1.5)"],
  ["a prime", "(< 1 x)", "(< 1 y)", "(distinct (* x y) 13)"],
  ["a multiple divided", "(> n 0)", "(and (= (div (* x n) n) x) (= (mod (* n x) n) 0))"],
  ["a negative divisor", "(< n 0)", "(= (div (* x n) n) x)"],
  ["a quotient is no larger", "(> n 0)", "(>= x 0)", "(<= 0 (div x n) x)"],
  ["a small dividend", "(<= 0 x)", "(< x n)", "(and (= (mod x n) x) (= (div x n) 0))"],
  ["division keeps order", "(> n 0)", "(<= x y)", "(<= (div x n) (div y n))"],
  ["a larger divisor", "(<= 0 x)", "(< 0 n)", "(<= n m)", "(<= (div x m) (div x n))"],
  ["adding a multiple", "(> n 0)", "(= (mod (+ x (* y n)) n) (mod x n))"],
  ["a sum of multiples", "(> n 0)", "(= (mod x n) 0)", "(= (mod y n) 0)", "(= (mod (+ x y) n) 0)"],
  ["a sum of remainders", "(> n 0)", "(= (mod (+ x y) n) (mod (+ (mod x n) (mod y n)) n))"],
  ["a product of remainders", "(> n 0)", "(= (mod (* x y) n) (mod (* (mod x n) (mod y n)) n))"],
  ["a product of remainders by a constant", "(= (mod (* x y) 97) (mod (* (mod x 97) (mod y 97)) 97))"],
  ["a multiple of a multiple", "(> n 0)", "(= (mod x n) 0)", "(= (mod (* x y) n) 0)"],
  ["an even factor", "(= (mod x 2) 0)", "(= (mod (* x y) 2) 0)"],
  ["odd factors", "(= (mod x 2) 1)", "(= (mod y 2) 1)", "(= (mod (* x y) 2) 1)"],
  ["consecutive numbers", "(= (mod (* x (+ x 1)) 2) 0)"],
  ["a ring buffer", "(<= 0 x)", "(< x n)", "(= (mod (+ x 1) n) (ite (= (+ x 1) n) 0 (+ x 1)))"],
  ["rounding up", "(> n 0)", "(>= (* n (div (+ x n (- 1)) n)) x)"],
  ["dividing twice", "(> n 0)", "(> m 0)", "(>= x 0)", "(= (div (div x n) m) (div x (* n m)))"],
  ["a remainder by a multiple", "(> n 0)", "(> m 0)", "(= (mod (mod x (* n m)) n) (mod x n))"],
  ["a real quotient", "(> r 0.0)", "(< 0.0 s t)", "(> (/ r s) (/ r t))"],
  ["integers as reals", "(= (* (to_real x) (to_real y) (to_real z)) (to_real (* z y x)))"],
  ["a real times an integer", "(> x 0)", "(> r 0.0)", "(>= (* (to_real x) r) r)"],
];

// prettier-ignore
export const FALSEHOODS = [
  ["a composite", "(< 1 x)", "(< 1 y)", "(distinct (* x y) 91)"],
  ["monotonicity without a sign", "(<= x y)", "(<= (* x z) (* y z))"],
  ["cancelling zero", "(= (* x z) (* y z))", "(= x y)"],
  ["an index one too far", "(<= 0 x)", "(< x n)", "(<= 0 y m)", "(< (+ (* x m) y) (* n m))"],
  ["an overflow", `(<= 0 x ${U32})`, `(<= 0 y ${U32})`, `(< (* x y) ${U32 * U32})`],
  ["a right triangle", "(< 0 x y z 30)", "(distinct (+ (* x x) (* y y)) (* z z))"],
  ["a sum of quotients", "(> n 0)", "(= (div (+ x y) n) (+ (div x n) (div y n)))"],
  ["a divisor that may be zero", "(= (div (* x n) n) x)"],
  ["a real below its square", "(<= r (* r r))"],
  ["a rational root", "(> r 0.0)", "(distinct (* r r) 2.25)"],
  ["a point on a hyperbola", "(> r 2.0)", "(distinct (* r s) 1.0)"],
  ["a wrong invariant", "(= a (* x x))", "(= y (+ x 1))", "(= (+ a (* 2 x)) (* y y))"],
];
