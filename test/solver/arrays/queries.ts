export const range = (count) => Array.from({ length: count }, (_, i) => i);

export const INTEGERS = {
  sort: "Int",
  literal: (n) => (n < 0 ? `(- ${-n})` : `${n}`),
  less: "<",
  plus: "+",
};

export const words = (width) => ({
  sort: `(_ BitVec ${width})`,
  literal: (n) => `(_ bv${BigInt.asUintN(width, BigInt(n))} ${width})`,
  less: "bvult",
  plus: "bvadd",
});

/** `writes` are pairs of an index and a value, the first innermost. */
export const stored = (base, writes) =>
  `${"(store ".repeat(writes.length)}${base}${writes.map(([index, value]) => ` ${index} ${value})`).join("")}`;

/** Two arrays with different fills, which so many stores at unknown indices make equal. */
export function hiddenFills(index, element, counts) {
  const sides = counts.map((count, side) => {
    const writes = range(count).map((i) => [`i${side}.${i}`, `v${side}.${i}`]);
    const declarations = writes.map(
      ([i, v]) => `(declare-const ${i} ${index}) (declare-const ${v} ${element})`,
    );
    return {
      declarations: `(declare-const fill${side} ${element}) ${declarations.join(" ")}`,
      array: stored(`((as const (Array ${index} ${element})) fill${side})`, writes),
    };
  });
  return `${sides.map(({ declarations }) => declarations).join(" ")}
    (assert (distinct fill0 fill1)) (assert (= ${sides[0].array} ${sides[1].array}))`;
}
