import {testSuites} from '../support/suites.js';

testSuites({emulatedVersion: '1.33'});
