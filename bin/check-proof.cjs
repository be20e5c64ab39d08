#!/usr/bin/env node
process.exitCode = 2;
const args = process.argv.slice(2);
const hasOptions = args.some((arg) => arg.startsWith("-") || arg.endsWith(".gz"));
const firstStep = hasOptions ? require("../dist/check-options.cjs") : require("../dist/check-plain.cjs");
firstStep.check(args, `${__dirname}/..`, (isAlone) => {
  if (isAlone) process.argv.splice(2, 0, "--checker=full");
  // A run that prints or compares a digest runs only what an auditor can read.
  const fromSource = hasOptions && args.some((arg) => /^--(json|batch|report|rules-sha256)/.test(arg));
  require("./launch.cjs").launch("check-proof", { fromSource });
});
