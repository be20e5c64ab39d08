#!/bin/sh
# Installs the package outside the checkout, from `npm pack` and from the git URL of the last commit,
# and runs the commands and the library in each installation.
set -eu

checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# expect WORD COMMAND...
expect() {
  wanted=$1
  shift
  got=$("$@" 2>stderr) || true
  [ "$got" = "$wanted" ] && return
  echo "$*: expected $wanted, got: $got" >&2
  cat stderr >&2
  exit 1
}

# try NAME SPECIFIER
try() {
  mkdir "$scratch/$1 install"
  cd "$scratch/$1 install"
  echo '{ "private": true }' >package.json
  npm install --prefer-offline --no-audit --no-fund --loglevel error "$2" >/dev/null
  bin=node_modules/.bin
  package=node_modules/check-proof
  query=$package/proofs/utvpi-cycle.smt2

  expect unsat $bin/find-proof $query --proof found.pf
  expect valid $bin/check-proof $query found.pf
  gzip -c found.pf >found.pf.gz
  expect valid $bin/check-proof --max-memory 64 $query found.pf.gz
  echo '(final)' >wrong.pf
  expect invalid $bin/check-proof $query wrong.pf
  grep -q 'expected a term' stderr
  echo "$query found.pf" | $bin/check-proof --batch - >/dev/null
  expect unsat $bin/certify-project -- z3 $query
  expect valid $bin/check-proof --bundle bundle
  $bin/check-rules --coq rules.v >/dev/null
  test -s rules.v

  expect valid node --input-type=module -e '
    import { check, solve } from "check-proof";
    import "check-proof/standalone";
    const query = "(declare-const p Bool) (assert (and p (not p)))";
    console.log((await check(query, (await solve(query)).proof)).verdict);'
  test -s $package/dist/types/library/index.d.ts
  test -s $package/dist/check-proof.html
  echo "installed from $1: ok"
}

(cd "$checkout" && npm pack --loglevel error --pack-destination "$scratch" >/dev/null)
try pack "$scratch"/check-proof-*.tgz
try git "git+file://$checkout#$(git -C "$checkout" rev-parse HEAD)"
