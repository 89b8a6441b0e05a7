// With no MutatingAdmissionPolicy, every default in the cases comes from the webhook.
import {testSuitesWithWebhook} from '../support/webhook-suites.js';

testSuitesWithWebhook({emulatedVersion: '1.33'});
