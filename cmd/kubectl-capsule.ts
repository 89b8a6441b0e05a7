#!/usr/bin/env node
import {createProgram} from './program.js';
import {main} from './run.js';

main(createProgram);
