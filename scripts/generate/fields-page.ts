import {type FieldRow, fieldTable, missingKinds, type Support} from '../../lib/compiler/model/field-table.js';
import {
  type NewerField,
  newerFields,
  newerKinds,
  supportedCapsule,
} from '../../lib/compiler/model/newer-fields.js';

const labels: Record<Support, string> = {
  enforced: 'Enforced',
  mutation: 'Needs 1.36 or the webhook',
  selector: 'Needs the classes in Git, or the webhook',
  webhook: 'Needs the webhook',
  noted: 'Noted',
  warned: 'Warned',
  refused: 'Refused',
};

const introduction = `# Fields

What becomes of each field of Capsule v0.14. No field is dropped in silence: \`lint\` and \`render\` name each one that
your set-up does not enforce. A row also stands for the fields below it, unless they have a row of their own.
Older versions are [converted first](repository.md#older-versions), and a \`status\` in the input is ignored.

| Support | If the need is not met |
|---|---|
| ${labels.enforced} | It needs only the API server |
| ${labels.mutation} | A warning: the field changes objects, and a convenience is lost |
| ${labels.selector} | A warning: a selector matches nothing, so more is refused |
| ${labels.webhook} | An error: more would be admitted than the Tenant says |
| ${labels.noted} | A note from \`lint\`: the field steers Capsule's operator, and is not needed |
| ${labels.warned} | Always a warning: the field has no effect, and nothing more is admitted |
| ${labels.refused} | Always an error |

To accept a field or a kind as not enforced, and silence its message, list it in [Settings](repository.md#settings):

\`\`\`yaml
spec:
  waive: [spec.ingressOptions.hostnameCollisionScope, GlobalProxySettings]
\`\`\`
`;

const sentence = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

function lineOf({path, support, note, version}: FieldRow): string {
  const detail = ['mutation', 'selector', 'webhook'].includes(support) ? `Otherwise ${note}` : sentence(note);
  return `| \`${path}\`${version ? ` (${version})` : ''} | ${labels[support]} | ${detail} |\n`;
}

function newerLineOf({kind, path, values, instead}: NewerField): string {
  const wholes = values?.filter(value => !value.includes('/')).map(value => `\`${value}\``);
  return `| ${kind} | \`${path}\`${wholes ? `: ${wholes.join(', ')}, and their parts` : ''} | ${sentence(instead)} |\n`;
}

const newer = `## Newer than we support

Capsule gained these after ${supportedCapsule}, in a release or a development branch. Each is the error \`too-new\`. A kind can be
waived, and a field cannot. A later field that is not listed here is refused as unknown.

| Kind | Field | Instead |
|---|---|---|
${newerFields.map(newerLineOf).join('')}${Object.entries(newerKinds)
  .map(([kind, instead]) => `| ${kind} | The whole kind | ${sentence(instead)} |\n`)
  .join('')}`;

export function fieldsPage(notice: string): string {
  const tables = Object.entries(fieldTable).map(
    ([kind, rows]) =>
      `## ${kind}\n\n| Field | Support | Detail |\n|---|---|---|\n${rows.map(lineOf).join('')}`,
  );
  const kinds = Object.entries(missingKinds)
    .filter(([kind]) => !Object.hasOwn(newerKinds, kind))
    .map(([kind, instead]) => `| ${kind} | ${sentence(instead)} |\n`);
  const others = `## Other Capsule kinds\n\nThese are refused by name. A waived one is left out of the output.\n\n| Kind | Instead |\n|---|---|\n${kinds.join('')}`;
  return [`<!-- ${notice} -->\n${introduction}`, ...tables, others, newer].join('\n');
}
