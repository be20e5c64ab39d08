// Facts of machine arithmetic at any width that is a multiple of 8, each beside a near miss that is false.

const WORDS = "a b c d".split(" ");
const INTEGERS = "i j k".split(" ");

/** `(kind, assumptions, claim, near miss)`. A near miss is another claim, or other assumptions. */
function kindsAt(w) {
  const h = w / 2;
  const n = (value, width = w) => `(_ bv${BigInt.asUintN(width, BigInt(value))} ${width})`;
  const power = (exponent) => 1n << BigInt(exponent);
  const below = (x, bits) => `(bvult ${x} ${n(power(bits))})`;
  const nonzero = (x) => `(distinct ${x} ${n(0)})`;
  const wide = (x, kind = "zero") => `((_ ${kind}_extend ${w}) ${x})`;
  const low = (x) => `((_ extract ${w - 1} 0) ${x})`;
  const high = (x) => `((_ extract ${2 * w - 1} ${w}) ${x})`;
  const word = (x) => `((_ int2bv ${w}) ${x})`;
  const abs = (x) => `(ite (bvslt ${x} ${n(0)}) (bvneg ${x}) ${x})`;
  const least = n(power(w - 1));
  const unit = w >= 64 ? 1_000_000 : w >= 32 ? 10_000 : 10;
  const exact = `(bvmul ${wide("a")} ${wide("b")})`;
  const signed = `(bvmul ${wide("a", "sign")} ${wide("b", "sign")})`;
  const fits = `(= ${high(exact)} ${n(0)})`;
  const undone = `(= (bvudiv (bvmul a b) a) b)`;
  const fee = `(bvudiv (bvmul a b) ${n(unit)})`;
  const small = [below("a", h), below("b", h), below("c", h)];
  const ceiling = `(bvudiv (bvsub (bvadd a b) ${n(1)}) b)`;
  const mulDiv = `(bvudiv ${exact} ${wide("c")})`;
  const distances = ["(<= 0 i)", "(<= 0 j)", `(<= (+ i j) ${w})`];
  const merges = (op) => `(= (${op} (${op} a ${word("i")}) ${word("j")}) (${op} a ${word("(+ i j)")}))`;
  const short = `(concat ${n(0, w - 7)} ((_ int2bv 7) $))`;
  const narrow = (x) => short.replace("$", x);
  const rotated = (x, by) => `(bvor (bvshl ${x} ${word(by)}) (bvlshr ${x} ${word(`(- ${w} ${by})`)}))`;
  // prettier-ignore
  return [
    ["a fee is at most the amount", [below("a", h), `(bvule b ${n(unit)})`], `(bvule ${fee} a)`, `(bvult ${fee} a)`],
    ["a fee and the rest are at most the amount", [below("a", h), `(bvule b ${n(unit)})`], `(bvule (bvadd ${fee} (bvudiv (bvmul a (bvsub ${n(unit)} b)) ${n(unit)})) a)`, [below("a", h)]],
    ["a fee grows with the amount", [below("c", h), "(bvule a c)", `(bvule b ${n(unit)})`], `(bvule ${fee} (bvudiv (bvmul c b) ${n(unit)}))`, ["(bvule a c)"]],
    ["a fee that is rounded up is at most the amount", [below("a", h), `(bvule b ${n(unit)})`], `(bvule (bvudiv (bvadd (bvmul a b) ${n(unit - 1)}) ${n(unit)}) a)`, `(bvule (bvudiv (bvadd (bvmul a b) ${n(unit)}) ${n(unit)}) a)`],
    ["a share is at most the whole", [...small, "(bvule b c)", nonzero("c")], "(bvule (bvudiv (bvmul a b) c) a)", [...small, nonzero("c")]],
    ["a share is at most the whole, on a branch", [], `(=> (and ${small.join(" ")} (bvule b c) ${nonzero("c")}) (bvule (bvudiv (bvmul a b) c) a))`, "(=> (bvule b c) (bvule (bvudiv (bvmul a b) c) a))"],
    ["a round trip through shares gains nothing", [...small, nonzero("b"), nonzero("c")], "(bvule (bvudiv (bvmul (bvudiv (bvmul a b) c) c) b) a)", "(= (bvudiv (bvmul (bvudiv (bvmul a b) c) c) b) a)"],
    ["a product at twice the width, divided, fits", ["(bvule b c)", nonzero("c")], `(= ${high(mulDiv)} ${n(0)})`, [nonzero("c")]],
    ["division undoes a product that fits", [nonzero("a"), fits], undone, [nonzero("a")]],
    ["a product that division undoes fits", [nonzero("a"), undone], fits, [nonzero("a")]],
    ["overflow is what division says", [nonzero("a")], `(= (bvumulo a b) (not ${undone}))`, []],
    ["overflow is being above the greatest quotient", [nonzero("a")], `(= (bvumulo a b) (bvugt b (bvudiv ${n(-1)} a)))`, `(= (bvumulo a b) (bvuge b (bvudiv ${n(-1)} a)))`],
    ["signed division undoes a product that fits", [nonzero("a"), `(= ${signed} ${wide(low(signed), "sign")})`], "(= (bvsdiv (bvmul a b) a) b)", [nonzero("a")]],
    ["a signed product that division undoes fits", [nonzero("a"), "(= (bvsdiv (bvmul a b) a) b)", `(distinct b ${least})`], "(not (bvsmulo a b))", [nonzero("a"), "(= (bvsdiv (bvmul a b) a) b)"]],
    ["negative factors have a positive product", ["(bvsmul_noovfl a b)", "(bvsmul_noudfl a b)", `(bvslt a ${n(0)})`, `(bvslt b ${n(0)})`], `(bvsgt (bvmul a b) ${n(0)})`, `(bvsgt (bvmul a b) ${n(1)})`],
    ["quotient and remainder rebuild", [], "(= (bvadd (bvurem a b) (bvmul b (bvudiv a b))) a)", "(= (bvmul b (bvudiv a b)) a)"],
    ["signed quotient and remainder rebuild", [nonzero("b")], "(= (bvadd (bvsrem a b) (bvmul b (bvsdiv a b))) a)", "(= (bvadd (bvsmod a b) (bvmul b (bvsdiv a b))) a)"],
    ["a signed remainder is a difference", [], "(= (bvsrem a b) (bvsub a (bvmul (bvsdiv a b) b)))", "(= (bvurem a b) (bvsub a (bvmul (bvsdiv a b) b)))"],
    ["a quotient of a difference rebuilds", [], "(= (bvadd (bvurem a (bvsub b c)) (bvmul (bvsub b c) (bvudiv a (bvsub b c)))) a)", "(bvult (bvurem a (bvsub b c)) (bvsub b c))"],
    ["a signed remainder is small", [nonzero("b")], `(bvult ${abs("(bvsrem a b)")} ${abs("b")})`, `(bvslt (bvsrem a b) ${abs("b")})`],
    ["a modulus has the sign of its divisor", [`(bvsgt b ${n(0)})`], `(and (bvsge (bvsmod a b) ${n(0)}) (bvslt (bvsmod a b) b))`, `(bvsge (bvsrem a b) ${n(0)})`],
    ["a modulus rebuilds with the floor", [nonzero("b")], `(= a (bvadd (bvsmod a b) (bvmul b (ite (= (bvsmod a b) (bvsrem a b)) (bvsdiv a b) (bvsub (bvsdiv a b) ${n(1)})))))`, "(= (bvsmod a b) (bvsrem a b))"],
    ["a signed quotient is odd in its dividend", [nonzero("b"), `(distinct a ${least})`], "(= (bvsdiv (bvneg a) b) (bvneg (bvsdiv a b)))", [nonzero("b")]],
    ["signs do not matter to small operands", [below("a", w - 1), below("b", w - 1)], "(= (bvsdiv a b) (bvudiv a b))", [below("a", w - 1)]],
    ["a signed quotient is that of the magnitudes", [nonzero("b")], `(= ${abs("(bvsdiv a b)")} (bvudiv ${abs("a")} ${abs("b")}))`, `(= (bvsdiv a b) (bvudiv ${abs("a")} ${abs("b")}))`],
    ["a ceiling covers", [...small, nonzero("b")], `(bvuge (bvmul ${ceiling} b) a)`, `(bvugt (bvmul ${ceiling} b) a)`],
    ["two ceilings agree", [...small, nonzero("b")], `(= ${ceiling} (bvadd (bvudiv a b) (ite (= (bvurem a b) ${n(0)}) ${n(0)} ${n(1)})))`, [nonzero("b")]],
    ["a quotient grows with its dividend", ["(bvule a c)"], "(bvule (bvudiv a b) (bvudiv c b))", "(bvule (bvudiv b a) (bvudiv b c))"],
    ["a quotient falls with its divisor", ["(bvule b c)"], "(bvuge (bvudiv a b) (bvudiv a c))", "(bvugt (bvudiv a b) (bvudiv a c))"],
    ["two quotients are one", [...small, nonzero("b"), nonzero("c")], "(= (bvudiv (bvudiv a b) c) (bvudiv a (bvmul b c)))", [nonzero("b"), nonzero("c")]],
    ["remainders add", [...small, nonzero("c")], "(= (bvurem (bvadd a b) c) (bvurem (bvadd (bvurem a c) (bvurem b c)) c))", [nonzero("c")]],
    ["a multiple leaves no remainder", small, `(= (bvurem (bvmul a b) b) ${n(0)})`, []],
    ["a reciprocal divides by three", [], `(= (bvudiv a ${n(3)}) (bvlshr ${high(`(bvmul ${wide("a")} ${n((power(w + 1) + 1n) / 3n, 2 * w)})`)} ${n(1)}))`, `(= (bvudiv a ${n(3)}) (bvlshr a ${n(1)}))`],
    ["a midpoint lies between", ["(bvsle a b)", `(bvsge a ${n(0)})`], `(bvsle a (bvadd a (bvsdiv (bvsub b a) ${n(2)})))`, `(bvsle a (bvsdiv (bvadd a b) ${n(2)}))`],
    ["an index is within its table", [...small, "(bvult a b)", "(bvult d c)"], "(bvult (bvadd (bvmul a c) d) (bvmul b c))", [...small, "(bvule a b)", "(bvult d c)"]],
    ["halves multiply to the whole", [], `(= (bvmul a b) (bvadd (bvmul (bvand a ${n(power(h) - 1n)}) b) (bvshl (bvmul (bvlshr a ${n(h)}) b) ${n(h)})))`, `(= (bvmul a b) (bvmul (bvand a ${n(power(h) - 1n)}) b))`],
    ["a product of words is that of integers", [`(< (* (bv2nat a) (bv2nat b)) ${power(w)})`], "(= (bv2nat (bvmul a b)) (* (bv2nat a) (bv2nat b)))", []],
    ["a quotient of integers is that of words", [`(<= 0 i ${power(w) - 1n})`, `(<= 1 j ${power(w) - 1n})`], `(= (bv2nat (bvudiv ${word("i")} ${word("j")})) (div i j))`, ["(<= 0 i)", "(<= 1 j)"]],
    ["a fee from a table is at most the amount", [below("(select m a)", h), `(bvule (f b) ${n(unit)})`, "(= c (select (store m d b) a))", "(distinct a d)"], `(bvule (bvudiv (bvmul c (f b)) ${n(unit)}) c)`, `(bvult (bvudiv (bvmul c (f b)) ${n(unit)}) c)`],
    ["a function sees a rebuilt word", [], "(= (f (bvadd (bvurem a b) (bvmul b (bvudiv a b)))) (f a))", "(= (f (bvmul b (bvudiv a b))) (f a))"],
    ["a rate from an axiom gives a small fee", [below("a", h), `(forall ((x (_ BitVec ${w}))) (! (bvule (f x) ${n(unit)}) :pattern ((f x))))`], `(bvule (bvudiv (bvmul a (f b)) ${n(unit)}) a)`, `(bvult (bvudiv (bvmul a (f b)) ${n(unit)}) a)`],
    ...["bvshl", "bvlshr", "bvashr"].flatMap((op) => [
      [`two ${op} by integers merge`, distances, merges(op), distances.slice(1)],
      [`two ${op} by words merge`, ["(bvuge (bvadd b c) b)"], `(= (${op} (${op} a b) c) (${op} a (bvadd c b)))`, []],
      [`two ${op} commute`, [], `(= (${op} (${op} a b) c) (${op} (${op} a c) b))`, `(= (${op} (${op} a b) c) (${op} a c))`],
      [`three ${op} merge`, ["(<= 0 i)", "(<= 0 j)", "(<= 0 k)", `(<= (+ i j k) ${w})`], `(= (${op} (${op} (${op} a ${word("i")}) ${word("j")}) ${word("k")}) (${op} a ${word("(+ i j k)")}))`, distances],
    ]),
    ["a shift by an integer and one more merge", [`(<= 0 i ${w - 1})`], `(= (bvlshr (bvlshr a ${word("i")}) ${n(1)}) (bvlshr a ${word("(+ i 1)")}))`, []],
    ["a shift by one and one by an integer merge", [`(<= 0 i ${w - 1})`], `(= (bvshl (bvshl a ${n(1)}) ${word("i")}) (bvshl a ${word("(+ i 1)")}))`, []],
    ["two shifts by short distances merge", ["(<= 0 i)", "(<= 0 j)", `(<= (+ i j) ${Math.min(w, 127)})`], `(= (bvlshr (bvlshr a ${narrow("i")}) ${narrow("j")}) (bvlshr a ${narrow("(+ i j)")}))`, distances.slice(0, 2)],
    ["a shift is a product", [], `(= (bvshl a b) (bvmul a (bvshl ${n(1)} b)))`, `(= (bvlshr a b) (bvudiv a (bvshl ${n(1)} b)))`],
    ["a shift is a quotient", [`(bvult b ${n(w)})`], `(= (bvlshr a b) (bvudiv a (bvshl ${n(1)} b)))`, []],
    ["a shift by an integer is undone", [below("a", h), `(<= 0 i ${h})`], `(= (bvlshr (bvshl a ${word("i")}) ${word("i")}) a)`, [below("a", h), `(<= 0 i ${h + 1})`]],
    ["a mask of an integer length keeps what a shift drops", [`(<= 0 i ${w})`], `(= (bvor (bvshl (bvlshr a ${word("i")}) ${word("i")}) (bvand a (bvsub (bvshl ${n(1)} ${word("i")}) ${n(1)}))) a)`, `(= (bvshl (bvlshr a ${word("i")}) ${word("i")}) a)`],
    ["a rotation by an integer is undone", [`(<= 0 i ${w})`], `(= ${rotated(rotated("a", "i"), `(- ${w} i)`)} a)`, `(= ${rotated(rotated("a", "i"), "i")} a)`],
    ...packings(w),
  ];
}

