import { basename, dirname, resolve } from 'node:path';
import { bukkitWorld, type Importer, type Outcome } from '../importing/importer';
import { griefPreventionImporter } from '../importing/griefprevention/import';
import { RECORD_KEYS } from '../importing/luckperms/ledger';
import { groupImporter, LUCKPERMS, luckPermsImporter } from '../importing/luckperms/import';
import { readStorage } from '../importing/luckperms/storage';
import { Notes } from '../importing/notes';
import { readPermissionsEx } from '../importing/permissionsex/permissions-file';
import { findSource, type Source } from '../importing/source';
import type { GameNames } from '../importing/worldguard/game-actions';
import { worldGuardImporter } from '../importing/worldguard/import';
import type { Change } from '../permissions/changes/changes';
import { Draft, type Rehearsal } from '../permissions/changes/draft';
import { formatPoint } from '../permissions/zones/geometry';
import type { Model } from '../permissions/model';
import { KEYS, splitList } from '../permissions/nodes/nodes';
import { subjectName } from '../permissions/subjects/subjects';
import { OVERWORLD, VANILLA_WORLDS, worldKey } from '../permissions/zones/worlds';
import { zoneName } from '../permissions/zones/zones';
import { Catalog } from '../protocol/versions/catalog';
import { entityTypes } from '../protocol/view/entities';
import { ServerFolder } from '../storage/server-folder';
import { UsageError } from '../app/usage-error';
import { warnIfNew } from '../app/server-dir';
import { importReport } from './import-report';
import { EXIT } from './exit';
import { versionOf } from '../app/folder-version';
import { printable } from './terminal';
import { openAloud, type Workspace } from '../app/workspace';

export interface ImportOptions {
  readonly dir: string;
  readonly dryRun?: boolean;
  readonly verbose?: boolean;
  readonly world?: string;
  readonly server?: string;
}

/** For a name that was typed after --world. */
function worldAsked(name: string, levelName: string): string {
  const isNickname = [...VANILLA_WORLDS.values()].includes(worldKey(name));
  return bukkitWorld(name, levelName) ?? (isNickname ? worldKey(name) : unknownWorld(name));
}

function unknownWorld(name: string): never {
  throw new UsageError(
    `Cannot tell which world "${name}" is. Give --world overworld, the_nether, the_end or NAMESPACE:NAME.`,
  );
}

/** WorldGuard keeps a file for each world, as worlds/NAME/regions.yml. */
function worldOfRegions(file: string, asked: string | undefined, levelName: string): string {
  if (asked !== undefined) return worldAsked(asked, levelName);
  const folder = dirname(resolve(file));
  const name = basename(dirname(folder)) === 'worlds' ? basename(folder) : OVERWORLD;
  return bukkitWorld(name, levelName) ?? unknownWorld(name);
}

/** A claim names its world as Bukkit does. --world says what the others are, as NAME=WORLD,NAME=WORLD. */
function worldsOfClaims(asked: string | undefined, levelName: string): (name: string) => string | undefined {
  const given = new Map(
    splitList(asked).map((pair) => {
      const [, name, world] = /^(.+?)\s*=\s*(.+)$/.exec(pair) ?? [];
      if (!name || !world)
        throw new UsageError(
          `For claims, --world takes NAME=WORLD, such as survival=overworld, not "${pair}".`,
        );
      return [name.toLowerCase(), worldAsked(world, levelName)];
    }),
  );
  return (name) => given.get(name.toLowerCase()) ?? bukkitWorld(basename(name), levelName);
}

export function gameNamesOf(dir: string): GameNames {
  const version = versionOf(new ServerFolder(dir));
  const { blockNames, itemNames } = Catalog.of(version);
  const entities = [...entityTypes(version).values()];
  const namesOf = (things: readonly { name: string }[]): string[] => [
    ...new Set(things.map(({ name }) => name)),
  ];
  return {
    blocks: namesOf(blockNames),
    items: namesOf(itemNames),
    entities: namesOf(entities),
    mobs: namesOf(entities.filter(({ isMob }) => isMob)),
    hasMetadata: !version.since('1.13'),
  };
}

