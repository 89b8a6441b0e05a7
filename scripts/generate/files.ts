import {Ajv} from 'ajv';
import standalone from 'ajv/dist/standalone/index.js';
import {compile, type JSONSchema} from 'json-schema-to-typescript';
import {stringify} from 'yaml';
import {type Definitions, refName, refPrefix} from '../../lib/compiler/model/schema.js';
import {addressOf} from '../../lib/util/project-address.js';
import {addressedFiles} from './addresses.js';
import {commandsPage} from './commands-page.js';
import {crdsOf} from './crds.js';
import {documentNames, reachableFrom, readDefinitions, rewriteAll, validatedNames} from './definitions.js';
import {fieldsPage} from './fields-page.js';
import {violationsPage} from './violations-page.js';

const notice = 'Generated from schemas/source by `npm run generate`. Do not edit.';
const draft = 'http://json-schema.org/draft-07/schema#';

async function typesOf(definitions: Definitions): Promise<string> {
  // Given a $ref, the generator would make a numbered copy of the type for each description of it.
  const named = rewriteAll(definitions, schema => {
    const {$ref, ...rest} = schema;
    if ($ref) return {...rest, tsType: refName(schema)};
    return schema.type ? schema : {...schema, tsType: 'unknown'};
  });
  const options = {
    bannerComment: '',
    ignoreMinAndMaxItems: true,
    style: {singleQuote: true, printWidth: 110},
  };
  const types = await Promise.all(
    Object.entries(named).map(async ([name, schema]) => {
      const code = await compile(schema as JSONSchema, 'Named', options);
      // Unlike an interface, a type can be passed where any JSON object is wanted.
      return code.replace(/^export (?:interface Named|type Named =)/m, `export type ${name} =`);
    }),
  );
  return `// ${notice}\n\n${types.join('\n')}`;
}

function validatorsOf(definitions: Definitions): string {
  const ajv = new Ajv({
    allErrors: true,
    allowUnionTypes: true,
    inlineRefs: false,
    messages: false,
    // Counting code points would need Ajv at run time, and every length that we limit is that of ASCII text.
    unicode: false,
    logger: false,
    code: {source: true, esm: true, lines: true},
  });
  const bare = rewriteAll(definitions, ({description: _description, default: _default, ...rest}) => rest);
  ajv.addSchema({$id: 'all', definitions: bare});
  const names = validatedNames(definitions).map(name => [name, `all${refPrefix}${name}`]);
  const code = standalone.default(ajv, Object.fromEntries(names));
  return `// ${notice}\n// @ts-nocheck\n${code}\n`;
}

/** Picks the schema by `apiVersion` and `kind`, and lets other objects be, so that it suits any file. */
function editorSchemaOf(definitions: Definitions): object {
  const names = documentNames(definitions);
  const allOf = names.map(name => {
    const {apiVersion, kind} = definitions[name]?.properties ?? {};
    return {
      if: {required: ['apiVersion', 'kind'], properties: {apiVersion, kind}},
      then: {$ref: refPrefix + name},
    };
  });
  return {
    $schema: draft,
    $comment: notice,
    allOf,
    definitions: reachableFrom(validatedNames(definitions), definitions),
  };
}

function settingsSchemaOf(definitions: Definitions): object {
  const {SettingsV1: root, ...used} = reachableFrom(['SettingsV1'], definitions);
  return {$schema: draft, $comment: notice, ...root, definitions: used};
}

/** The text of every generated file, by its path in the project. */
export async function generatedFiles(): Promise<Record<string, string>> {
  const definitions = readDefinitions();
  const crds = crdsOf(definitions);
  const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;
  const yaml = (value: unknown): string =>
    `# ${notice}\n${stringify(value, {aliasDuplicateObjects: false, lineWidth: 0, version: '1.1'})}`;
  return {
    ...Object.fromEntries(crds.map(crd => [`schemas/crds/${crd.metadata.name}.yaml`, yaml(crd)])),
    'schemas/capsule.schema.json': json(editorSchemaOf(definitions)),
    'schemas/settings.schema.json': json(settingsSchemaOf(definitions)),
    ...addressedFiles(addressOf({})),
    'docs/commands.md': commandsPage('Generated from the help by `npm run generate`. Do not edit.'),
    'docs/fields.md': fieldsPage(
      'Generated from lib/compiler/model/field-table.ts by `npm run generate`. Do not edit.',
    ),
    'docs/violations.md': violationsPage(
      'Generated from lib/compiler/policies/violations.ts by `npm run generate`. Do not edit.',
    ),
    'lib/compiler/model/generated/crds.json': `${JSON.stringify(crds)}\n`,
    'lib/compiler/model/generated/types.ts': await typesOf(definitions),
    'lib/compiler/model/generated/validators.ts': validatorsOf(definitions),
  };
}
