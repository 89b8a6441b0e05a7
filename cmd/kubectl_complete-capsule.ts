#!/usr/bin/env node
import {createProgram} from './declare/kubectl-capsule.js';
import {main} from './shared/run.js';

// kubectl passes the words after `capsule`. They are text to complete, not flags of ours.
process.argv.splice(2, 0, '__complete', '--');
main(createProgram);
