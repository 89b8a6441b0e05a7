// Asks the server itself, which changes nothing, and puts its answer above ours.
import {isSecret, withoutSecrets} from '../../../kube/admission/secrets.js';
import {ApiError} from '../../../kube/client/api-error.js';
import type {Cluster} from '../../../kube/client/connect.js';
import type {KubeObject} from '../../../kube/core/object.js';
import {isRecord} from '../../../util/json.js';
import type {AdmissionResult} from '../../check/results.js';
import type {Finding} from '../../check/findings.js';
import type {CheckedRequest} from '../../check/report.js';
import {type Denial, withheld} from '../pasted/message-formats.js';
import {withBudgets} from '../pasted/own-webhook.js';
import {readDenials} from '../pasted/read.js';

/** `denials` holds the warnings too. With none that refuses, the server admits the request. */
export type DryRunResult = {denials: Denial[]; message?: string; object?: KubeObject};

export const refusalsOf = ({denials}: DryRunResult): Denial[] => denials.filter(({effect}) => !effect);

async function send(
  cluster: Cluster,
  {operation}: AdmissionResult['request'],
  object: KubeObject,
): Promise<DryRunResult> {
  const subject = {kind: '', name: ''};
  const warnings: string[] = [];
  const options = {
    dryRun: true,
    fieldValidation: 'Strict',
    onWarning: (text: string) => warnings.push(text),
  } as const;
  const read = (text: string, effect?: Denial['effect']): Denial[] => {
    const denials = readDenials(text);
    const all: Denial[] =
      denials.length > 0 ? denials : [{subject, finding: {stage: 'server', problem: text, message: text}}];
    return all.map(denial => ({...denial, effect: effect ?? denial.effect}));
  };
  const warned = (): Denial[] => warnings.flatMap(text => read(text, 'warning'));
  try {
    // A manifest may have been read back from a cluster.
    const {managedFields, resourceVersion, uid, ...metadata} = object.metadata;
    // Under kubectl's name, the server drops the fields that the last "kubectl apply" set and this one does not.
    const stored = await (operation === 'UPDATE'
      ? cluster.apply({...object, metadata}, {...options, fieldManager: 'kubectl'})
      : cluster.create({...object, metadata}, options));
    return {denials: warned(), object: stored};
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    // Storage is asked last, so the request has passed admission.
    if (error.reason === 'AlreadyExists') return {denials: warned()};
    const isFault = error.exitCode === 2 && !error.message.includes('denied the request');
    return {
      denials: withBudgets([...warned(), ...read(error.message, isFault ? 'unjudged' : undefined)]),
      message: error.message,
    };
  }
}

/**
 * A policy or a webhook can quote a Secret in its message, in any form. So its words are taken from a second
 * dry run with other values, or withheld where the server has values of its own to quote.
 */
export async function dryRun(
  cluster: Cluster,
  request: AdmissionResult['request'],
  object: KubeObject,
): Promise<DryRunResult> {
  const answer = await send(cluster, request, object);
  const mayQuote = ({finding}: Denial): boolean => !finding.path && !/^(rbac|quota)$/.test(finding.stage);
  if (!isSecret(object) || !answer.denials.some(mayQuote)) return answer;

  const masked = withoutSecrets(object);
  if (isRecord(masked['data']))
    masked['data'] = Object.fromEntries(
      Object.entries(masked['data']).map(([key, value]) => [key, btoa(String(value))]),
    );
  const harmless = request.operation === 'CREATE' ? (await send(cluster, request, masked)).denials : [];
  const denials = answer.denials.map(denial => {
    if (!mayQuote(denial)) return denial;
    const twin = harmless.find(
      ({finding, effect}) => effect === denial.effect && isSameSource(finding, denial.finding),
    );
    return twin ?? {...denial, finding: {...denial.finding, problem: withheld, message: withheld}};
  });
  return {
    ...answer,
    denials,
    message: answer.message && denials.find(({effect}) => effect !== 'warning')?.finding.message,
  };
}

/** Whether two findings come from the same part of the server, whatever their words. */
export function isSameSource(ours: Finding, theirs: Finding): boolean {
  if (theirs.stage === 'server')
    return /^(invalid|plugin|server)$/.test(ours.stage) && (ours.stage === 'server' || says(theirs, ours));
  return ours.stage === theirs.stage && (!theirs.by || theirs.by.name === ours.by?.name);
}

const says = ({message}: Finding, {problem, path}: Finding): boolean =>
  message.includes(problem) || Boolean(path && message.includes(path));

/** What the server's answer changes in ours. `expected` is what we found for the very request that it was sent. */
export function mergeDryRunResult(
  result: CheckedRequest,
  expected: Finding[],
  answer: DryRunResult,
  theirs: (denial: Denial) => Finding,
  forbiddenReads: ReadonlySet<string>,
): CheckedRequest {
  const isNew = (known: Finding[]) => (denial: Denial) =>
    !known.some(each => isSameSource(each, denial.finding));
  const having = (wanted: Denial['effect']): Denial[] =>
    answer.denials.filter(({effect}) => effect === wanted);
  const warnings = [...result.warnings, ...having('warning').filter(isNew(result.warnings)).map(theirs)];
  const notes = result.notes ?? [];
  const faults = having('unjudged').map(({finding}) => finding.problem);
  if (faults.length > 0) {
    const outcome = result.outcome === 'refused' ? 'refused' : 'unknown';
    return {...result, outcome, warnings, unknowns: [...result.unknowns, ...faults]};
  }

  const refusals = refusalsOf(answer);
  if (refusals.length === 0) {
    const isWrong = (finding: Finding): boolean => expected.some(({problem}) => problem === finding.problem);
    const reasons = result.reasons.filter(each => !isWrong(each));
    const differences = result.reasons
      .filter(isWrong)
      .map(({problem}) => `the server admits it and is right, though we found that ${problem}`);
    const outcome = reasons.length > 0 ? 'refused' : 'allowed';
    return {
      ...result,
      outcome,
      reasons,
      warnings,
      unknowns: [],
      assumptions: [],
      server: {outcome: 'allowed'},
      notes: [...notes, ...differences],
    };
  }

  // The server stops at its first objection, and words an invalid field otherwise than we do.
  const isInvalid = result.reasons.some(({stage}) => stage === 'invalid');
  const isRepeat = ({finding}: Denial): boolean =>
    isInvalid && /field not declared in schema|unknown field/.test(finding.problem);
  const unforeseen = refusals
    .filter(isNew([...result.reasons, ...expected]))
    .filter(each => !isRepeat(each))
    .map(theirs);
  const reasons = [...result.reasons, ...unforeseen];
  return {
    ...result,
    reasons,
    warnings,
    server: {outcome: 'refused', message: answer.message},
    outcome: reasons.length > 0 ? 'refused' : result.outcome,
    // The report lists what could not be read, once.
    unknowns: result.unknowns.filter(
      text => reasons.length === 0 || ![...forbiddenReads].some(read => text.includes(read)),
    ),
    notes: [
      ...notes,
      ...unforeseen.map(
        ({by}) => `only the server saw the refusal${by ? ` by ${by.name}` : ''}, and the server is right`,
      ),
    ],
  };
}
