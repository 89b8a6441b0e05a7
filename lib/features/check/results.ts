// What judging a request or a manifest gives.
import type {Model, ResolvedTenant} from '../../compiler/model/types.js';
import type {AdmissionRequest, ClusterState, Verdict} from '../../kube/admission/types.js';
import type {KubeObject} from '../../kube/core/object.js';
import type {Position} from '../../util/diagnostic.js';
import type {FieldPath} from '../../util/field-path.js';
import type {Placement} from './rollout.js';

/** What a request is judged against: a cluster, real or simulated, and the tenant that it concerns. */
export type EvaluationContext = {state: ClusterState; model?: Model; tenant?: ResolvedTenant};

/** One request with its verdict. */
export type AdmissionResult = EvaluationContext & {
  request: AdmissionRequest & {object: KubeObject};
  verdict: Verdict;
  /** Where a field of the request's object stands in the manifest, if it came from one. */
  locate?(path: FieldPath): Position;
  /** For what a controller creates: the workload, and where the object's template stands in it. */
  origin?: {workload: KubeObject; from: FieldPath};
} & Partial<Pick<Placement, 'usage' | 'surgeFix'>>;

/** A manifest, and apart from it what controllers would create for it. */
export type ManifestResult = AdmissionResult & {
  dependents: AdmissionResult[];
  /** Why the install does not create it. Its verdict then fails nothing. */
  leftOut?: string;
};
