#!/usr/bin/env node
import {createWebhookProgram} from './declare/webhook.js';
import {main} from './run.js';

main(createWebhookProgram);
