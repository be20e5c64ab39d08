#!/usr/bin/env node
// A run that prints or compares a digest runs only what an auditor can read.
const fromSource = process.argv.some((arg) => /^--(json|batch|rules-sha256)/.test(arg));
require("./launch.cjs")("check-proof", { fromSource });
