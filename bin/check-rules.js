#!/usr/bin/env node
import "../dist/check-rules.js";
