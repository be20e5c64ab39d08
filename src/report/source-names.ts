// From the name that a verifier gave a check to the name that a person wrote.

export interface SourceName {
  readonly name: string;
  /** Equal for the checks of one method. It may tell apart what `name` does not. */
  readonly key: string;
  /** Which of the method's obligations the check is about. */
  readonly part?: string;
}

const DAFNY = /^(Impl|CheckWell[Ff]ormed|OverrideCheck)\$\$(.+)/s;
const DAFNY_PARTS: Record<string, string> = { I: "correctness", C: "well-formedness", O: "override check" };
/** What follows an underscore in Dafny's spelling of a character that Boogie's names cannot hold. */
const DAFNY_ESCAPES: Record<string, string> = { _: "_", k: "'", q: "?", b: "\\", h: "#", m: "." };
/** Boogie numbers the pieces of a split procedure. In Dafny's names, two underscores are the user's one. */
const SPLIT = /_split(?<=[^_](?:__)*_split)\d+$/;
const VERUS = /^(?:Function|Spec|Trait)-([\w-]+) (?:crate::)?(.+)/s;

export const isDafnys = (given: string): boolean => DAFNY.test(given);

export function sourceNameOf(given: string): SourceName {
  const [, kind, mangled] = DAFNY.exec(given) ?? [];
  if (kind) {
    const key = mangled.replace(SPLIT, "");
    // The prefix lemma that is verified for a colemma has its name and a #.
    return { name: fromDafny(key).replace(/#$/, ""), key, part: DAFNY_PARTS[kind[0]] };
  }
  const [, section, path] = VERUS.exec(given) ?? [];
  if (path) return { name: path, key: path, part: section === "Def" ? undefined : section.toLowerCase() };
  // Boogie puts q@ before a word of SMT-LIB, and Why3 'vc after a function.
  const name = given.replace(/^q@(?=.)|(?<=.)(_split\d+|'vc)$/g, "");
  return { name, key: name };
}

/** A module, a class and a member. Dafny makes up the outermost module and class, and names for constructors. */
function fromDafny(mangled: string): string {
  const [module, ...members] = mangled.split(".");
  return [module.replace(/^_\d+_|(?<!_)_Compile$/g, ""), ...members]
    .filter((part, i) => part !== (i === 0 ? "_module" : "__default"))
    .map((part) =>
      part === "__ctor" ? "constructor" : part.replace(/_([_kqbhm])/g, (_, code) => DAFNY_ESCAPES[code]),
    )
    .join(".");
}
