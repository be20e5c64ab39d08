const TOKEN = /"(?:[^"]|"")*"|\|[^|]*\||;.*\n|[()]|[^\s()]+/g;
const STRANGERS =
  String.raw`( ) () let forall ! _ as par lambda match is |let| |is| @x @ c p U Int 0 01 1. 1.0 1x #x #xg #b2 #b1
  : :k :named "s" " | |a\| |a\b| { ' , ; \ é`
    .split(/\s+/)
    .concat("\f", "\r", "\0");

/** `text` with a slip or two in its tokens. `strangers` are more tokens to bring in. */
export function mutate(text, random, strangers = []) {
  const tokens = text.match(TOKEN);
  for (let edits = random.between(1, 2); edits > 0; edits--) {
    const at = random.below(tokens.length);
    const other = random.chance(0.7) ? random.pick([...STRANGERS, ...strangers]) : random.pick(tokens);
    const edit = random.pick([
      [],
      [other],
      [other, tokens[at]],
      ["(", tokens[at], ")"],
      [tokens[at] + other],
    ]);
    tokens.splice(at, 1, ...edit);
  }
  return tokens.join(" ");
}

/** `text` with another token in place of one that is no parenthesis. Far more of these are well-formed. */
export function respell(text, random, strangers = []) {
  const tokens = text.match(TOKEN);
  const places = [...tokens.keys()].filter((at) => !"()".includes(tokens[at]));
  const at = random.pick(places);
  const [old, other] = [tokens[at], random.pick([...STRANGERS, ...strangers])];
  // Half the time a name changes everywhere, so that it is still declared.
  const isEverywhere = random.chance(0.5);
  const spelling = random.pick([other, other, `|${old}|`, `0${old}`, `@${old}`, `-1${old}`]);
  return tokens.map((token, i) => (i === at || (isEverywhere && token === old) ? spelling : token)).join(" ");
}
