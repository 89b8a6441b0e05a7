import type {Command} from 'commander';
import type {Context} from './command.js';

export function declareSourceCommands(_program: Command, _context: Context): void {}