/** Integers in fields of a word, put together and taken apart in several ways. */
function packings(w) {
  const n = (value) => `(_ bv${value} ${w})`;
  const eighth = w / 8;
  const joined = (op) => (fields) =>
    `(${op} ${fields.map(({ name, at }) => `(bvshl ((_ int2bv ${w}) ${name}) ${n(at)})`).join(" ")})`;
  const packers = {
    or: joined("bvor"),
    "or, out of order": (fields) =>
      joined("bvor")([0, 1].flatMap((odd) => fields.filter((_, i) => i % 2 === odd))),
    xor: joined("bvxor"),
    sums: joined("bvadd"),
    concat: (fields) =>
      fields
        .map(({ name, size }) => `((_ int2bv ${size}) ${name})`)
        .reduce((low, high) => `(concat ${high} ${low})`),
    integers: (fields) =>
      `((_ int2bv ${w}) (+ ${fields.map(({ name, at }) => `(* ${1n << BigInt(at)} ${name})`).join(" ")}))`,
  };
  const readers = {
    "shift and mask": ({ at, ones }) => `(bv2nat (bvand (bvlshr a ${n(at)}) ${n(ones)}))`,
    "mask and shift": ({ at, ones }) => `(bv2nat (bvlshr (bvand a ${n(ones << BigInt(at))}) ${n(at)}))`,
    "two shifts": ({ at, size }) => `(bv2nat (bvlshr (bvshl a ${n(w - at - size)}) ${n(w - size)}))`,
    extract: ({ at, size }) => `(bv2nat ((_ extract ${at + size - 1} ${at}) a))`,
    "div and mod": ({ at, ones }) => `(mod (div (bv2nat a) ${1n << BigInt(at)}) ${ones + 1n})`,
  };
  const layouts = [[4, 4], [1, 3, 2, 2], Array(8).fill(1)].map((eighths) =>
    eighths.map((share, i) => ({
      name: `f${i}`,
      size: share * eighth,
      at: eighth * eighths.slice(0, i).reduce((sum, each) => sum + each, 0),
      ones: (1n << BigInt(share * eighth)) - 1n,
    })),
  );
  return Object.entries(packers).flatMap(([packer, pack], i) =>
    layouts.map((fields, j) => {
      const [reader, read] = Object.entries(readers)[(i + j) % 5];
      const ranges = (extra) => fields.map(({ name, ones }) => `(<= 0 ${name} ${ones + extra})`);
      const claim = `(and ${fields.map((field) => `(= ${field.name} ${read(field)})`).join(" ")})`;
      const packed = `(= a ${pack(fields)})`;
      return [
        `${fields.length} fields by ${packer} and ${reader}`,
        [packed, ...ranges(0n)],
        claim,
        [packed, ...ranges(1n)],
      ];
    }),
  );
}

