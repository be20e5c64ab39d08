// Turns results into Markdown tables.

const OVERRUN_SECONDS = 0.5;

const sum = (items, measure) => items.reduce((total, item) => total + (measure(item) ?? 0), 0);
const ratio = (a, b) => (b > 0 ? (a / b).toFixed(2) : "-");
const megabytes = (bytes) => `${(bytes / 1e6).toFixed(2)} MB`;
const isOurs = (result) => result.solver === "find-proof";
const columnOf = ({ solver, args, limit, clock }) =>
  `${solver}${args && ` ${args}`} (${limit} s${clock === "cpu" ? " CPU" : ""})`;

export function table(head, rows) {
  const widths = head.map((_, i) => Math.max(...[head, ...rows].map((row) => String(row[i]).length)));
  const line = (row) => `| ${row.map((cell, i) => String(cell).padEnd(widths[i])).join(" | ")} |`;
  return [head, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n");
}

/** Our `unsat` counts only with a valid proof. */
const solved = (result, answer) =>
  result.answer === answer && (answer === "sat" || !isOurs(result) || result.verdict === "valid");

/** What must never happen, or undefined. */
export function faultOf(result, expected) {
  const answers = [result.answer, expected];
  if (answers.includes("sat") && answers.includes("unsat")) return "wrong answer";
  if (!isOurs(result)) return undefined;
  if (result.answer === "error") return "crash";
  if (result.answer === "unsat" && result.verdict !== "valid") return "rejected proof";
  return undefined;
}

export function describeResult(result, expected) {
  const proof = result.verdict && `${result.verdict} in ${result.checkCpu} s, ${result.proofBytes} bytes`;
  const outcome = `${result.answer} in ${result.cpu} s (expected ${expected})`;
  return [
    faultOf(result, expected)?.toUpperCase(),
    result.solver,
    result.path,
    outcome,
    proof,
    result.message,
  ]
    .filter(Boolean)
    .join("  ");
}

function answersTable(files, columns) {
  const rows = [];
  for (const group of new Set(files.map((file) => file.group).toSorted()))
    for (const answer of ["unsat", "sat"]) {
      const paths = new Set(
        files.filter((f) => f.group === group && f.expected === answer).map((f) => f.path),
      );
      const cell = (results) => {
        const ran = results.filter((result) => paths.has(result.path));
        const count = ran.filter((result) => solved(result, answer)).length;
        return ran.length === paths.size ? count : `${count} (${ran.length} run)`;
      };
      if (paths.size > 0) rows.push([group, answer, paths.size, ...[...columns.values()].map(cell)]);
    }
  return table(["Group", "Answer", "Files", ...columns.keys()], rows);
}

function measuresTable(columns, expected) {
  const faults = (kind) => (results) =>
    results.filter((r) => faultOf(r, expected.get(r.path)) === kind).length;
  const decided = (results) => results.filter((result) => solved(result, "sat") || solved(result, "unsat"));
  const ofProofs = (measure) => (results) => {
    const proofs = results.filter((result) => result.verdict === "valid");
    return proofs.length > 0 ? measure(proofs) : "-";
  };
  const sizeAt = (share) =>
    ofProofs((proofs) => {
      const sizes = proofs.map((result) => result.proofBytes).toSorted((a, b) => a - b);
      return megabytes(sizes[Math.floor(share * (sizes.length - 1))]);
    });
  const byZ3 = [...columns.values()]
    .flat()
    .filter((result) => result.solver === "z3" && solved(result, "unsat"));
  const z3Seconds = new Map(byZ3.map(({ path, cpu }) => [path, cpu]));
  const overran = (result) => result.clock === "wall" && result.wall > result.limit + OVERRUN_SECONDS;
  const measures = {
    "Wrong answers": faults("wrong answer"),
    "Crashes and refusals": (results) => results.filter((result) => result.answer === "error").length,
    "Rejected proofs": (results) => (results.some(isOurs) ? faults("rejected proof")(results) : "-"),
    "Runs over the limit by 0.5 s": (results) => results.filter(overran).length,
    "Wall seconds, all runs": (results) => sum(results, (result) => result.wall).toFixed(1),
    "CPU seconds, all runs": (results) => sum(results, (result) => result.cpu).toFixed(1),
    "CPU seconds, solved queries": (results) => sum(decided(results), (result) => result.cpu).toFixed(1),
    "CPU seconds, checking": ofProofs((proofs) => sum(proofs, (result) => result.checkCpu).toFixed(1)),
    "CPU over z3's, on the queries that both prove": (results) => {
      const both = results.filter((result) => solved(result, "unsat") && z3Seconds.has(result.path));
      return ratio(
        sum(both, (result) => result.cpu),
        sum(both, (result) => z3Seconds.get(result.path)),
      );
    },
    "Proof size, median": sizeAt(0.5),
    "Proof size, largest": sizeAt(1),
    "Proof size, total": ofProofs((proofs) => megabytes(sum(proofs, (result) => result.proofBytes))),
    "Proof writing / search": ofProofs((proofs) =>
      ratio(
        sum(proofs, (result) => result.statistics?.proofSeconds),
        sum(proofs, (result) => result.statistics?.searchSeconds),
      ),
    ),
    "Checking / solving, over 1 s": ofProofs((proofs) => {
      const slow = proofs.filter((result) => result.cpu > 1);
      const checking = sum(slow, (result) => result.checkCpu);
      const solving = sum(slow, (result) => result.cpu);
      return `${ratio(checking, solving)} (${slow.length} queries)`;
    }),
  };
  const rows = Object.entries(measures).map(([name, measure]) => [
    name,
    ...[...columns.values()].map(measure),
  ]);
  return table(["Measure", ...columns.keys()], rows);
}

export function summarize(files, results) {
  const expected = new Map(files.map((file) => [file.path, file.expected]));
  const columns = new Map();
  for (const result of results) columns.set(columnOf(result), []);
  for (const result of results) columns.get(columnOf(result)).push(result);
  const faults = results
    .filter((result) => faultOf(result, expected.get(result.path)))
    .map((result) => `- ${describeResult(result, expected.get(result.path))}`);
  return [answersTable(files, columns), measuresTable(columns, expected), faults.join("\n")]
    .join("\n\n")
    .trim();
}
