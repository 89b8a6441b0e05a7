import type {Api} from './api.js';
import type {Log} from './log.js';
import type {Metrics} from './metrics.js';

/** What every part of the running webhook is handed. */
export type Runtime = {api: Api; log: Log; metrics: Metrics};
