#!/usr/bin/env node
import {createProgram} from './declare/kubectl-capsule.js';
import {completing} from './shared/run.js';

completing(createProgram);
