import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Draft } from '../permissions/changes/draft';
import type { Model } from '../permissions/model';
import { splitList } from '../permissions/nodes/nodes';
import { parseUuid } from '../permissions/subjects/subjects';
import type { SubjectRef } from '../permissions/types';
import type { Pose } from '../permissions/zones/spawn-location';
import {
  DEFAULT_HOME,
  HOME_PREFIX,
  isInAnyWorld,
  nameProblem,
  setWaypoint,
  WARP_PREFIX,
  waypointsOf,
} from '../permissions/zones/waypoints';
import { OVERWORLD, worldKey } from '../permissions/zones/worlds';
import { JsonFile, type JsonNode } from './formats/json';
import { readText } from './formats/text';
import { causeOf, DataError, errorCode, formatProblem } from './problems';
import type { ServerFolder } from './server-folder';
import type { Store } from './store';

/** Both are kept in the overworld's zone, since each server of a network has files of its own to read. */
const IMPORTED = 'fe.internal.teleport.imported';
const UNREAD = 'fe.internal.teleport.unread';
const MAX_NAMED = 20;

interface Found {
  readonly subject: SubjectRef;
  readonly prefix: string;
  readonly name: string;
  readonly pose: Pose;
}

function record(model: Model, key: string): string | undefined {
  const zone = model.world(OVERWORLD);
  return zone && model.value(model.everyone, key, zone);
}

function readPose(json: JsonFile, node: JsonNode | undefined, what: string): Pose {
  const fields = json.fields(node, what);
  const start = node ?? { offset: 0 };
  const text = (key: string, otherwise?: string): string => {
    const field = fields.get(key);
    return field ? json.scalar(field, key).trim() : (otherwise ?? json.fail(start, `${what} has no ${key}`));
  };
  const number = (key: string, otherwise?: string): number => {
    const value = Number(text(key, otherwise) || NaN);
    return Number.isFinite(value) ? value : json.fail(fields.get(key) ?? start, `${key} must be a number`);
  };
  if (!/^[\w:./-]{1,200}$/.test(text('dim'))) json.fail(fields.get('dim') ?? start, 'dim must name a world');
  const place = { world: worldKey(text('dim')), x: number('xd'), y: number('yd'), z: number('zd') };
  const pose = { ...place, pitch: number('pitch', '0'), yaw: number('yaw', '0') };
  return isInAnyWorld(pose) ? pose : json.fail(start, `${what} lies outside the world`);
}

function readFile(model: Model, path: string, file: string, isWarp: boolean): Found[] {
  const json = new JsonFile(readText(path, file) ?? '', file);
  const name = basename(path).slice(0, -'.json'.length).toLowerCase();
  if (isWarp) {
    const problem = nameProblem(name);
    if (problem) throw DataError.at(file, 1, `its name will not do for a warp, since ${problem}`);
    const pose = readPose(json, json.root, 'the warp');
    return [{ subject: model.everyone, prefix: WARP_PREFIX, name, pose }];
  }
  if (!json.root) throw DataError.at(file, 1, 'the file is empty');
  const home = json.fields(json.root, 'the player').get('home');
  if (!home || home.type === 'null') return [];
  const uuid = parseUuid(name);
  if (!uuid) throw DataError.at(file, 1, "its name is not a player's UUID");
  const pose = readPose(json, home, 'the home');
  return [{ subject: { kind: 'player', uuid }, prefix: HOME_PREFIX, name: DEFAULT_HOME, pose }];
}

function filesIn(folder: ServerFolder, path: string): string[] {
  try {
    return readdirSync(path)
      .filter((name) => /\.json$/i.test(name))
      .sort();
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return [];
    throw DataError.at(folder.nameOf(path), 1, `cannot be read: ${causeOf(error)}`);
  }
}

/** Returns those that were added. One that is there already stays as it is. */
function add(draft: Draft, found: readonly Found[]): Found[] {
  const { model } = draft;
  return found.filter(({ subject, prefix, name, pose }) => {
    const held = waypointsOf(model, model.subjects.exact(subject), prefix);
    if (held.some((each) => each.name === name)) return false;
    setWaypoint(draft, subject, prefix + name, pose);
    return true;
  });
}

/**
 * Reads each of ForgeEssentials' homes and warps once, so that one that is deleted does not come back. A file that
 * cannot be read is named, and tried again at the next start. Returns what to say.
 */
export async function importWaypoints(folder: ServerFolder, store: Store): Promise<string[]> {
  const state = (model: Model): string => `${record(model, IMPORTED)} ${record(model, UNREAD)}`;
  const [before, isFirst] = [state(store.model), !record(store.model, IMPORTED)];
  const left = new Set(splitList(record(store.model, UNREAD)));
  if (!isFirst && left.size === 0) return [];
  const found: Found[] = [];
  const unread = new Map<string, string>();
  for (const kind of ['PlayerInfo', 'Warp']) {
    const dir = join(folder.world, 'FEData', 'json', kind);
    for (const name of filesIn(folder, dir)) {
      const [id, path] = [`${kind}/${encodeURIComponent(name)}`, join(dir, name)];
      if (!isFirst && !left.has(id)) continue;
      try {
        found.push(...readFile(store.model, path, folder.nameOf(path), kind === 'Warp'));
      } catch (error) {
        if (!(error instanceof DataError)) throw error;
        unread.set(id, error.problems.map(formatProblem).join('; '));
      }
    }
  }
  if (isFirst && found.length + unread.size === 0) return [];
  const { result: added, notices } = await store.transact((draft) => {
    const { model } = draft;
    if (state(model) !== before) return [];
    const zone = draft.worldZone(OVERWORLD);
    draft.setRule(zone, model.everyone, IMPORTED, 'true');
    draft.setList(zone, model.everyone, UNREAD, [...unread.keys()]);
    return add(draft, found);
  });
  const warps = added.filter(({ prefix }) => prefix === WARP_PREFIX).length;
  const skipped = found.filter((each) => each.prefix === WARP_PREFIX && !added.includes(each));
  return [
    ...notices,
    ...[...unread.values()].slice(0, MAX_NAMED).map((problem) => `${problem}. It was not imported.`),
    ...(unread.size > MAX_NAMED ? [`${unread.size - MAX_NAMED} more such files were not imported.`] : []),
    ...skipped.map(({ name }) => `A second warp called ${name} was not imported.`),
    ...(added.length > 0
      ? [`Imported from FEData/json, which is left as it is: homes ${added.length - warps}, warps ${warps}.`]
      : []),
  ];
}
