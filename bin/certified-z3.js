#!/usr/bin/env node
require("./launch.cjs")("certified-z3");
