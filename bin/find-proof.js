#!/usr/bin/env node
require("./launch.cjs").launch("find-proof");
