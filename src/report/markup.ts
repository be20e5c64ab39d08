// A tree of elements, from which the report's HTML and XML are written and the page's nodes are made. A string in it
// is always text: only tags and the names of attributes are ever written as they are.
import { unicodeEscape } from "../input/text.js";

export type Markup = string | Element;

interface Element {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | number | undefined>>;
  readonly children: readonly Markup[];
}

type Child = Markup | readonly Markup[] | undefined | false;

export const element = (tag: string, attributes: Element["attributes"], ...children: Child[]): Element => ({
  tag,
  attributes,
  children: children.flatMap((child) => child || []),
});

export const attributesOf = ({ attributes }: Element): [string, string][] =>
  Object.entries(attributes).flatMap(([name, value]) => (value === undefined ? [] : [[name, `${value}`]]));

/** XML cannot hold these, even as references. */
const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

const escaped = (text: string): string =>
  text.replace(FORBIDDEN, unicodeEscape).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** As HTML and as XML alike. */
export function written(markup: Markup): string {
  if (typeof markup === "string") return escaped(markup);
  const { tag, children } = markup;
  const start = [tag, ...attributesOf(markup).map(([name, value]) => `${name}="${escaped(value)}"`)].join(
    " ",
  );
  return tag === "input" ? `<${start}/>` : `<${start}>${children.map(written).join("")}</${tag}>`;
}
