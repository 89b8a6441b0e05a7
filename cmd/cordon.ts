import type {GitOptions} from '../lib/features/edit/commit.js';
import {cordonEditor} from '../lib/features/edit/cordon.js';
import type {Io} from '../lib/util/io.js';
import {editInGit} from './shared/git-edit.js';

export function cordon(name: string, cordoned: boolean, options: GitOptions, io: Io): Promise<number> {
  return editInGit(cordonEditor(name.replace(/^(tenants?|tnt)\//, ''), cordoned), options, io);
}
