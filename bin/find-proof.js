#!/usr/bin/env node
import "../dist/find-proof.js";
