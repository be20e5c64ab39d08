// Small random edits to a file, most of which keep it close enough to well-formed to get deep into a reader.
const TOKEN = /"(?:[^"]|"")*"|\|[^|]*\||;[^\n]*\n|[()]|[^\s()]+/g;

const WORDS =
  String.raw`( ) () _ ! as let forall exists lambda match par is true false not and or => xor = distinct ite
  + - * / div mod abs < <= to_real to_int is_int select store const iff implies map as-array update-field extract concat
  Int Real Bool Array BitVec Seq String -> 0 1 2 -1 -0 -1.5 00 0.5 1. 1x 2147483648 999999999 ${"9".repeat(40)} #x0 #b1 #x
  :named :pattern :k |let| |-1| |true| || "" "\u{61}" @ @id query initial id known fold skol nil cons apply build`.split(
    /\s+/,
  );

/** Words that can often stand for each other. */
const KINDRED = [
  "and or => xor = distinct iff implies",
  "+ - * / div mod rem ^",
  "< <= > >= = distinct",
  "abs - to_real to_int",
  "forall exists",
  "true false",
  "Int Real",
  "0 1 2 -1 -2 0.0 0.5 -1.5 007",
].map((words) => words.split(" "));

const KINDS = new Map(KINDRED.flatMap((words) => words.map((word) => [word, words])));

const COMMANDS = [
  ..."(push) (pop) (reset) (reset-assertions) (check-sat) (exit)".split(" "),
  "(set-logic QF_LRA)",
  "(set-option :global-decls true)",
  "; a comment\r",
];

const BYTES = [...'\0\t\n\r\f "#().:;\\|-0@\x7f\x80\xef\xfe\xff'];

const known = new Map();

export function tokensOf(text) {
  if (!known.has(text)) known.set(text, text.match(TOKEN) ?? []);
  return known.get(text);
}

/** Where the expression that starts at `from` ends. */
export function endOf(tokens, from) {
  let [at, depth] = [from, 0];
  do depth += tokens[at] === "(" ? 1 : tokens[at] === ")" ? -1 : 0;
  while (++at < tokens.length && depth > 0);
  return at;
}

export function commandsIn(tokens) {
  const commands = [];
  for (let at = 0; at < tokens.length;) commands.push(tokens.slice(at, (at = endOf(tokens, at))));
  return commands;
}

/** Adds a command, or puts one in place of another. */
function withCommand(tokens, donor, random) {
  const commands = commandsIn(tokens);
  const among = random.pick([commands, commandsIn(tokensOf(donor)), COMMANDS]);
  return commands.toSpliced(random.below(commands.length), random.below(2), random.pick(among)).flat();
}

function withKindred(tokens, random) {
  const kindOf = (token) => KINDS.get(token) ?? (token[0] >= "0" && token[0] <= "9" && KINDS.get("0"));
  const at = random.pick([...tokens.keys()].filter((i) => kindOf(tokens[i])));
  return at === undefined ? tokens : tokens.with(at, random.pick(kindOf(tokens[at])));
}

/** `text` has a byte to a character. Pieces of `donor` may be put into it. */
export function mutate(text, donor, random) {
  let tokens = [...tokensOf(text)];
  const pieceOf = (among) => {
    const from = random.below(among.length);
    return among[from] === ")" ? [] : among.slice(from, endOf(among, from));
  };
  for (let edits = random.pick([0, 1, 1, 1, 1, 2, 2, 3, 6]); edits > 0 && tokens.length > 0; edits--) {
    if (random.chance(0.5)) {
      tokens = random.chance(0.5) ? withKindred(tokens, random) : withCommand(tokens, donor, random);
      continue;
    }
    const from = random.below(tokens.length);
    const old = tokens.slice(from, endOf(tokens, from));
    const isAtom = old.length === 1 && old[0] !== ")";
    const edit = random.pick([
      () => [],
      () => [...old, ...old],
      () => ["(", random.pick(WORDS), ...old, ")"],
      () => [random.pick(WORDS)],
      () => [random.pick(WORDS), ...old],
      () => pieceOf(old),
      () => pieceOf(tokens),
      () => pieceOf(tokens),
      () => [...pieceOf(tokens), ...old],
      () => [...pieceOf(tokensOf(donor)), ...old],
      () => (isAtom ? [`|${old[0]}|`] : old),
    ]);
    // One name for another throughout makes a declaration meet a built-in, or another declaration.
    const name = isAtom && random.chance(0.3) && random.pick(random.chance(0.5) ? WORDS : tokens);
    if (name) tokens = tokens.map((token) => (token === old[0] ? name : token));
    else tokens.splice(from, old.length, ...edit());
  }
  const mutant = tokens.join(" ");
  return mutant === tokensOf(text).join(" ") ? mutateBytes(text, random) : mutant;
}

export function mutateBytes(text, random) {
  const at = random.below(text.length);
  if (random.chance(0.1)) return text.slice(0, at);
  const byte = random.chance(0.7) ? random.pick(BYTES) : String.fromCharCode(random.below(256));
  return text.slice(0, at) + byte + text.slice(at + random.below(2));
}
