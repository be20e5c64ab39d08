#!/usr/bin/env node
void import("../dist/certify-project.js");
