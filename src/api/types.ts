/** A point in a world. */
export interface Place {
  /** Such as `minecraft:overworld`. */
  readonly world: string;
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** An answer, and the rule behind it. */
export interface Decision {
  readonly allowed: boolean;
  /** The deciding rule's text, or null when none matched. */
  readonly value: string | null;
  /** The deciding rule's node, which may be a wildcard. */
  readonly rule: string | null;
  /** The player, group, role or preset whose rule it is. */
  readonly subject: string | null;
  /** An area's name, a world, `server`, or `default` for a registered default. */
  readonly zone: string | null;
}

/** Anything that can hold permissions. */
export interface Source {
  readonly kind: 'player' | 'group' | 'console' | 'command-block' | 'function' | 'entity';
  readonly name: string;
  /** Undefined for all but players who have joined. */
  readonly uuid: string | undefined;
  /** The operator level, 0 to 4, or the one that a role sets in its place. */
  readonly level: number;
  /** With no place: where the player stands, if they are in the game; otherwise, server-wide. */
  has(node: string, place?: Place): boolean;
  check(node: string, place?: Place): Decision;
  /** A property's text, such as a prefix. */
  value(node: string, place?: Place): string | undefined;
}

/** A source in the running game. */
export interface Sender extends Source {
  /** Undefined for the console. */
  readonly place: Place | undefined;
  /** Shows the text as it is; `&` codes are not read. */
  tell(text: string): void;
}

/** An operator level, by number or by name. */
export type Level =
  | 0
  | 1
  | 2
  | 3
  | 4
  | 'NONE'
  | 'SPAWN_PROTECTION_BYPASS'
  | 'CHEAT_COMMANDS_AND_COMMAND_BLOCKS'
  | 'MULTIPLAYER_MANAGEMENT'
  | 'ALL_COMMANDS';

export interface DescriptionOptions {
  /** Names joined by dots, and `<template>` parts. It gets the namespace's id in front, unless it has it. */
  readonly id: string;
  readonly text?: string;
  /** The answer for everyone when no rule matches. */
  readonly default?: boolean;
  /** The level that has the node when no rule matches. Not together with `default`. */
  readonly level?: Level;
  /** What a template can stand for. Each is completed and listed as a node. */
  readonly values?: readonly string[];
}

export type Collection = 'users' | 'groups' | 'roles' | 'presets';

/** A registered node. */
export interface Description {
  readonly id: string;
  readonly text: string | undefined;
  /** The namespace's id, or undefined for one that was generated. */
  readonly owner: string | undefined;
  readonly default: boolean | undefined;
  readonly level: number | undefined;
  /** Strips the templates, appends the parameters, and checks. `minecraft:diamond` becomes `minecraft.diamond`. */
  query(source: Source, ...parameters: string[]): boolean;
  /** The loaded subjects that set this very node server-wide, by name. */
  assignedSubjects(collection: Collection): Map<string, boolean>;
  /** The same, from the whole store. */
  findAssignedSubjects(collection: Collection): Promise<Map<string, boolean>>;
}

export interface PresetEntry {
  /** A description, or a node of the namespace, which may end in `.*`. Not a template. */
  readonly node: Description | string;
  /** True if left out. */
  readonly value?: boolean;
  /** Added only if the store has never seen this preset, so that an update cannot grant it unnoticed. */
  readonly firstRunOnly?: boolean;
}

/** A ready set of rules that a group can inherit or copy. */
export interface Preset {
  /** `namespace:role`. */
  readonly id: string;
  readonly role: string;
  readonly rules: ReadonlyMap<string, boolean>;
  /** The `firstRunOnly` entries that came too late. */
  readonly withheld: ReadonlyMap<string, boolean>;
}

export interface NamespaceOptions {
  /** Letters, digits, `_` and `-`. */
  readonly id: string;
  readonly displayName?: string;
  /** By default a node covers its descendants. With this, only `.*` does, as in ForgeEssentials. */
  readonly wildcardsOnly?: boolean;
}

/** The nodes and presets of one plugin. A node in it that nothing matches is denied. */
export interface Namespace {
  readonly id: string;
  readonly displayName: string;
  /** Throws for a bad id, or one that is already registered. */
  register(options: DescriptionOptions): Description;
  /** The standard roles are `user`, `staff` and `admin`. */
  preset(role: string, entries: readonly PresetEntry[]): Preset;
}

/** What a validator is asked. */
export interface Question {
  /** Checks made through it skip the validator. */
  readonly source: Source;
  readonly node: string;
  /** The names of the zones that apply, innermost first. */
  readonly zones: readonly string[];
  /** The level that has the node by default, if it is registered with one. 0 for a node that everyone has. */
  readonly requiredLevel: number | undefined;
  /** What the rules, and then the level, say. */
  readonly byRules: boolean;
}

/** Has the last word on checks. One that throws denies, and is logged. */
export interface Validator {
  /** Runs once, before the first question. */
  initialize?(): void | Promise<void>;
  has(question: Question): boolean;
}

export interface CommandResult {
  readonly ok: boolean;
  readonly lines: readonly string[];
}

/** One server's permissions. */
export interface Permissions {
  /** By name or UUID. A player whom the store has never seen is a guest. Keep the result: it caches. */
  player(nameOrUuid: string): Source;
  /** A stand-in for any plain member. Throws if there is no such group. */
  group(name: string): Source;
  /** The console is always allowed. */
  source(kind: 'console' | 'command-block' | 'function' | 'entity'): Source;
  /** Replaces what an earlier run registered under this id. Throws if this run already has. */
  namespace(options: NamespaceOptions): Namespace;
  description(id: string): Description | undefined;
  descriptions(): Description[];
  presets(): Preset[];
  /** For this process only. */
  setValidator(validator: Validator): Promise<void>;
  /** Runs one of Zonewarden's commands as the console, such as `p user Alex allow shop.buy`. */
  exec(command: string): Promise<CommandResult>;
  /** Called after the rules change, here or elsewhere. Returns a way to stop listening. */
  onChange(listener: () => void): () => void;
  /** Saves what was registered, and stops following the store. */
  close(): Promise<void>;
}

export interface CommandOptions {
  readonly name: string;
  /** Without it, the command and its subcommands are refused and hidden. */
  readonly requires?: Description | string;
  /** Makes the command take the rest of the line, as one or more words. */
  readonly argument?: {
    readonly name: string;
    readonly optional?: boolean;
    suggest?(sender: Sender): readonly string[];
  };
  readonly subcommands?: readonly CommandOptions[];
  run?(sender: Sender, words: string[]): void | Promise<void>;
}

export interface ZoneEvent {
  readonly player: Sender;
  /** An area's name, or a world. */
  readonly zone: string;
  readonly entered: boolean;
}

/** What a plugin gets: its own namespace, and the running game. */
export interface PluginContext extends Namespace {
  readonly permissions: Omit<Permissions, 'close'>;
  command(options: CommandOptions): void;
  /** Returns a way to stop listening. */
  onZone(listener: (event: ZoneEvent) => void): () => void;
  /** Runs a command on the backend's console, and gives its output. Not for use during `setup`. */
  runOnServer(command: string): Promise<string>;
  log(text: string): void;
}

/** A plugin module's default export. */
export interface Plugin extends NamespaceOptions {
  setup(context: PluginContext): void | Promise<void>;
}
