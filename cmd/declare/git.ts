import type {Command} from 'commander';

/** Adds the flags of `GitOptions` that every edit of a repository shares. */
export function withGit(command: Command): Command {
  return command
    .option('--git <dir>', 'commit the change to the tenants in this folder of a Git checkout')
    .option('--branch <name>', 'with --git: the branch to commit on, new or not (default: a new one)')
    .option('--push', 'with --git: push the branch')
    .hook('preAction', () => {
      const {git, branch, push} = command.opts();
      if (git === undefined && (branch !== undefined || push))
        command.error(`error: ${push ? '--push' : '--branch'} needs --git <dir>`);
    });
}
