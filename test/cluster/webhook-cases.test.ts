import {testSuitesWithWebhook} from '../support/webhook-suites.js';

testSuitesWithWebhook();
