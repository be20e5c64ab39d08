import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { Conversation } from "../../src/certify/conversation/conversation.js";
import { standardDialect } from "../../src/certify/conversation/dialect.js";
import { repliesTo } from "../../src/certify/conversation/replies.js";
import { Route } from "../../src/certify/route/route.js";
import { Ledger } from "../../src/input/ledger.js";
import { source } from "../support/checking.js";
import { root } from "../support/needs.js";

/** `options` are those of the ledger, the route and the conversation, and perhaps a `dialect`. */
export const routeOn = (input, options = {}) =>
  new Route(new Ledger(typeof input === "string" ? source("<stdin>", input) : input, options), options);

export const conversationOn = (input, options = {}) =>
  new Conversation(routeOn(input, options), options.dialect ?? standardDialect("1.2.3"), options);

export const converse = (input, options?) => repliesTo(conversationOn(input, options));

export async function textsOf(stream) {
  const texts = [];
  for await (const { text } of stream) texts.push(text);
  return texts;
}

export const replies = (text, options?) => textsOf(converse(text, options));

export const FIND_PROOF = join(root, "bin", "find-proof.js");
export const CERTIFIED_Z3 = join(root, "bin", "certified-z3.js");
const CHECK_PROOF = join(root, "bin", "check-proof.cjs");

const command =
  (program) =>
  (args, input = "", env = {}) =>
    spawnSync(process.execPath, [program, ...args], {
      input,
      encoding: "utf8",
      env: { ...process.env, ...env },
    });

export const [findProof, certifiedZ3, checkProof] = [FIND_PROOF, CERTIFIED_Z3, CHECK_PROOF].map(command);

/** `count` integers, all different, in too narrow a range. The search for it takes time exponential in `count`. */
export function crowded(count) {
  const names = Array.from({ length: count }, (_, i) => `s${i}`);
  const bounded = names.map((name) => `(declare-const ${name} Int) (assert (<= 1 ${name} ${count - 1}))`);
  return `${bounded.join(" ")} (assert (distinct ${names.join(" ")}))`;
}
