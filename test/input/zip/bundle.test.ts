import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from "@zip.js/zip.js";
import { expect, test } from "vitest";
import { checkBundle } from "../../../src/library/index.js";
import { scratch } from "../../support/command.js";
import { seeds } from "../../support/random.js";
import { filesOf, PROOF, smallBundle } from "../../support/small-bundle.js";
import { zipOf } from "../../support/zip.js";

const { folder, run, write } = scratch();
const [TRANSCRIPT, FIRST_PROOF] = ["conversations/A/transcript.smt2", "conversations/A/1.pf"];
const SMALL = filesOf({ A: [{ name: "one" }, { name: "two" }], B: [{}] });
const noise = Array.from({ length: 30_000 }, (_, i) => `; ${Math.sin(i)}\n`).join("");
/** Its transcript takes many pieces, even deflated. */
const FILES = {
  ...SMALL,
  [TRANSCRIPT]: noise + SMALL[TRANSCRIPT],
  "conversations/B/1.pf": gzipSync(PROOF),
  empty: "",
};

const resultOf = async (zip) => checkBundle(write("sent.zip", await zip));
const renamed = (rename) => Object.entries(FILES).map(([path, contents]) => [rename(path), contents]);
const lying = (target, lie, files = SMALL) => zipOf(files, { lies: (path) => (path === target ? lie : {}) });
const withEntry = (path, contents = "") => zipOf([...Object.entries(SMALL), [path, contents]]);

/** With another byte at `place`, which counts from the end if it is negative. */
function patched(zip, place, change) {
  zip[(place + zip.length) % zip.length] = change(zip.at(place));
  return zip;
}

async function byLibrary(options) {
  const writer = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false, ...options });
  for (const [path, contents] of Object.entries(FILES))
    await writer.add(path, new Uint8ArrayReader(Uint8Array.from(Buffer.from(contents))));
  return writer.close(Buffer.from("a comment"));
}

test.each(
  Object.entries({
    deflated: () => zipOf(FILES),
    stored: () => zipOf(FILES, { isStored: true }),
    "with a top folder": () => zipOf({ "": "", "conversations/": "", ...FILES }, { top: "prüfung/" }),
    "with a longer path, beside other files": () =>
      zipOf([...renamed((path) => `a/b/c/${path}`), ["README", ""]]),
    "with ./ before each name": () => zipOf(FILES, { top: "./" }),
    "from Windows": () => zipOf(renamed((path) => `bundle/${path}`.replaceAll("/", "\\"))),
    "from macOS": () =>
      zipOf([
        ...renamed((path) => `bundle/${path}`),
        ...renamed((path) => `__MACOSX/bundle/${path}`.replace(/[^/]*$/, "._$&")),
        ["bundle/conversations/.DS_Store", "junk"],
      ]),
    "in zip64": () => byLibrary({ zip64: true, dataDescriptor: false }),
    "in zip64, with data descriptors": () => byLibrary({ zip64: true, dataDescriptor: true }),
  }),
)("a zip %s gives its folder's result, digests included", async (_, make) => {
  const expected = await checkBundle(smallBundle(folder, FILES));
  expect(expected).toMatchObject({ verdict: "valid", valid: 3 });
  expect(await resultOf(make())).toEqual(expected);
});

test.each([
  ["two entries of one name", withEntry(FIRST_PROOF, PROOF), `two entries called ${FIRST_PROOF}`],
  ["two spellings of one name", withEntry("./conversations\\A//1.pf"), "two entries called"],
  ["names that differ only in case", withEntry("conversations/a/1.PF"), "two entries called"],
  ...[
    "Conversations/z",
    "conver\x01sations/z",
    `${TRANSCRIPT};1`,
    `${TRANSCRIPT}\0x`,
    "conversations./z",
    "\x01/conversations/z",
  ].map((path) => [
    `${JSON.stringify(path)}, which may be unpacked onto another name`,
    withEntry(path),
    "two entries called",
  ]),
  [
    "more entries than it says",
    patched(withEntry("conversations/z/transcript.smt2"), -12, (count) => count - 1),
    "whole zip",
  ],
  [
    "a control character, and no mark for UTF-8",
    lying("\x01", { flags: 0 }, { ...SMALL, "\x01": "" }),
    "two entries called",
  ],
  ["a field twice", lying(TRANSCRIPT, { extra: [9, 9, 0, 0, 9, 9, 0, 0] }), "unpackers would disagree"],
  ["a second file type", lying(TRANSCRIPT, { extra: [0x6e, 0x75, 0, 0] }), "unpackers would disagree"],
  [
    "a second name",
    lying(TRANSCRIPT, { extra: [0x75, 0x70, 6, 0, 0, 0, 0, 0, 0, 65] }),
    "unpackers would disagree",
  ],
  [
    "an end record in its comment",
    Buffer.concat([patched(zipOf(SMALL), -2, () => 4), Buffer.from("PK\x05\x06")]),
    "another zip",
  ],
  ["another zip before it", Buffer.concat([zipOf(SMALL), zipOf(SMALL)]), "whole zip"],
  ["entries that overlap", patched(zipOf({ a: "" }), -22 - 47 + 20, () => 200), "its entries overlap"],
  ...["../up", "a/../../up", "..\\up", "/root", "C:/drive"].map((path) => [
    path,
    withEntry(path),
    "leads out",
  ]),
  ["no bundle", zipOf({ "a.txt": "" }), "it holds no bundle"],
  ["only an unfinished run", zipOf(SMALL, { top: "b/.unfinished-run/" }), "it holds no bundle"],
  ["no entry", zipOf({}), "it holds no bundle"],
  [
    "two bundles",
    zipOf(["a/", "b/"].flatMap((top) => renamed((path) => top + path))),
    "more than one bundle: a/ and b/",
  ],
  ["its end cut off", zipOf(SMALL).subarray(0, -30), "neither a folder nor a whole zip"],
  ["no byte", "", "neither a folder nor a whole zip"],
  ["a password", byLibrary({ password: "secret", zipCrypto: true }), "it is encrypted"],
])("a zip with %s is an error", async (_, zip, message) => {
  expect(await resultOf(zip)).toMatchObject({
    verdict: "error",
    failure: { file: expect.stringContaining("sent.zip"), message: expect.stringContaining(message) },
  });
});

