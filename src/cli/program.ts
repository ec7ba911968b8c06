import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { LaunchError } from '../backend/launched/command';
import { DataError } from '../storage/problems';
import { SaveError } from '../storage/store';
import { UsageError } from '../app/usage-error';
import { EXIT } from './exit';
import type * as AcceptLossModule from './accept-loss';
import type * as BackupsModule from './backups';
import type * as CheckModule from './check';
import type * as ConvertModule from './convert';
import type * as DetachModule from './detach';
import type * as DoctorModule from './doctor';
import type * as ImportModule from './import';
import type * as PolicyTestModule from './policy-test';
import type * as EditorModule from './editor';
import type * as LintModule from './lint';
import type * as MigrateModule from './migrate';
import type * as ExecModule from './exec';
import type * as StartModule from './start';

// Each subcommand loads its own code, so that `check` and `exec` never pay for the game's tables.
/* eslint-disable @typescript-eslint/no-require-imports */
const load = {
  start: () => (require('./start') as typeof StartModule).start,
  detach: () => (require('./detach') as typeof DetachModule).detach,
  doctor: () => (require('./doctor') as typeof DoctorModule).doctor,
  exec: () => (require('./exec') as typeof ExecModule).exec,
  editor: () => (require('./editor') as typeof EditorModule).editor,
  lint: () => (require('./lint') as typeof LintModule).lint,
  test: () => (require('./policy-test') as typeof PolicyTestModule).policyTest,
  import: () => (require('./import') as typeof ImportModule).importFile,
  backups: () => (require('./backups') as typeof BackupsModule).listBackups,
  restore: () => (require('./backups') as typeof BackupsModule).restore,
  'accept-loss': () => (require('./accept-loss') as typeof AcceptLossModule).acceptLoss,
  migrate: () => (require('./migrate') as typeof MigrateModule).migrate,
  convert: () => (require('./convert') as typeof ConvertModule).convert,
  check: () => (require('./check') as typeof CheckModule).check,
};
const { version } = require('zonewarden/package.json') as { version: string };
/* eslint-enable @typescript-eslint/no-require-imports */

function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('A port is a number from 0 to 65535.');
}

function addSubcommands(subcommand: (name: keyof typeof load, description: string) => Command): void {
  subcommand('start', 'run the gateway')
    .option('--host <host>', 'the address to listen on (default: 127.0.0.1)')
    .option('--port <port>', 'the port to listen on; 0 picks a free one (default: 25565)', parsePort)
    .option('--offline', 'do not check accounts with Mojang')
    .option(
      '--op <name>',
      'make a player an operator; can be repeated',
      (name, names: string[]) => [...names, name],
      [],
    )
    .option('--mc-version <version>', "the version of Minecraft (default: 1.20.4, or the backend's)")
    .option('--backend <host:port>', 'guard a server that you start yourself')
    .addOption(
      new Option(
        '--launch <command>',
        'start the server with this command, and guard it; the command is saved',
      ).conflicts('backend'),
    )
    .option('--yes', "agree to the first launch's changes to server.properties");

  subcommand('detach', 'put back what --launch changed, so that the server runs by itself again');

  subcommand('doctor', 'check the folder and what is running, and print each problem with its fix')
    .option('--host <host>', 'as given to start')
    .option('--port <port>', 'as given to start', parsePort)
    .option('--offline', 'as given to start')
    .option('--mc-version <version>', 'as given to start')
    .option('--backend <host:port>', 'as given to start');

  subcommand('exec', 'run console commands').argument(
    '[commands...]',
    'one command an argument; with none, one a line on stdin',
  );

  subcommand('check', 'say whether a player has a node, and why')
    .argument('[player]', 'a name or a UUID')
    .argument('[node]')
    .option('--world <world>', 'the world to check in')
    .option('--at <x,y,z>', 'the position to check at')
    .option('--op', 'check as an operator, whatever ops.json says')
    .option('--json', 'answer in JSON')
    .option('--batch', 'answer JSON Lines from stdin');

  subcommand('editor', 'serve the web editor, with no game running').option(
    '--port <port>',
    'the port to listen on (default: a free one)',
    parsePort,
  );

  subcommand('lint', 'report the problems in the files, each as FILE:LINE: message').option(
    '--verbose',
    'list every problem, and not just the first few of each cause',
  );
  subcommand('test', 'check statements about who may do what').argument(
    '<files...>',
    'YAML files of statements',
  );
  subcommand('import', 'carry over data from LuckPerms, PermissionsEx, WorldGuard or GriefPrevention')
    .argument('<file>', 'a file or a folder')
    .option('--verbose', 'list every note, and not just the first few of each cause')
    .option('--dry-run', 'show the result, and change nothing')
    .option(
      '--world <world>',
      "WorldGuard: the regions' world (default: by the file's folder). GriefPrevention: NAME=WORLD",
    )
    .option('--server <name>', "LuckPerms: this server's name in contexts");
  subcommand('backups', 'list the backups, newest first');
  subcommand('restore', 'put a backup back').argument(
    '<backup>',
    'a name from "zonewarden backups", or "latest"',
  );
  subcommand('accept-loss', 'go on with a store that has vanished or lost rules, as it is');

  subcommand('migrate', 'copy the rules from the files to the database in the settings, or back')
    .argument('<to>', '"postgres" or "files"')
    .option('--overwrite', 'replace a store that has data')
    .option('--this-server-only', "to files: leave out other servers' zones and rules");

  subcommand('convert', "move players' files and the server's lists to offline UUIDs, or back")
    .argument('<to>', '"offline" or "online"')
    .option('--dry-run', 'show what would change, and change nothing')
    .option('--overwrite', 'for a player who has both kinds of file, replace those of the new kind')
    .option('--skip', 'convert nothing, and let start go on without the old files');
}

/** Runs one command line, and resolves with its exit status. */
export async function run(args: readonly string[]): Promise<number> {
  let status: number = EXIT.done;
  const program = new Command('zonewarden')
    .description('Permissions and zones for any Minecraft Java server.')
    .version(version)
    .exitOverride();
  addSubcommands((name, description) =>
    program
      .command(name)
      .description(description)
      .option('--dir <folder>', 'the server folder', '.')
      .action(async (...given: unknown[]) => {
        status = await (load[name]() as (...given: unknown[]) => Promise<number>)(...given);
      }),
  );
  try {
    await program.parseAsync(args, { from: 'user' });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.unusable;
    const isExpected =
      [UsageError, LaunchError, DataError, SaveError].some((kind) => error instanceof kind) ||
      'syscall' in (error as Error);
    console.error(isExpected ? (error as Error).message : error);
    return EXIT.unusable;
  }
}
