import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const FILES = {
  "bundle.json": '{"format":"check-proof bundle","version":1}\n',
  "conversations.txt": "one\n",
  "conversations/one/transcript.smt2": "(push 1)\n(assert false)\n(check-sat)\n(pop 1)\n(check-sat)\n",
  "conversations/one/checks.jsonl":
    '{"check":1,"name":"Closed","answer":"unsat"}\n{"check":2,"name":"<b>Open","answer":"sat"}\n',
  "conversations/one/1.pf": "(initial id query)\n(final initial)\n",
};

/** Writes a bundle in `folder`, with a check that is proved and one that was answered sat, and returns its path. */
export function smallBundle(folder, files = FILES) {
  for (const [name, text] of Object.entries(files)) {
    const path = join(folder, "bundle", name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  return join(folder, "bundle");
}

export const PROOF = FILES["conversations/one/1.pf"];

/** The files of a bundle whose conversations have these records. A check's `proof` is by default valid if it is unsat. */
export function filesOf(conversations) {
  const files = {
    "bundle.json": FILES["bundle.json"],
    "conversations.txt": Object.keys(conversations).join("\n"),
  };
  for (const [id, checks] of Object.entries(conversations)) {
    const [transcript, records] = ["transcript.smt2", "checks.jsonl"].map(
      (name) => `conversations/${id}/${name}`,
    );
    [files[transcript], files[records]] = ["", ""];
    checks.forEach(({ answer = "unsat", proof = answer === "unsat" && PROOF, ...label }, index) => {
      files[transcript] += `(push 1) (assert ${answer !== "unsat"}) (check-sat) (pop 1)\n`;
      files[records] += `${JSON.stringify({ check: index + 1, answer, ...label })}\n`;
      if (proof) files[`conversations/${id}/${index + 1}.pf`] = proof;
    });
  }
  return files;
}

export const MARKUP = '<img src=x onerror=alert(1)>"]]>&$&<!--REPORT-->';

/** Five methods: two are valid, one failed to verify, one has a wrong proof, and one is a Horn query. */
export const PROJECT = {
  A: [
    { name: "CheckWellformed$$_module.__default.Find__max" },
    { name: "Impl$$_module.__default.Broken", answer: "unknown" },
    { name: "Impl$$_module.__default.Broken" },
    { name: "sort'vc", about: { file: "a.mlw", line: 7 } },
  ],
  B: [
    { name: "Impl$$_module.__default.Find__max" },
    { name: MARKUP, about: { file: `${MARKUP}\0` }, proof: "(final nothing)" },
    { name: "counter.smt2", about: { horn: true }, answer: "sat" },
  ],
};
