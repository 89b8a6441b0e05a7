import {argoCdScenario} from '../support/argocd-scenario.js';

// Argo CD's defaults: each sync applies every object, client-side.
argoCdScenario([]);
