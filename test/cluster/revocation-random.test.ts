import {testRandomHistory} from '../support/random-history.js';

await testRandomHistory({withWebhook: false, seed: 1});
