import { byCause, firstFew } from '../app/causes';
import { importedRules } from '../importing/imported-rules';
import { CAUSES, type Finding, lintRules } from '../permissions/lint';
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
import { checkFolder } from '../app/server-dir';
import { openDatabase, openRegistrar } from '../app/workspace';

const SHOWN_OF_A_CAUSE = 5;
/** The files' own warnings, such as a key that is set twice, rank with the rules that lose to another. */
const RANK_OF_OTHERS = CAUSES.indexOf('never-wins');

/** An import has reported on its own rules, and would write them again. */
function findingsIn(resolver: Resolver): Finding[] {
  const isImported = importedRules(resolver.model);
  return lintRules(resolver).filter(
    ({ cause, zone, subject, key }) => cause === 'missing-name' || !isImported(zone, subject, key),
  );
}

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
    ? await database.onDemand.withEveryone(() => findingsIn(resolver)).finally(() => database.close())
    : findingsIn(resolver);
  const findings = found.flatMap(({ zone, subject, key, cause, message }): Problem[] => {
    const source = database
      ? { file: `${subject.kind} ${subjectName(subject)} in ${zoneName(zone)}`, line: 1 }
      : store.sourceOf(zone, subject, key);
    // A group whose file is broken is not missing.
    const isEcho =
      (store.errors().length > 0 && message.startsWith('there is no group')) ||
      (!roles.book && message.startsWith('there is no role'));
    return source && !isEcho ? [{ ...source, cause, message, severity: 'warning' }] : [];
  });
  const warnings = store instanceof FlatFileStore ? store.warnings() : store.notices();
  return [...problems, ...report.problems, ...store.errors(), ...warnings, ...folder.warnings(), ...findings];
}

/** Every error, and then the warnings by cause, worst first. */
export async function lintReport(
  dir: string,
  verbose = false,
): Promise<{ lines: string[]; summary: string; errors: number }> {
  const problems = (await findProblems(new ServerFolder(dir))).sort(
    (a, b) => a.file.localeCompare(b.file) || a.line - b.line,
  );
  const errors = problems.filter(isError);
  const rankOf = ({ cause }: Problem): number => {
    const rank = CAUSES.findIndex((each) => each === cause);
    return rank < 0 ? RANK_OF_OTHERS : rank;
  };
  const warnings = byCause(
    problems.filter((problem) => !isError(problem)),
    ({ cause, message }) => cause ?? message,
    rankOf,
  ).flatMap((alike) => {
    // Every store from ForgeEssentials has hundreds of these, and none needs mending.
    const shown = alike[0].cause === 'not-enforced' ? 1 : SHOWN_OF_A_CAUSE;
    return firstFew(alike.map(formatProblem), verbose ? Infinity : shown);
  });
  const hidden = problems.length - errors.length - warnings.length;
  const counts = `Errors: ${errors.length}. Warnings: ${problems.length - errors.length}.`;
  return {
    lines: [...errors.map(formatProblem), ...warnings],
    summary:
      problems.length === 0
        ? 'No problems found.'
        : counts + (hidden > 0 ? ` --verbose lists the other ${hidden}.` : ''),
    errors: errors.length,
  };
}

export async function lint({ dir, verbose }: { dir: string; verbose?: boolean }): Promise<number> {
  checkFolder(dir);
  const { lines, summary, errors } = await lintReport(dir, verbose);
  for (const line of lines) console.log(printable(line));
  console.error(summary);
  return errors > 0 ? EXIT.refused : EXIT.done;
}
