#!/usr/bin/env node
process.exitCode = 2;
require("../dist/check-plain.cjs").checkPlain(process.argv.slice(2), (args) => {
  process.argv.splice(2, Infinity, ...args);
  // A run that prints or compares a digest runs only what an auditor can read.
  const fromSource = args.some((arg) => /^--(json|batch|rules-sha256)/.test(arg));
  require("./launch.cjs")("check-proof", { fromSource });
});
