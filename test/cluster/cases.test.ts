import {testSuites} from '../support/suites.js';

testSuites();
