function setting(name, least) {
  const value = Number(process.env[name] ?? least);
  if (Number.isSafeInteger(value) && value >= least) return value;
  throw new Error(`${name} must be a whole number from ${least}, not "${process.env[name]}"`);
}

const ROUNDS = setting("ROUNDS", 1);
const FIRST_SEED = setting("SEED", 0);

export const IS_LONG_RUN = ROUNDS > 1;

/** The seeds of a random test: `count` for each of `ROUNDS`, from `SEED` on. */
export const seeds = (count) => Array.from({ length: count * ROUNDS }, (_, i) => FIRST_SEED + i);

/** A seeded source of random choices (a linear congruential generator, read from its high bits). */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const fraction = () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (Math.imul(state ^ (state >>> 15), 0x85ebca6b) >>> 0) / 2 ** 32;
  };
  const below = (bound) => Math.floor(fraction() * bound);
  return {
    below,
    between: (low, high) => low + below(high - low + 1),
    chance: (probability) => fraction() < probability,
    pick: (items) => items[below(items.length)],
  };
}
