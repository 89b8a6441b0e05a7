import {testRandomHistory} from '../support/random-history.js';

await testRandomHistory({withWebhook: true, seed: 2});
