import { Meaning } from "../../checker/syntax/names.js";
import type { Value } from "../../solver/model/values.js";
import type { Counterexample } from "../answers/counterexample.js";
import type { Settings } from "../conversation/settings.js";

const ABSTRACT_VALUE = /\(as \|?@([^\s|]+)_(\d+)\|? (?:[^\s()]+|\([^()]*\))\)/g;
const BIT_VECTOR = /#x([\da-f]+)|#b([01]+)/gi;

const indexedLiteral = (_: string, hexadecimal?: string, binary?: string): string =>
  hexadecimal === undefined
    ? `(_ bv${BigInt(`0b${binary}`)} ${binary!.length})`
    : `(_ bv${BigInt(`0x${hexadecimal}`)} ${4 * hexadecimal.length})`;

/**
 * The model as z3 prints it with `:model.v2`, which Boogie and Silicon read: one string, with `name -> value` for a
 * constant, and a table in braces for a function. What the search never met is left out.
 */
export function tableModel({ model, printer, query }: Counterexample, settings: Settings): string {
  const { names } = query.scope;
  const show = (value: Value): string => {
    const text = printer.value(value).replace(ABSTRACT_VALUE, "$1!val!$2").replaceAll("|", "");
    return settings.get(":pp.bv_literals") === "false" ? text.replace(BIT_VECTOR, indexedLiteral) : text;
  };
  const entries = query.terms.symbols.flatMap(({ name, kind, params, result }, op) => {
    const rows = kind === "query" && names.get(names.of(name), Meaning.Declared) === op ? model.rows(op) : [];
    if (rows.length === 0) return [];
    if (params!.length === 0) return `${name} -> ${show(rows[0].result)}`;
    const table = rows.map((row) => `  ${row.args.map(show).join(" ")} -> ${show(row.result)}`);
    return [`${name} -> {`, ...table, `  else -> ${show(model.otherwise(op, result))}`, "}"];
  });
  return `"${entries.join("\n").replaceAll('"', '\\"')}"`;
}