/** `fact` is unsatisfiable, and `miss` satisfiable. With `branching`, the assumptions hold only in one of two cases. */
export function machineArithmetic(width, { branching = false } = {}) {
  const sort = `(_ BitVec ${width})`;
  const signatures = [
    ...WORDS.map((name) => [name, `() ${sort}`]),
    ...[...INTEGERS, ...Array.from({ length: 8 }, (_, i) => `f${i}`)].map((name) => [name, "() Int"]),
    ["m", `() (Array ${sort} ${sort})`],
    ["f", `(${sort}) ${sort}`],
    ["p", "() Bool"],
    ["q", "() Bool"],
  ];
  const query = (assumptions, claim) => {
    const conjuncts = [...assumptions, `(not ${claim})`];
    const cases = [
      "(or p q)",
      ...["p", "q"].flatMap((when) => conjuncts.map((one) => `(=> ${when} ${one})`)),
    ];
    const body = (branching ? cases : conjuncts).map((formula) => `(assert ${formula})\n`).join("");
    const used = signatures.filter(([name]) => body.split(/[\s()]/).includes(name));
    return `${used.map(([name, signature]) => `(declare-fun ${name} ${signature})\n`).join("")}${body}(check-sat)\n`;
  };
  return kindsAt(width).map(([kind, assumptions, claim, other]) => ({
    kind,
    fact: query(assumptions, claim),
    miss: Array.isArray(other) ? query(other, claim) : query(assumptions, other),
  }));
}
