// A program written for the second release. It prints what it gets from all that the first release lacked, but for the
// wording, the times, and the choices of the search. It writes into the folder that it is given.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { check, checkBundle, solve } from "check-proof";

const scratch = (name) => join(process.argv[2], name);
const read = (path) => readFileSync(path, "utf8");
const show = (title, value) => console.log(title, JSON.stringify(value));
const only = (object, fields) => Object.fromEntries(fields.split(/\s+/).map((name) => [name, object[name]]));
const typesIn = (object, fields) => Object.values(only(object, fields)).map((value) => typeof value);

const manifest = import.meta.resolve("check-proof/package.json");
const { bin } = JSON.parse(read(new URL(manifest)));

/** The words of `line` are a command and its arguments, in which `@NAME` is a file in the scratch folder. */
function run(line, { input, env } = {}) {
  const [command, ...words] = line.split(" ");
  const args = words.map((word) => (word.startsWith("@") ? scratch(word.slice(1)) : word));
  const program = fileURLToPath(new URL(bin[command], manifest));
  const options = { input, env: { ...process.env, ...env }, encoding: "utf8" };
  return spawnSync(process.execPath, [program, ...args], options);
}
const ran = (line, options) => show(line, only(run(line, options), "status stdout"));
function began(line, options) {
  const { status, stdout } = run(line, options);
  show(line, [status, stdout.split("\n")[0]]);
  return stdout;
}
const statsOf = (line) => JSON.parse(run(line).stderr.match(/^\{.*\}$/m)[0]);

const FLAGS = {
  "check-proof": `--check --json --stats --rules-sha256 --batch --bundle --claimed --shard --jobs --slice --slice-line
    --slice-to --max-steps --max-memory --max-nesting --max-digits --max-size --version`,
  "find-proof": `--version --proof --proof-dir --verify --core --model --timeout --check --jobs --matcher --profile
    --no-instantiation --from --via --solver-path --solver-timeout --allow-holes --bundle --claimed --shard --reuse --stats`,
  "certified-z3": "-in -T -t -model -st -version -smt2 -nw -v -memory PROOF_BUNDLE PROOF_Z3 PROOF_Z3_VERSION",
  "check-rules": "--coq --prove --timeout --maude --query --proof --check --bundle --claimed --jobs",
};
for (const [command, flags] of Object.entries(FLAGS)) {
  const listed = run(`${command} --help`).stdout.split(/[^\w-]+/);
  const missing = flags.split(/\s+/).filter((flag) => !listed.includes(flag));
  show(`missing from ${command} --help`, missing);
}

// Checking a bundle.
const rules = "rules/all.rw";
const report = (result) => ({
  ...only(result, "verdict conversations claimed shard rulesSha256 checks valid unclaimed"),
  transcripts: result.transcripts.map((each) => only(each, "conversation sha256")),
  problems: result.problems.map((problem) => ({
    ...only(problem, "conversation check name answer status"),
    failure: problem.failure && only(problem.failure, "line column"),
    trusted: problem.trusted?.map(({ name }) => name),
  })),
});
const counts = async (folder) =>
  only(await checkBundle(folder, { claimed: true }), "verdict conversations checks valid unclaimed");
const whole = await checkBundle("bundle", { rules });
show("bundle", report(whole));
show("bundle, by today's rules", await counts("bundle"));
for (const options of [
  { rulesSha256: whole.rulesSha256 },
  { rulesSha256: "0".repeat(64) },
  { limits: { steps: 1 } },
])
  show("bundle, with an option", (await checkBundle("bundle", { rules, claimed: true, ...options })).verdict);
show("no bundle", typesIn(await checkBundle("pairs"), "verdict failure"));
ran("check-proof --bundle bundle");
ran(`check-proof --bundle bundle --claimed --jobs 2 --rules-sha256 ${whole.rulesSha256} ${rules}`);
ran("check-proof --bundle pairs");
show("shard", report(JSON.parse(run(`check-proof --bundle bundle --shard 2/2 --json ${rules}`).stdout)));

// Damaging it, and mending it.
cpSync("bundle", scratch("damaged"), { recursive: true });
const inFirst = (name) => scratch(`damaged/conversations/${whole.transcripts[0].conversation}/${name}`);
writeFileSync(inFirst("1.pf"), "(initial id query) (final initial)");
writeFileSync(inFirst("3.pf"), "(trust t false) (final t)");
show("damaged", report(await checkBundle(scratch("damaged"), { rules, claimed: true })));
rmSync(inFirst("4.pf.gz"));
const MENDING = "kept reused found sat open failed contradicted provers";
show(
  "mending",
  typesIn(
    statsOf("find-proof --bundle @damaged --claimed --shard 1/1 --jobs 1 --stats --reuse bundle"),
    MENDING,
  ),
);
show("mended", await counts(scratch("damaged")));

