// Reads a refusal by one of our policies from the text that a user pasted.
import {isTenantField, parseProblem} from '../../../compiler/policies/violations.js';
import {ruleAdvice} from '../../check/explain/explain.js';
import {advice, type FieldEdit} from '../../check/explain/types.js';
import type {Finding} from '../../check/findings.js';
import type {ParsedDenial} from './message-formats.js';
import {unquote} from './unquote.js';

const ourFinding =
  /^(\S+)(?: ("(?:[^"\\]|\\.)*"))? (.*?) \(([\w.[\]]+|[\w-]+(?: [\w-]+)?)\)(?:\. (Allowed: )?(.*))?$/;

export function parseViolations(text: string, by: Finding['by'], isOfWorkload = false): ParsedDenial[] {
  const [, tenant, ofPods, list = '', more] =
    /^(?:tenant (\S+): )?(its Pods would be refused: )?(.*?)(?:; and (\d+) more, which .*)?$/.exec(text) ??
    [];
  const sentences: string[] = [];
  for (const piece of list.split('; ').slice(0, 50)) {
    const last = sentences.at(-1);
    if (last === undefined || (ourFinding.test(last) && ourFinding.test(piece))) sentences.push(piece);
    else sentences.push(`${sentences.pop()}; ${piece}`);
  }
  return sentences.flatMap((sentence, index): ParsedDenial[] => {
    const [, printedPath = '', quoted, problem = '', field = '', isList, allowed] =
      ourFinding.exec(sentence) ?? [];
    // Where some are understood, one that is cut short is a reason all the same.
    if (!field) return index > 0 ? [{finding: {stage: 'validating-policy', by, problem: sentence}}] : [];
    const path = ofPods ? printedPath.replace(/^spec\.(jobTemplate\.spec\.)?template\./, '') : printedPath;
    const template = isOfWorkload ? 'spec.template.' : printedPath.slice(0, -path.length);
    const value = quoted && unquote(quoted);
    const {code, argument = ''} = parseProblem(problem) ?? {};
    const isRule = tenant && isTenantField(field);
    const finding: ParsedDenial['finding'] = {
      stage: 'validating-policy',
      code,
      by,
      path,
      value,
      problem: `${path}${quoted ? ` ${quoted}` : ''} ${problem}`,
      [isList ? 'allowed' : 'fix']: allowed,
      rule: isRule ? {tenant, field} : undefined,
      remarks:
        more && index === sentences.length - 1
          ? [`the server left out ${more} more; "explain-deny -f FILE" lists them all`]
          : undefined,
      fixes:
        isRule && (isList || !allowed) && code !== 'cordoned' && /^(spec|metadata)\./.test(path)
          ? [advice(`${isList ? 'use an allowed value in' : 'change'} ${template}${path}`)]
          : undefined,
      administrator: isRule && (isList || !allowed) ? ruleAdvice(field, code) : undefined,
    };
    return [
      {
        finding,
        example: isRule
          ? exampleOf(path, value, code === 'pull-policy-not-allowed' ? argument : undefined)
          : undefined,
        template,
        subject: ofPods ? {kind: 'Pod'} : undefined,
      },
    ];
  });
}

function exampleOf(path: string, value: string | undefined, pullPolicy: string | undefined): FieldEdit[] {
  if (/^metadata\.\w+$/.test(path)) return [{path: `${path}["${value}"]`, value: 'example'}];
  if (path.endsWith('nodePort'))
    return [
      {path: 'spec.type', value: 'NodePort'},
      {path, value: Number(value)},
    ];
  const type = /loadBalancer|load-balancer/.test(path)
    ? 'LoadBalancer'
    : path === 'spec.externalName' && 'ExternalName';

  return [
    {path, value},
    ...(type ? [{path: 'spec.type', value: type}] : []),
    ...(pullPolicy ? [{path: `${path}PullPolicy`, value: pullPolicy}] : []),
  ];
}
