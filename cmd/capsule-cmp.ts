#!/usr/bin/env node
import {createCmpProgram} from './declare/capsule-cmp.js';
import {main} from './shared/run.js';

main(createCmpProgram);
