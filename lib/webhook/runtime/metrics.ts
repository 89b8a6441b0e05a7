import {collectDefaultMetrics, Counter, Gauge, Histogram, Registry} from 'prom-client';

export type Metrics = {
  registry: Registry;
  reviews: Counter<'hook' | 'result'>;
  reviewSeconds: Histogram<'hook'>;
  reconciles: Counter<'result'>;
  writes: Counter<'resource' | 'verb'>;
  relists: Counter<'resource'>;
  leader: Gauge;
  certificateExpiry: Gauge;
};

export function createMetrics(): Metrics {
  const registry = new Registry();
  collectDefaultMetrics({register: registry, eventLoopMonitoringPrecision: 100});
  const named = <T extends string>(
    name: string,
    help: string,
    ...labelNames: T[]
  ): {name: string; help: string; labelNames: T[]; registers: Registry[]} => ({
    name: `capsule_webhook_${name}`,
    help,
    labelNames,
    registers: [registry],
  });
  return {
    registry,
    reviews: new Counter(named('reviews_total', 'Admission reviews answered.', 'hook', 'result')),
    reviewSeconds: new Histogram({
      ...named('review_duration_seconds', 'Time taken to answer a review.', 'hook'),
      buckets: [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5],
    }),
    reconciles: new Counter(named('reconciles_total', 'Passes of the reconciler.', 'result')),
    writes: new Counter(named('writes_total', 'Writes sent to the API server.', 'resource', 'verb')),
    relists: new Counter(named('lists_total', 'Full lists made to start or repair a watch.', 'resource')),
    leader: new Gauge(named('leader', '1 while this replica runs the reconciler.')),
    certificateExpiry: new Gauge(
      named('certificate_expiry_timestamp_seconds', 'When the serving certificate expires.'),
    ),
  };
}
