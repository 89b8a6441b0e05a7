#!/usr/bin/env node
import {createProgram} from './declare/kubectl-capsule.js';
import {main} from './shared/run.js';

main(createProgram);
