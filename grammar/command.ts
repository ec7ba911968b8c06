import type { AreaCommands } from './area-command';
import type { ModuleCommand } from './modules';
import type { Tagged } from './tagged';
import type { Coordinates, TextEdit } from './values';

/** Whose rules a command is about, as typed. */
export interface Target {
  readonly kind: 'user' | 'group';
  readonly name: string;
  readonly zone?: string;
}

export type SpawnEdit =
  | { readonly to: 'here' | 'clear' }
  | { readonly to: 'bed'; readonly enabled?: boolean }
  | { readonly to: 'point'; readonly point: Coordinates; readonly world?: string };

export const LISTS = ['zones', 'worlds', 'users', 'groups', 'perms'] as const;

/** What can follow a player or a group. */
export interface SubjectActions {
  info: object;
  rules: object;
  setRules: { nodes: string[]; value: boolean | null; duration?: string };
  value: { node: string; text?: string };
  denyDefault: object;
  affix: { affix: 'prefix' | 'suffix'; text: TextEdit };
  spawn: { edit?: SpawnEdit };
  membership: { edit?: { how: 'add' | 'remove' | 'set'; groups: string[]; duration?: string } };
  moveOnTrack: { track: string; step: 1 | -1 };
  copyGroup: { name: string; keepsOriginal: boolean };
  members: object;
  usePreset: { how: 'inherit' | 'remove' | 'copy'; id: string };
  createGroup: object;
  deleteGroup: object;
  groupPriority: { priority?: number };
  inherit: { link: 'include' | 'parent'; edit?: { how: 'add' | 'remove'; group: string } | { how: 'clear' } };
}

interface OtherCommands {
  list: { what: (typeof LISTS)[number] };
  test: { node: string };
  explain: { player: string; node: string; zone?: string };
  why: { player: string };
  help: { subject?: string };
  describe: { node: string };
  listPresets: object;
  presetInfo: { id: string };
  debug: { filter?: string };
  page: { page: number };
  log: { filter?: string };
  undo: { id?: string };
  search: { node: string };
  showTracks: { name?: string };
  /** Null deletes it. */
  setTrack: { name: string; groups: string[] | null };
  save: object;
  editor: object;
  reload: object;
  promote: { player: string; group: string };
  assignRole: { targets: string; role: string; assign: boolean };
  listRoles: { player: string };
  reloadRoles: object;
  afk: object;
  goToSpawn: object;
}

export type SubjectAction = Tagged<SubjectActions>;
export type Command =
  | (SubjectAction & { readonly target: Target })
  | Tagged<OtherCommands>
  | Tagged<AreaCommands>
  | ModuleCommand;
export type CommandOf<Kind extends Command['kind']> = Extract<Command, { kind: Kind }>;
