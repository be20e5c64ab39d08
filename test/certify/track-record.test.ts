import { expect, it } from "vitest";
import { TrackRecord } from "../../src/certify/route/track-record.js";

/** Gives a way to run a check, on a clock of its own. `needs` has the seconds in which each prover would decide it. */
function project(limit) {
  let [clock, needs, allowed] = [0, {}, 0];
  const turn = (name, share) => {
    const prove = () => {
      clock += Math.min(needs[name] ?? Infinity, allowed);
      return { answer: needs[name] <= allowed ? "unsat" : "unknown" };
    };
    return { prover: { name, prove }, share };
  };
  const others = [turn("z3", 35), turn("cvc5", 20), turn("core", 20)];
  const record = new TrackRecord(turn("own", 25), others, () => 1000 * clock);
  return async (seconds, times = 1) => {
    let last;
    for (needs = seconds; times > 0; times--) {
      const turns = record.turns(limit);
      last = { turns: turns.map(({ prover, share }) => `${prover.name} ${Math.round(share)}`) };
      for (const { prover, share } of turns) {
        allowed = (limit * share) / 100;
        if (!last.by && (await prover.prove()).answer === "unsat") last.by = prover.name;
      }
    }
    return last;
  };
}

it("starts with the shares that the docs give", async () => {
  expect((await project(60)({})).turns).toEqual(["own 12", "z3 35", "cvc5 20", "core 20", "own 13"]);
});

it.each(["own", "z3", "cvc5", "core"])(
  "leaves our solver 7 s of 10 at a stretch, after %s won all",
  async (name) => {
    const check = project(10);
    await check({ [name]: 1 }, 30);
    expect((await check({ own: 6.9 })).by).toBe("own");
  },
);

it("puts first what keeps working, and comes back to our solver", async () => {
  const check = project(60);
  expect((await check({ cvc5: 0.3 }, 2)).turns[0]).toMatch(/^own/);
  expect((await check({ cvc5: 0.3 }, 4)).turns[0]).toMatch(/^cvc5/);
  expect((await check({ cvc5: 0.3, own: 0.1 }, 30)).by).toBe("own");
});

it("gives more time to the prover of the hard checks, and not of the easy ones", async () => {
  const [easy, hard] = [project(60), project(60)];
  await easy({ own: 0.1 }, 20);
  await hard({ own: 3 }, 20);
  expect([(await easy({ own: 20 })).by, (await hard({ own: 20 })).by]).toEqual([undefined, "own"]);
  expect((await hard({ core: 5 })).by).toBe("core");
});
