#!/usr/bin/env node
// The same program as `kubectl capsule-gitops`. It knows its name from that of this file.
import {createProgram} from './declare/kubectl-capsule.js';
import {main} from './shared/run.js';

main(createProgram);
