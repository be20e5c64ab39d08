import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { beforeAll, describe, expect, it } from "vitest";
import { CheckNames } from "../../../src/certify/bundle/names.js";
import { newRecording } from "../../../src/certify/bundle/new-recording.js";
import { storeProof } from "../../../src/certify/bundle/proof-store.js";
import { sourceOf } from "../../../src/checker/check.js";
import { explainLate } from "../../../src/explain/onlooker.js";
import { checkBundle } from "../../../src/input/bundle-verdict.js";
import { decoded } from "../../../src/input/decode.js";
import { InputError } from "../../../src/input/error.js";
import { gunzip } from "../../../src/input/files.js";
import { Tally } from "../../../src/report/tally.js";
import { replies } from "../support.js";
import { shippedRules } from "../../support/checking.js";
import { scratch } from "../../support/command.js";
import { checksOf } from "./support.js";

const { folder } = scratch();
const rules = shippedRules();
/** The files of two conversations, `A` with two proved checks and `B` with one proved and one that fails. */
const recorded = {};
const [A, B] = ["conversations/A", "conversations/B"];

beforeAll(async () => {
  const goals = {
    A: { one: "(>= x 1)", two: "(distinct x (- 2))" },
    B: { three: "(> (* 2 x) x)", fails: "(> x 1)" },
  };
  for (const [name, each] of Object.entries(goals)) {
    const bundle = join(folder, name);
    const recording = newRecording(bundle);
    const proved = (check, write) => storeProof(recording.folder, check, write);
    await replies(checksOf(each), { recording, names: new CheckNames(), sinks: [{ proved }] });
    const [id] = readdirSync(join(bundle, "conversations"));
    for (const path of readdirSync(bundle, { recursive: true }).filter((file) =>
      statSync(join(bundle, file)).isFile(),
    ))
      recorded[path.replace(id, name)] = readFileSync(join(bundle, path), "latin1");
  }
  recorded["conversations.txt"] = "A\nB\n";
});

/** The result once `change` has been made. A file that it makes undefined is gone. */
function resultAfter(change, options = {}) {
  const contents = Object.entries({ ...recorded, ...change(recorded) }).filter(
    ([, text]) => text !== undefined,
  );
  const files = {
    list: (path) =>
      contents
        .filter(([name]) => name.startsWith(`${path}/`))
        .map(([name]) => name.slice(path.length + 1).split("/")[0]),
    open(path) {
      const [, text] = contents.find(([name]) => name === path) ?? [];
      if (text === undefined) throw new InputError(path, "no such file");
      return decoded(sourceOf(path, Buffer.from(text, "latin1")), gunzip);
    },
  };
  const onlooker = { explain: explainLate, ...new Tally().onlooker };
  return checkBundle(() => ({ set: rules }), { files, ...options }, onlooker);
}

const verdictAfter = async (change, options?) => (await resultAfter(change, options)).verdict;

const swap = (one, other) => (files) => ({ [one]: files[other], [other]: files[one] });
const edit = (path, change) => (files) => ({ [path]: change(files[path]) });
const without = (start) => (files) =>
  Object.fromEntries(
    Object.keys(files)
      .filter((path) => path.startsWith(start))
      .map((path) => [path]),
  );
const firstLine = (text) => text.slice(0, text.indexOf("\n") + 1);

it("a check that failed makes the bundle incomplete, unless only claims are asked for", async () => {
  expect(await Promise.all([false, true].map((claimed) => verdictAfter(() => ({}), { claimed })))).toEqual([
    "incomplete",
    "valid",
  ]);
});

