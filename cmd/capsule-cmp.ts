#!/usr/bin/env node
import {createCmpProgram} from './declare/cmp.js';
import {main} from './run.js';

main(createCmpProgram);
