// Two hosts, which are two folders behind an sshd of the test's own on the loopback address.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { examplesIn } from "../../support/command.js";
import { findProgram, lacks } from "../../support/needs.js";
import { checksOf, workplace } from "./support.js";

const HOSTS = ["one", "two"];
const { folder, write, shell, program, PATH, report, conversations } = workplace();
const at = (name) => join(folder, name);

// Debian keeps sshd off an ordinary user's path.
process.env.PATH += ":/usr/sbin";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function startServer() {
  const port = await freePort();
  for (const key of ["host", ...HOSTS]) shell(`ssh-keygen -q -t ed25519 -N "" -f ${key}.key`);
  const publicKey = (key) => readFileSync(at(`${key}.key.pub`), "utf8");
  const login = (host) => {
    mkdirSync(at(host));
    return program(
      `login-${host}`,
      `cd '${at(host)}'; export HOME="$PWD" PATH='${PATH}'; eval "$SSH_ORIGINAL_COMMAND"`,
    );
  };
  write("authorized", HOSTS.map((host) => `restrict,command="${login(host)}" ${publicKey(host)}`).join(""));
  write("known", `[127.0.0.1]:${port} ${publicKey("host")}`);
  const identities = HOSTS.map((host) => `Host ${host}\nIdentityFile ${at(`${host}.key`)}\n`).join("");
  write(
    "ssh.conf",
    `HostName 127.0.0.1\nPort ${port}\nUserKnownHostsFile ${at("known")}\nIdentitiesOnly yes\nIdentityAgent none\nBatchMode yes\n${identities}`,
  );
  write(
    "sshd.conf",
    `ListenAddress 127.0.0.1:${port}\nHostKey ${at("host.key")}\nAuthorizedKeysFile ${at("authorized")}\nAuthenticationMethods publickey\nStrictModes no\nPidFile none\n`,
  );
  // Run by root, it wants the empty folder that its service would have made.
  if (process.getuid() === 0) mkdirSync("/run/sshd", { recursive: true });
  const server = spawn(findProgram("sshd"), ["-D", "-e", "-f", at("sshd.conf")], {
    stdio: ["ignore", "ignore", "pipe"],
  });
  onTestFinished(() => server.kill());
  await new Promise((resolve, reject) => {
    let log = "";
    server.stderr.on("data", (chunk) => (log += chunk).includes("Server listening") && resolve());
    server.on("exit", () => reject(new Error(log)));
  });
}

it.skipIf(["parallel", "ssh", "sshd", "rsync"].some(lacks))(
  "the commands in the docs split a bundle across machines",
  async () => {
    await startServer();
    const goals = Object.fromEntries([1, 2, 3, 4, 5, 6].map((i) => [`goal ${i}`, `(> x (- ${i}))`]));
    shell(
      `PROOF_BUNDLE=bundle certified-z3 ${write("goals.smt2", checksOf(goals))}; rm bundle/conversations/*/*.pf`,
    );
    const [finding, checking] = examplesIn("projects.md", "sh").at(-1).trim().split("\n");
    const parallel = (line) =>
      shell(`export PARALLEL_HOME="$PWD" PARALLEL_SSH="ssh -F ${at("ssh.conf")}"; ${line}`);

    expect(parallel(finding)).toMatchObject({ status: 0 });
    expect(report("bundle")).toMatchObject({ verdict: "valid", valid: 6 });
    for (const host of HOSTS) expect(readdirSync(at(host), { recursive: true }).join()).toContain(".pf");
    expect(parallel(checking).stdout).toBe(`${"valid\n".repeat(4)}all valid\n`);

    for (const host of HOSTS) rmSync(at(`${host}/bundle`), { recursive: true });
    rmSync(join(conversations("bundle")[0], "5.pf"));
    expect(parallel(checking).stdout.trim().split("\n").sort()).toEqual([
      "incomplete",
      "valid",
      "valid",
      "valid",
    ]);
  },
  300_000,
);
