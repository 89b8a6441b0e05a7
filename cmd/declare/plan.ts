import type {Command} from 'commander';
import type {Context} from './command.js';

export function declarePlanCommands(_program: Command, _context: Context): void {}
