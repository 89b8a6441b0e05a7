// The conformance cases of github.com/google/cel-spec, from the clone named by CEL_SPEC_DIR.
import {readdirSync, readFileSync} from 'node:fs';
import {join} from 'node:path';
import {parseTextproto} from './textproto.js';

const absentFiles = /^(bindings_ext|block_ext|encoders_ext|math_ext)\b/;

/** Why no policy could contain the case, if none could. */
function whyUnreachable(id, {expr, container, bindings = [], type_env: declarations = [], ...rest}) {
  const text = String(expr[0]);
  if (absentFiles.test(id) || /\.reverse\(\)/.test(text)) return 'extensions that Kubernetes leaves out';
  const whole = text + JSON.stringify([bindings, declarations, rest]);
  if (
    /TestAllTypes|TestRequired|enum_value|NullValue|GlobalEnum|object_value|message_type|cel\.expr|protobuf\.(Any|Empty|FieldMask)/.test(
      whole,
    )
  ) {
    return 'protobuf messages and enums';
  }
  const unbound = rest.check_only && declarations.length > 0;
  const unqualified = container && /(?<![\w.])[A-Z]\w*\{/.test(text);
  if (
    unbound ||
    unqualified ||
    bindings.some(({key}) => key[0].includes('.')) ||
    id.startsWith('namespace/namespace/')
  )
    return 'custom declarations';
  return undefined;
}

/** None without a clone. */
export function readSpecCases() {
  const clone = process.env['CEL_SPEC_DIR'];
  if (!clone) return [];
  const folder = join(clone, 'tests/simple/testdata');
  return readdirSync(folder)
    .filter(name => name.endsWith('.textproto'))
    .flatMap(file =>
      (parseTextproto(readFileSync(join(folder, file), 'utf8')).section ?? []).flatMap(section =>
        (section.test ?? []).map(each => {
          const id = `${file.replace('.textproto', '')}/${section.name}/${each.name}`;
          return {...each, id, expression: String(each.expr[0]), unreachable: whyUnreachable(id, each)};
        }),
      ),
    );
}
