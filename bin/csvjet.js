#!/usr/bin/env node
// CommonJS on purpose: starting Node's module loader would cost a short run a tenth of its time.
require('../dist/cli/loader.cjs').load('./main.cjs');
