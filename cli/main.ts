#!/usr/bin/env node
import { createRequire } from "node:module";

// program.ts, as scripts/bundle.js joins it.
createRequire(import.meta.url)("./program.cjs");
