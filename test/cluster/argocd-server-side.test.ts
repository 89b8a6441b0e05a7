import {argoCdScenario} from '../support/argocd-scenario.js';

// The options of plugin/application.yaml.
argoCdScenario(['ServerSideApply=true', 'ApplyOutOfSyncOnly=true']);
