#!/usr/bin/env node
void import("../dist/check-rules.js");
