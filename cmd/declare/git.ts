import {type Command, Option} from 'commander';

/** Adds the flags of `GitOptions` that every edit of a repository shares. */
export function withGit(command: Command, {required = false} = {}): Command {
  const folder = new Option(
    '--git <dir>',
    'commit the change to the tenants in this folder of a Git checkout',
  );
  return command
    .addOption(folder.makeOptionMandatory(required))
    .option('--branch <name>', 'the branch to commit on, new or not (default: a new one)')
    .option('--push', 'push that branch')
    .hook('preAction', () => {
      const {git, branch, push} = command.opts();
      if (git === undefined && (branch !== undefined || push))
        command.error(`error: ${push ? '--push' : '--branch'} needs --git <dir>`);
    });
}
