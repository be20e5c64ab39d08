// z3's command line.

export interface Z3Arguments {
  readonly all: readonly string[];
  /** The same without those that say where the input is. */
  readonly options: readonly string[];
  /** Absent for standard input. */
  readonly file?: string;
  /** What to print instead of solving. */
  readonly request?: "version" | "help";
  /** Each `KEY=VALUE`, and `-t:` in that form. */
  readonly parameters: readonly string[];
  /** `-T:`, for the whole run. */
  readonly seconds?: number;
  /** `-model` */
  readonly showsModels?: boolean;
  /** `-st` */
  readonly showsStatistics?: boolean;
  /** Why only a real z3 could follow this command line. */
  readonly problem?: string;
  /** The argument that makes z3 read another language than SMT-LIB. */
  readonly otherLanguage?: string;
}

/** They change nothing here. */
const IGNORED = ["smt2", "nw", "v", "memory"];
/** z3 takes the language from an option, or else from the ending of the file's name. */
const LANGUAGES = /^(dimacs|cnf|wcnf|opb|pbo|lp|dl|datalog|log|drat)$/;

export function z3Arguments(args: readonly string[]): Z3Arguments {
  const [options, parameters]: string[][] = [[], []];
  const read: { -readonly [Key in keyof Z3Arguments]: Z3Arguments[Key] } = { all: args, options, parameters };
  let readsInput = false;
  for (const [place, arg] of args.entries()) {
    if (arg === "--") {
      read.file = args.slice(place + 1).join(" ");
      break;
    }
    const [, option, value = ""] = /^--?([^:]+)(?::(.*))?$/s.exec(arg) ?? [];
    const isFile = option === undefined && !/^:?[\w.-]+=/.test(arg);
    if (!isFile && option !== "file" && option !== "in") options.push(arg);
    if (option === undefined) {
      if (isFile) read.file = arg;
      else parameters.push(arg);
    } else if (option === "T" || option === "t") {
      if (!/^\d+(\.\d+)?$/.test(value)) read.problem = `${arg} needs a number after its colon`;
      else if (option === "T") read.seconds = Number(value) || undefined;
      else parameters.push(`timeout=${Math.ceil(Number(value))}`);
    } else if (option === "in") readsInput = true;
    else if (option === "file") read.file = value;
    else if (option === "version") read.request = "version";
    else if (["h", "?", "help"].includes(option)) read.request = "help";
    else if (option === "model") read.showsModels = true;
    else if (option === "st") read.showsStatistics = true;
    else if (!IGNORED.includes(option)) read.problem = `the option ${arg} is not supported`;
  }
  if (read.request === undefined && readsInput === (read.file !== undefined))
    read.problem ??= "give either -in or a file";
  const ending = options.includes("-smt2") ? "" : /\.(\w+)$/.exec(read.file ?? "")?.[1];
  if (LANGUAGES.test(ending ?? "")) read.otherLanguage = read.file;
  read.otherLanguage ??= options.find((arg) => LANGUAGES.test(arg.replace(/^--?/, "")));
  return read;
}
