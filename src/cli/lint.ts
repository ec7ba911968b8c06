import { lintRules } from '../permissions/lint';
import { Resolver } from '../permissions/resolving/resolver';
import { subjectName } from '../permissions/subjects/subjects';
import { zoneName } from '../permissions/zones/zones';
import { GameVersion } from '../protocol/versions/game-version';
import { FlatFileStore } from '../storage/flatfile/flat-file-store';
import { Operators } from '../storage/operators';
import { DataError, formatProblem, isError, type Problem, Report } from '../storage/problems';
import { loadRoles } from '../storage/roles-file';
import { ServerFolder } from '../storage/server-folder';
import { loadSettings, SETTINGS_FILE } from '../storage/settings';
import { builtInRegistry, registerModules } from '../storage/shipped-data';
import { embeddedVersionOf } from '../app/backends/embedded-setup';
import { EXIT } from './exit';
import { registryFor } from '../app/game-registry';
import { printable } from './terminal';
import { ArchiveFile } from '../storage/flatfile/archive-file';
import { openDatabase, openRegistrar, requireFolder } from '../app/workspace';

async function findProblems(folder: ServerFolder): Promise<Problem[]> {
  const problems: Problem[] = [];
  const collect = <T>(read: () => T): T | undefined => {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      problems.push(...error.problems);
      return undefined;
    }
  };
  const report = new Report(SETTINGS_FILE);
  const settings = collect(() => loadSettings(folder, report));
  collect(() => new Operators(folder));

  const version = GameVersion.named(
    collect(() => embeddedVersionOf(folder)) ?? settings?.['mc-version'] ?? '',
  );
  const registry = version ? registryFor(version) : builtInRegistry();
  registerModules(registry, settings?.modules ?? []);
  const database = settings && (await openDatabase(folder, settings, registry, 'read'));
  collect(() => openRegistrar(folder, registry, database ?? new ArchiveFile(folder)));
  const store = database ?? new FlatFileStore(folder, registry);
  const roles = loadRoles(folder);
  problems.push(...roles.problems);
  const resolver = new Resolver(store, registry);
  resolver.roles = roles.book ?? resolver.roles;
  const found = database
    ? await database.onDemand.withEveryone(() => lintRules(resolver)).finally(() => database.close())
    : lintRules(resolver);
  const findings = found.flatMap(({ zone, subject, key, message }): Problem[] => {
    const source = database
      ? { file: `${subject.kind} ${subjectName(subject)} in ${zoneName(zone)}`, line: 1 }
      : store.sourceOf(zone, subject, key);
    // A group whose file is broken is not missing.
    const isEcho =
      (store.errors().length > 0 && message.startsWith('there is no group')) ||
      (!roles.book && message.startsWith('there is no role'));
    return source && !isEcho ? [{ ...source, message, severity: 'warning' }] : [];
  });
  const warnings = store instanceof FlatFileStore ? store.warnings() : store.notices();
  return [...problems, ...report.problems, ...store.errors(), ...warnings, ...findings];
}

export async function lint({ dir }: { dir: string }): Promise<number> {
  requireFolder(dir);
  const problems = (await findProblems(new ServerFolder(dir))).sort(
    (a, b) => a.file.localeCompare(b.file) || a.line - b.line,
  );
  for (const problem of problems) console.log(printable(formatProblem(problem)));
  const errors = problems.filter(isError).length;
  console.error(
    problems.length === 0
      ? 'No problems found.'
      : `Errors: ${errors}. Warnings: ${problems.length - errors}.`,
  );
  return errors > 0 ? EXIT.refused : EXIT.done;
}
