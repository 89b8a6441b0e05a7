import {mkdirSync, readFileSync, writeFileSync} from 'node:fs';
import {dirname, join} from 'node:path';
import ts from 'typescript';

/** Writes the declarations of `entry`, and of only those files in `source` that they refer to. */
export function writeDeclarations(source: string, entry: string, target: string): void {
  const files = new Set([entry]);
  for (const file of files) {
    const {outputText, diagnostics = []} = ts.transpileDeclaration(readFileSync(join(source, file), 'utf8'), {
      fileName: file,
      compilerOptions: {target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.ESNext},
    });
    for (const {messageText} of diagnostics)
      throw new Error(`${file}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);

    for (const {fileName} of ts.preProcessFile(outputText).importedFiles) {
      // The package has no dependencies, so its users would lack these types.
      if (!fileName.startsWith('.')) throw new Error(`${file}: the API's types refer to ${fileName}`);
      files.add(join(dirname(file), fileName.replace(/\.js$/, '.ts')));
    }
    mkdirSync(dirname(join(target, file)), {recursive: true});
    writeFileSync(join(target, file.replace(/\.ts$/, '.d.ts')), outputText);
  }
}
