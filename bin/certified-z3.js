#!/usr/bin/env node
require("./launch.cjs").launch("certified-z3");
