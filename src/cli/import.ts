import { basename, dirname, resolve } from 'node:path';
import { bukkitWorld, type Importer, type Outcome } from '../importing/importer';
import { luckPermsImporter } from '../importing/luckperms/import';
import { readSource, type Source } from '../importing/source-file';
import type { GameNames } from '../importing/worldguard/game-actions';
import { worldGuardImporter } from '../importing/worldguard/import';
import type { Change } from '../permissions/changes/changes';
import { Draft, type Rehearsal } from '../permissions/changes/draft';
import { formatPoint } from '../permissions/zones/geometry';
import type { Model } from '../permissions/model';
import { KEYS } from '../permissions/nodes/nodes';
import { subjectName } from '../permissions/subjects/subjects';
import { OVERWORLD, VANILLA_WORLDS, worldKey } from '../permissions/zones/worlds';
import { zoneName } from '../permissions/zones/zones';
import { Catalog } from '../protocol/versions/catalog';
import { entityTypes } from '../protocol/view/entities';
import { ServerFolder } from '../storage/server-folder';
import { UsageError } from '../app/usage-error';
import { EXIT } from './exit';
import { versionOf } from '../app/folder-version';
import { printable } from './terminal';
import { openAloud, type Workspace } from '../app/workspace';

export interface ImportOptions {
  readonly dir: string;
  readonly dryRun?: boolean;
  readonly world?: string;
  readonly server?: string;
}

/** WorldGuard keeps a file for each world, as worlds/NAME/regions.yml. */
function worldOf(file: string, asked: string | undefined, levelName: string): string {
  const folder = dirname(resolve(file));
  const name = asked ?? (basename(dirname(folder)) === 'worlds' ? basename(folder) : OVERWORLD);
  const isNickname = asked !== undefined && [...VANILLA_WORLDS.values()].includes(worldKey(asked));
  const world = bukkitWorld(name, levelName) ?? (isNickname ? worldKey(name) : undefined);
  if (world) return world;
  throw new UsageError(
    `Cannot tell which world "${name}" is. Give --world overworld, the_nether, the_end or NAMESPACE:NAME.`,
  );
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
  file: string,
  { kind, text }: Source,
  { dir, world, server }: ImportOptions,
  { store, resolver }: Workspace,
): Importer {
  const levelName = basename(new ServerFolder(dir).world);
  if ((kind === 'luckperms' ? world : server) !== undefined)
    throw new UsageError('--world is for a WorldGuard file, and --server for a LuckPerms export.');
  if (kind === 'luckperms') return luckPermsImporter(text, file, { server, levelName });
  return worldGuardImporter(text, file, {
    world: worldOf(file, world, levelName),
    names: gameNamesOf(dir),
    registry: resolver.registry,
    history: store.history(),
  });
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
    } else if (change.op === 'rule' && change.node !== KEYS.zoneImported) {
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
  const source = readSource(file);
  const importer = importerFor(file, source, options, workspace);
  await store.onDemand?.hold([...importer.players]);
  const edit = (draft: Draft): Outcome & { rules: string[] } => {
    draft.origin = { by: 'console', command: `zonewarden import ${basename(file)}` };
    const outcome = importer.write(draft, resolver);
    return { ...outcome, rules: options.dryRun ? describe(draft.model, draft.changes) : [] };
  };
  const rehearse = (): Rehearsal<ReturnType<typeof edit>> => Draft.rehearse(store.model, edit);
  const { result, changes, notices } = options.dryRun
    ? { ...(await (store.onDemand?.withEveryone(rehearse) ?? rehearse())), notices: [] }
    : await store.transact(edit);
  const notes = [...source.notes, ...result.notes]
    .sort((a, b) => a.line - b.line)
    .map(({ line, message, inFull = message }) => `${file}:${line}: ${options.dryRun ? inFull : message}`);
  const undo =
    changes.length > 0 ? `"/p undo ${store.history().at(-1)?.id}" takes it back.` : 'Nothing had to change.';
  return [
    ...result.rules,
    ...(notes.length > 0 ? ['Not carried over as it was:', ...new Set(notes)] : []),
    ...notices,
    options.dryRun
      ? `Would import ${result.summary}. Nothing was changed.`
      : `Imported ${result.summary}. ${undo}`,
  ];
}

export async function importFile(file: string, options: ImportOptions): Promise<number> {
  const workspace = await openAloud(options.dir, undefined, options.dryRun ? 'read' : 'write');
  try {
    for (const line of await runImport(workspace, file, options)) console.log(printable(line));
  } finally {
    await workspace.store.close();
  }
  return EXIT.done;
}
