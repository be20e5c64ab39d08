// SMT-LIB's operators on strings of bits, following the standard's own definitions. It shares no code with the solver.
const nat = (x) => parseInt(x, 2);
const int = (x) => nat(x) - (x[0] === "1" ? 2 ** x.length : 0);
export const vector = (n, width) =>
  (((n % 2 ** width) + 2 ** width) % 2 ** width).toString(2).padStart(width, "0");
const arithmetic = (f) => (x, y) => vector(f(nat(x), nat(y), x.length), x.length);
const bitwise = (f) => (x, y) => [...x].map((bit, i) => +f(bit === "1", y[i] === "1")).join("");
const not = (x) => bitwise((a) => !a)(x, x);
const neg = (x) => vector(-nat(x), x.length);
const abs = (x) => (x[0] === "1" ? neg(x) : x);
const add = arithmetic((a, b) => a + b);
const udiv = arithmetic((a, b) => (b === 0 ? -1 : Math.floor(a / b)));
const urem = arithmetic((a, b) => (b === 0 ? a : a % b));
const lshr = arithmetic((a, b) => Math.floor(a / 2 ** b));
const overflows = (f) => (x, y) => int(vector(f(int(x), int(y ?? x)), x.length)) !== f(int(x), int(y ?? x));

function smod(x, y) {
  const u = urem(abs(x), abs(y));
  return nat(u) === 0 ? u : { "00": u, 10: add(neg(u), y), "01": add(u, y), 11: neg(u) }[x[0] + y[0]];
}

export const BINARY = {
  bvand: bitwise((a, b) => a && b),
  bvor: bitwise((a, b) => a || b),
  bvxor: bitwise((a, b) => a !== b),
  bvnand: bitwise((a, b) => !(a && b)),
  bvnor: bitwise((a, b) => !(a || b)),
  bvxnor: bitwise((a, b) => a === b),
  bvadd: add,
  bvsub: arithmetic((a, b) => a - b),
  bvmul: arithmetic((a, b) => a * b),
  bvudiv: udiv,
  bvurem: urem,
  bvsdiv: (x, y) => (x[0] === y[0] ? udiv(abs(x), abs(y)) : neg(udiv(abs(x), abs(y)))),
  bvsrem: (x, y) => (x[0] === "0" ? urem(abs(x), abs(y)) : neg(urem(abs(x), abs(y)))),
  bvsmod: smod,
  bvshl: arithmetic((a, b) => a * 2 ** b),
  bvlshr: lshr,
  bvashr: (x, y) => (x[0] === "0" ? lshr(x, y) : not(lshr(not(x), y))),
  bvcomp: (x, y) => (x === y ? "1" : "0"),
  concat: (x, y) => x + y,
  "=": (x, y) => x === y,
  distinct: (x, y) => x !== y,
  bvult: (x, y) => nat(x) < nat(y),
  bvule: (x, y) => nat(x) <= nat(y),
  bvugt: (x, y) => nat(x) > nat(y),
  bvuge: (x, y) => nat(x) >= nat(y),
  bvslt: (x, y) => int(x) < int(y),
  bvsle: (x, y) => int(x) <= int(y),
  bvsgt: (x, y) => int(x) > int(y),
  bvsge: (x, y) => int(x) >= int(y),
  bvuaddo: (x, y) => nat(x) + nat(y) >= 2 ** x.length,
  bvusubo: (x, y) => nat(x) < nat(y),
  bvumulo: (x, y) => nat(x) * nat(y) >= 2 ** x.length,
  bvsaddo: overflows((a, b) => a + b),
  bvssubo: overflows((a, b) => a - b),
  bvsmulo: overflows((a, b) => a * b + 0),
  bvumul_noovfl: (x, y) => nat(x) * nat(y) < 2 ** x.length,
  bvsmul_noovfl: (x, y) => int(x) * int(y) < 2 ** (x.length - 1),
  bvsmul_noudfl: (x, y) => int(x) * int(y) >= -(2 ** (x.length - 1)),
  bvsdivo: (x, y) => int(y) === -1 && int(x) === -(2 ** (x.length - 1)),
};

const rotated = (x, n) => x.slice(n % x.length) + x.slice(0, n % x.length);

/** The operators with one argument of this width, with some of their indices. */
export function unary(width) {
  const operators = {
    bvnot: not,
    bvneg: neg,
    bvnego: overflows((a) => 0 - a),
    bvredor: (x) => (x.includes("1") ? "1" : "0"),
    bvredand: (x) => (x.includes("0") ? "0" : "1"),
    ubv_to_int: nat,
    sbv_to_int: int,
  };
  for (const n of [0, 1, 5]) {
    operators[`(_ zero_extend ${n})`] = (x) => "0".repeat(n) + x;
    operators[`(_ sign_extend ${n})`] = (x) => x[0].repeat(n) + x;
    operators[`(_ repeat ${n + 1})`] = (x) => x.repeat(n + 1);
    operators[`(_ rotate_left ${n})`] = (x) => rotated(x, n);
    operators[`(_ rotate_right ${n})`] = (x) => rotated(x, n * (width - 1));
  }
  for (let high = 0; high < width; high++)
    for (let low = 0; low <= high; low++)
      operators[`(_ extract ${high} ${low})`] = (x) => x.slice(width - 1 - high, width - low);
  return operators;
}

export const allVectors = (width) => Array.from({ length: 2 ** width }, (_, n) => vector(n, width));

/** A result as a term. */
export const spelled = (value) =>
  typeof value === "string" ? `#b${value}` : value < 0 ? `(- ${-value})` : `${value}`;