// Recording one.
const input = read("conversation.smt2").replace("(get-value (x))", "(get-value ((> x 0)))");
const env = { PROOF_BUNDLE: scratch("recorded") };
ran("certified-z3 -in -smt2 -nw -v:0 -memory:4000 -T:600 -t:600000 smt.random_seed=1", { input, env });
ran("find-proof query.smt2", { env });
show("recorded", await counts(env.PROOF_BUNDLE));
for (const name of readdirSync(scratch("recorded/conversations")).sort()) {
  const lines = read(scratch(`recorded/conversations/${name}/checks.jsonl`))
    .trim()
    .split("\n");
  show(
    "records",
    lines.map((line) => only(JSON.parse(line), "check answer name")),
  );
}

// Solving.
const FIVE = "(declare-const x Int) (assert (= (* 2 x) 10)) (check-sat)";
writeFileSync(scratch("five.smt2"), FIVE);
const definitionIn = (text) => text.match(/\(define-fun x \(\) Int\s+5\)/) !== null;
show("model", definitionIn((await solve(FIVE)).model));
show("model", definitionIn(began("find-proof @five.smt2 --model")));
show("model", definitionIn(began("certified-z3 -model -st @five.smt2")));
show("version", run("certified-z3 -version", { env: { PROOF_Z3_VERSION: "4.8.12" } }).stdout.split(" - ")[0]);
show("a command in error", run("certified-z3 -in", { input: "(assert p)" }).status);
ran("find-proof - --verify --proof-dir @kept", { input });
ran("check-proof @kept/transcript.smt2 @kept/3.pf --check 3");
began("find-proof query.smt2 --core --jobs 2");
ran("find-proof query.smt2 --no-instantiation");
ran("find-proof absent.smt2");
for (const name of ["auto", "simplify", "subtrigger", "flat", "code-tree", "relational"])
  ran(`find-proof query.smt2 --matcher ${name}`);

const SEARCH = `searchSeconds proofSeconds proofBytes verifySeconds conflicts decisions propagations restarts finalChecks
  variables lemmas nodes merges arithmeticConflicts pivots boundPropagations branches cuts divisibilityConflicts
  tightenings cubes productRounds productDives equalitySplits arrayReads arrayExtensions datatypeLaws datatypeSplits
  datatypeCycles orderLaws unfoldings quantifiers matches instances activations rounds falsified enumerated`;
const CONVERSION =
  "conversionSeconds steps translated solved instantiated contextual bridged holes smallQueries";
const missingFrom = (stats, fields) => fields.split(/\s+/).filter((name) => typeof stats[name] !== "number");
const searched = statsOf("find-proof query.smt2 --verify --stats --proof @found.pf --profile @profile.html");
show("missing from --stats", missingFrom(searched, SEARCH));
const converted = statsOf(
  "find-proof query.smt2 --from query.z3 --allow-holes --stats --proof @converted.pf",
);
show("missing from --stats", missingFrom(converted, CONVERSION));
for (const name of ["found.pf", "converted.pf"])
  show(name, (await check(read("query.smt2"), read(scratch(name)))).verdict);

const profile = JSON.parse(read(scratch("profile.json")));
const [search] = profile.searches;
show("profile", [
  only(profile, "version query answer"),
  profile.diagnosis.cause,
  typesIn(profile, "seconds labels"),
]);
show(
  "its search",
  typesIn(search, "strategy foundProof totals theorySeconds flows loops instances branches terms"),
);
show("its quantifier", only(search.quantifiers[0], "name qid line formula triggers used"));

// Exporting.
ran("check-proof query.smt2 query.pf --slice D --slice-line 1 --slice-to @slice");
ran("check-proof @slice.smt2 @slice.pf");
show("theorem", run("check-rules --query query.smt2 --proof query.pf --check 1 --coq @Theorem.v").status);
show("theorems", run("check-rules --bundle bundle --claimed --coq @theorems").status);
show(
  "written",
  ["profile.html", "Theorem.v", "theorems"].map((name) => existsSync(scratch(name))),
);