test.each([
  [{ crc: 1 }, "is damaged"],
  [{ size: 5 }, "is damaged"],
  [{ size: 500 }, "is damaged"],
  [{ offset: 1 }, "is damaged"],
  [{ offset: 1e6 }, "is damaged"],
  [{ flags: 1 }, "it is encrypted"],
  [{ method: 12 }, "neither stored nor deflated"],
  [{ mode: 0o120777 }, "symbolic link"],
])("a proof with %j is in error, and the others are checked", async (lie, message) => {
  const failure = { file: join(folder, "sent.zip", FIRST_PROOF), message: expect.stringContaining(message) };
  expect(await resultOf(lying(FIRST_PROOF, lie))).toMatchObject({
    verdict: "error",
    valid: 2,
    problems: [{ failure }],
  });
});

test.each([
  ["method", 8],
  ["CRC", 14],
  ["compressed size", 18],
  ["size", 22],
])("an entry whose own header gives another %s is damaged", async (_, place) => {
  const zip = patched(zipOf({ [FIRST_PROOF]: "", ...SMALL }), place, (byte) => byte ^ 8);
  expect((await resultOf(zip)).problems).toMatchObject([
    { failure: { message: expect.stringContaining("is damaged") } },
  ]);
});

test("a transcript is held to its CRC even if it exits long before its end", () => {
  const files = { ...SMALL, [TRANSCRIPT]: `${SMALL[TRANSCRIPT]}(exit)\n${noise}` };
  const verdictOf = (zip) => run(["--bundle", write("exits.zip", zip)]).stdout;
  expect(verdictOf(zipOf(files))).toBe("valid\n");
  expect(verdictOf(lying(TRANSCRIPT, { crc: 1 }, files))).toBe("error\n");
});

test("records that an editor has saved again read as before", async () => {
  const records = '{"check":1,"answer":"unsat","name":"é"} \r\n  \r\n';
  const files = {
    ...filesOf({ A: [{}] }),
    "conversations.txt": "A \r\n",
    "conversations/A/checks.jsonl": records,
  };
  expect(await resultOf(zipOf(files))).toMatchObject({ verdict: "valid", methods: [{ name: "é" }] });
});

test("a conversation whose folder is empty is noticed", async () => {
  expect((await resultOf(withEntry("conversations/C/"))).problems).toMatchObject([
    { conversation: "C", status: "error" },
  ]);
});

test("a zip that announces too much is refused before anything is read", async () => {
  expect(await resultOf(lying(FIRST_PROOF, { size: 2 ** 31 }))).toMatchObject({
    verdict: "limit",
    conversations: 0,
  });
});

test("gzipped entries share the zip's limit", async () => {
  const proof = gzipSync(" ".repeat(20e6) + PROOF);
  const { verdict, valid, problems } = await resultOf(zipOf(filesOf({ A: [{ proof }, { proof }] })));
  expect([verdict, valid, problems[0].failure.message]).toEqual([
    "limit",
    1,
    "the zip expands more than 200 times",
  ]);
});

test("no damaged byte of a zip makes a wrong proof valid, or throws", async () => {
  const zip = zipOf(filesOf({ A: [{}, { answer: "sat", proof: PROOF }] }), { isStored: true });
  for (const seed of seeds(150)) {
    const damaged = Buffer.from(zip);
    damaged[(seed * 7919) % zip.length] ^= 1 << (seed % 8);
    expect((await resultOf(damaged)).verdict).not.toBe("valid");
  }
});
