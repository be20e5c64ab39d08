#!/usr/bin/env node
require("./launch.cjs")("find-proof");
