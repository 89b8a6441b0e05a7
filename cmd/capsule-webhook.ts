#!/usr/bin/env node
import {setFlagsFromString} from 'node:v8';
import {createWebhookProgram} from './declare/capsule-webhook.js';
import {main} from './shared/run.js';

// Left alone, V8 lets the heap grow to several times what is in use, to save collections that we can well afford.
setFlagsFromString('--semi-space-growth-factor=1');
setFlagsFromString('--heap-growing-percent=25');
// The optimizing compilers would take a sixth of a replica's memory, and save it little time.
setFlagsFromString('--no-turbofan');
setFlagsFromString('--no-maglev');

main(createWebhookProgram);
