import {cordonEditor} from '../lib/features/edit/cordon.js';
import type {Io} from '../lib/util/io.js';
import {editInGit, type GitOptions} from './shared/git-edit.js';

export function cordon(name: string, cordoned: boolean, options: GitOptions, io: Io): Promise<number> {
  return editInGit(cordonEditor(name.replace(/^(tenants?|tnt)\//, ''), cordoned), options, io);
}
