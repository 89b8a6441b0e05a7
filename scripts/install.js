// Installs the locked dependencies unless they are there already. Plain JavaScript: it runs before tsx exists.
import {execSync} from 'node:child_process';
import {lstatSync, statSync} from 'node:fs';

const modified = file => statSync(file, {throwIfNoEntry: false})?.mtimeMs ?? 0;

// A link leads to packages that another checkout manages, and `npm ci` would empty them.
const isLinked = lstatSync('node_modules', {throwIfNoEntry: false})?.isSymbolicLink();

if (!isLinked && modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  execSync('npm ci --ignore-scripts --include=dev', {stdio: 'inherit'});
}
