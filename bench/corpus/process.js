// Runs a program under a time limit, and measures it.
import { spawn } from "node:child_process";
import { constants } from "node:os";

// The shell's `times` reports the CPU time of its children, which Node has no way to ask for. Bash's counts milliseconds.
const WRAPPER = 'ulimit -t "$0"; "$@"; status=$?; times >&3; exit $status';
const KILLED = 128 + constants.signals.SIGKILL;
const KEPT_OUTPUT = 1 << 20;
const running = new Set();

// Node would read these at every start, which can take longer than a small job.
delete process.env.NODE_EXTRA_CA_CERTS;
// A fault in the search must show, even where another strategy answers.
process.env.FIND_PROOF_DEBUG ??= "faults";

function killGroup(pid) {
  try {
    process.kill(-pid, "SIGKILL");
  } catch (error) {
    if (error.code !== "ESRCH") throw error;
  }
}

for (const signal of ["SIGINT", "SIGTERM"])
  process.once(signal, () => {
    running.forEach(killGroup);
    process.kill(process.pid, signal);
  });

function collect(stream) {
  const sink = { text: "" };
  stream.setEncoding("utf8").on("data", (chunk) => (sink.text = (sink.text + chunk).slice(-KEPT_OUTPUT)));
  return sink;
}

function childSeconds(times) {
  const [user, system] = [...times.matchAll(/(\d+)m([\d.]+)s/g)]
    .slice(2)
    .map(([, m, s]) => 60 * m + Number(s));
  return user === undefined ? undefined : Number((user + system).toFixed(3));
}

/** Resolves to {status, stdout, stderr, cpu, wall, killed}, with times in seconds. */
export function measure(command, { wallLimit, cpuLimit = "unlimited" }) {
  const start = performance.now();
  const child = spawn("bash", ["-c", WRAPPER, String(cpuLimit), ...command], {
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    detached: true,
  });
  running.add(child.pid);
  const [stdout, stderr, times] = child.stdio.slice(1).map(collect);
  const timer = setTimeout(() => killGroup(child.pid), 1000 * wallLimit);
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (status) => {
      clearTimeout(timer);
      running.delete(child.pid);
      const wall = Math.round(performance.now() - start) / 1000;
      const cpu = childSeconds(times.text) ?? wall;
      // On a busy machine the kernel enforces the limit by a clock that runs well ahead of `times`.
      const killed = status === null || (status === KILLED && cpu >= Number(cpuLimit) / 2);
      resolve({ status, stdout: stdout.text, stderr: stderr.text, cpu, wall, killed });
    });
  });
}