function importerFor(
  source: Source,
  { dir, world, server }: ImportOptions,
  { store, resolver }: Workspace,
  notes: Notes,
): Importer {
  const { kind, path } = source;
  const options = { server, levelName: basename(new ServerFolder(dir).world), history: store.history() };
  const isAreas = kind === 'worldguard' || kind === 'griefprevention';
  if ((!isAreas && world !== undefined) || (!kind.startsWith('luckperms') && server !== undefined))
    throw new UsageError('--world is for WorldGuard and GriefPrevention, and --server for LuckPerms.');
  switch (source.kind) {
    case 'luckperms':
      return luckPermsImporter(source.text, path, options);
    case 'luckperms-storage':
      return groupImporter(readStorage(path, notes), LUCKPERMS, options);
    case 'permissionsex':
      return groupImporter(...readPermissionsEx(source.text, path, notes), options);
    case 'griefprevention':
      return griefPreventionImporter(path, worldsOfClaims(world, options.levelName));
    case 'worldguard':
      return worldGuardImporter(source.text, path, {
        world: worldOfRegions(path, world, options.levelName),
        names: gameNamesOf(dir),
        registry: resolver.registry,
        history: options.history,
      });
  }
}

/** The areas and rules that some changes end in, a line each. */
function describe(model: Model, changes: readonly Change[]): string[] {
  const lines = new Map<string, string>();
  for (const change of changes) {
    if (change.op === 'area' && change.area) {
      const { name, shape, low, high, priority } = change.area;
      lines.set(
        name,
        `area ${name}: ${shape.toLowerCase()} from ${formatPoint(low)} to ${formatPoint(high)}, priority ${priority}`,
      );
    } else if (change.op === 'rule' && ![KEYS.zoneImported, ...RECORD_KEYS].includes(change.node)) {
      const zone = model.zone(change.zone);
      // The notes name an area that is deleted.
      if (!zone) continue;
      const rule = `${change.subject.kind} ${subjectName(change.subject)}${zone.kind === 'server' ? '' : ` in ${zoneName(zone)}`}: ${change.node}`;
      lines.set(rule, change.value === null ? `${rule} is cleared` : `${rule}=${change.value}`);
    }
  }
  return [...lines.values()];
}

/** Gives the lines to print. */
export async function runImport(
  workspace: Workspace,
  file: string,
  options: ImportOptions,
): Promise<string[]> {
  const { store, resolver } = workspace;
  const notes = new Notes();
  const source = findSource(file, notes);
  const importer = importerFor(source, options, workspace, notes);
  await store.onDemand?.hold([...importer.players]);
  const edit = (draft: Draft): Outcome & { rules: string[] } => {
    draft.origin = { by: 'console', command: `zonewarden import ${basename(resolve(file))}` };
    const outcome = importer.write(draft, resolver);
    return { ...outcome, rules: options.dryRun ? describe(draft.model, draft.changes) : [] };
  };
  const rehearse = (): Rehearsal<ReturnType<typeof edit>> => Draft.rehearse(store.model, edit);
  const { result, changes, notices } = options.dryRun
    ? { ...(await (store.onDemand?.withEveryone(rehearse) ?? rehearse())), notices: [] }
    : await store.transact(edit);
  const undo =
    changes.length > 0 ? `"/p undo ${store.history().at(-1)?.id}" takes it back.` : 'Nothing had to change.';
  return [
    ...result.rules,
    ...importReport([...notes.all(), ...result.notes], source.path, options.verbose),
    ...(result.remark ? [result.remark] : []),
    ...notices,
    options.dryRun
      ? `Would import ${result.summary}. Nothing was changed.`
      : `Imported ${result.summary}. ${undo}`,
  ];
}

export async function importFile(file: string, options: ImportOptions): Promise<number> {
  warnIfNew(options.dir, options.dryRun ? 'so this works on an empty store' : undefined);
  const workspace = await openAloud(options.dir, undefined, options.dryRun ? 'read' : 'write');
  try {
    for (const line of await runImport(workspace, file, options)) console.log(printable(line));
  } finally {
    await workspace.store.close();
  }
  return EXIT.done;
}