describe.each([
  ["a proof is missing", without(`${A}/2.pf`), "incomplete"],
  ["a proof is cut off", edit(`${A}/2.pf`, (text) => text.slice(0, text.indexOf("(final"))), "invalid"],
  ["a proof is empty", edit(`${A}/1.pf`, () => ""), "invalid"],
  ["two proofs are swapped", swap(`${A}/1.pf`, `${A}/2.pf`), "invalid"],
  ["a proof trusts", edit(`${A}/1.pf`, () => "(initial id query) (trust T false) (final T)"), "incomplete"],
  [
    "a proof is gzipped",
    (files) => ({ [`${A}/1.pf`]: undefined, [`${A}/1.pf.gz`]: gzipSync(files[`${A}/1.pf`]) }),
    "valid",
  ],
  [
    "a gzipped proof is cut off",
    (files) => ({ [`${A}/1.pf`]: undefined, [`${A}/1.pf.gz`]: gzipSync(files[`${A}/1.pf`]).subarray(0, -2) }),
    "error",
  ],
  ["a proof has no check", (files) => ({ [`${A}/3.pf`]: files[`${A}/1.pf`] }), "error"],
  ["a transcript is missing", without(`${A}/transcript`), "error"],
  ["a transcript is empty", edit(`${B}/transcript.smt2`, () => ""), "error"],
  ["a transcript lacks its last byte", edit(`${A}/transcript.smt2`, (text) => text.slice(0, -1)), "error"],
  [
    "a transcript is cut between commands",
    edit(`${B}/transcript.smt2`, (text) => text.slice(0, text.indexOf("(pop)"))),
    "error",
  ],
  [
    "a transcript exits early",
    edit(`${B}/transcript.smt2`, (text) => text.replace("(pop)", "(exit)")),
    "error",
  ],
  [
    "a transcript has a check more than its records",
    edit(`${A}/transcript.smt2`, (text) => `${text} (pop) (check-sat)`),
    "incomplete",
  ],
  ["two transcripts are swapped", swap(`${A}/transcript.smt2`, `${B}/transcript.smt2`), "invalid"],
  ["a conversation is missing", without(B), "error"],
  [
    "a conversation is not on the roll",
    (files) => ({ ...without(`${A}/2.pf`)(files), "conversations.txt": "B\n" }),
    "incomplete",
  ],
  ["the records are missing", without(`${B}/checks`), "error"],
  ["the records are cut between lines", edit(`${B}/checks.jsonl`, firstLine), "incomplete"],
  ["the records are cut in a line", edit(`${B}/checks.jsonl`, (text) => text.slice(0, -9)), "error"],
  ["a record is dropped", edit(`${B}/checks.jsonl`, (text) => text.replace(firstLine(text), "")), "error"],
  [
    "a failure is claimed",
    edit(`${B}/checks.jsonl`, (text) => text.replace('"sat"', '"unsat"')),
    "incomplete",
  ],
  [
    "a solver was killed before it answered",
    edit(`${B}/checks.jsonl`, (text) => text.replace('"sat"', "null")),
    "valid",
  ],
  [
    "a killed writer left a draft",
    () => ({ "conversations/.C.tmp/transcript.smt2": "(check", [`${A}/.3.pf.tmp`]: "" }),
    "valid",
  ],
  [
    "there is no conversation",
    (files) => ({ ...without("conversations/")(files), "conversations.txt": "" }),
    "incomplete",
  ],
  [
    "nothing is claimed",
    (files) => ({
      ...without(A)(files),
      ...edit(`${B}/checks.jsonl`, (text) => text.replace("unsat", "sat"))(files),
      "conversations.txt": "",
    }),
    "incomplete",
  ],
])("when %s", (_, change, verdict) => {
  it(`--claimed gives ${verdict}`, async () =>
    expect(await verdictAfter(change, { claimed: true })).toBe(verdict));

  it.each([2, 5])("%i shards are all valid only if the whole is", async (count) => {
    const parts = Array.from({ length: count }, (_, i) =>
      verdictAfter(change, { claimed: true, shard: { index: i + 1, count } }),
    );
    expect((await Promise.all(parts)).every((part) => part === "valid")).toBe(verdict === "valid");
  });
});

it.each([
  ["no format file", without("bundle.json"), "no such file"],
  ["a later version", edit("bundle.json", (text) => text.replace("1", "2")), "version 2"],
  ["another format", edit("bundle.json", () => "[]"), "not a bundle"],
  ["no roll", without("conversations.txt"), "no such file"],
  ["a path on its roll", edit("conversations.txt", () => "../A\n"), "not the name"],
])("a folder with %s is refused", async (_, change, cause) =>
  expect(await resultAfter(change)).toMatchObject({
    verdict: "error",
    failure: { message: expect.stringContaining(cause) },
  }),
);

describe("a check that was answered sat", () => {
  const calledSat = edit(`${A}/checks.jsonl`, (text) => text.replace('"unsat"', '"sat"'));
  const withoutFailure = (files) => ({
    ...calledSat(files),
    ...without(B)(files),
    "conversations.txt": "A\n",
  });

  it.each([
    [false, { valid: 2, unclaimed: 0 }],
    [true, { valid: 1, unclaimed: 1 }],
  ])("is reported if it has a valid proof, with claimed %s", async (claimed, counts) => {
    const disputed = [{ conversation: "A", check: 1 }];
    expect(await resultAfter(withoutFailure, { claimed })).toMatchObject({
      verdict: "valid",
      disputed,
      ...counts,
    });
    const shards = [1, 2, 3].map((index) =>
      resultAfter(withoutFailure, { claimed, shard: { index, count: 3 } }),
    );
    expect((await Promise.all(shards)).flatMap((part) => part.disputed)).toMatchObject(disputed);
  });

  it.each([
    [false, "invalid"],
    [true, "valid"],
  ])("is not disputed by a wrong proof, with claimed %s", async (claimed, verdict) => {
    const change = (files) => ({ ...withoutFailure(files), [`${A}/1.pf`]: files[`${A}/2.pf`] });
    expect(await resultAfter(change, { claimed })).toMatchObject({ verdict, disputed: [] });
  });
});
