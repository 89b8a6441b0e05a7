import {violationKinds} from '../../lib/compiler/policies/violations.js';

const introduction = `# Violations

A violation is one thing that a policy objects to. [\`check\`](check.md#json) and \`explain-deny\` give its code under
\`-o json\`. A code keeps its meaning in later releases, while the words may change.
`;

export function violationsPage(notice: string): string {
  const rows = Object.entries(violationKinds).map(([code, kind]) => {
    const decidedBy = 'guard' in kind ? `The guard "${kind.guard}"` : 'A field of the Tenant';
    return `| \`${code}\` | ${decidedBy} | ${kind.problem.replace('%s', '…')} |\n`;
  });
  return `<!-- ${notice} -->\n${introduction}\n| Code | Decided by | The field or object… |\n|---|---|---|\n${rows.join('')}`;
}
