import { EFFECTS } from '../zones/zone-effects';
import type { Syntax } from './arguments';
import { Grammar } from './grammar';

export interface CommandData {
  readonly levels: Readonly<Record<string, readonly string[]>>;
  readonly aliases: Readonly<Record<string, readonly string[]>>;
  readonly speech: readonly string[];
  readonly enchantments: Readonly<Record<string, string>>;
  readonly syntax: Readonly<Record<Syntax, Readonly<Record<string, string>>>>;
}

/** What a Bukkit server's folder says of its commands, in lower case. */
export interface PluginCommands {
  /** Each command of each plugin: its name, then its aliases. */
  readonly commands: readonly (readonly string[])[];
  /** The lines that each alias of commands.yml runs. */
  readonly aliases: ReadonlyMap<string, readonly string[]>;
}

/** One command of a line, with the namespace and aliases resolved. */
export interface Invocation {
  /** The command's own name, then the others under which a rule decides it. */
  readonly names: readonly string[];
  /** As the game reads them. */
  readonly args: readonly string[];
  /** The same arguments as they were typed. */
  readonly typed?: readonly string[];
  /** The name as it was typed, in lower case. */
  readonly label?: string;
  /** Set for a plugin's command, with its other aliases. A denial of one holds for all, and a grant does not. */
  readonly pluginAliases?: readonly string[];
}

const GAME_MODES = ['survival', 'creative', 'adventure', 'spectator'];
const DIFFICULTIES = ['peaceful', 'easy', 'normal', 'hard'];
const NO_PLUGINS: PluginCommands = { commands: [], aliases: new Map() };

/** `minecraft:tp` is `tp`. WorldEdit's names start with a slash, which stays. */
export function bareName(label: string): string {
  return label.slice(label.lastIndexOf(':') + 1);
}

/** Java's parseInt takes a sign, leading zeros and the digits of any script. */
function javaInteger(word: string): number | undefined {
  if (!/^[-+]?\p{Nd}{1,64}$/u.test(word)) return undefined;
  const digitOf = (digit: string): string => {
    let before = 0;
    while (/\p{Nd}/u.test(String.fromCodePoint((digit.codePointAt(0) as number) - before - 1))) before++;
    return String(before % 10);
  };
  return Number(word.replace(/\p{Nd}/gu, digitOf)) + 0;
}

/** For a word of a line that could not be parsed: no quotes, no empty namespace, no data. */
function plainWord(word: string): string {
  return word.replace(/^(["'])(.*)\1$/, '$2').replace(/^:?([\w.:/-]+)(?:[[{].*)?$/, '$1');
}

/** What is known of the backend's commands. */
export class CommandTable {
  private readonly levels = new Map<string, number>();
  private readonly vanillaNames = new Map<string, readonly string[]>();
  /** By label, the names of each plugin's command that goes by it. */
  private readonly claims = new Map<string, (readonly string[])[]>();

  constructor(
    private readonly data: CommandData,
    private readonly plugins: PluginCommands = NO_PLUGINS,
    redirects: Iterable<[alias: string, name: string]> = [],
    readonly grammars: Readonly<Record<Syntax, Grammar>> = {
      brigadier: new Grammar('brigadier', data.syntax.brigadier),
      legacy: new Grammar('legacy', data.syntax.legacy),
    },
  ) {
    for (const [level, names] of Object.entries(data.levels)) {
      for (const name of names) {
        this.levels.set(name, Number(level));
        const all = [name, ...(data.aliases[name] ?? [])];
        for (const each of all) this.vanillaNames.set(each, all);
      }
    }
    for (const names of plugins.commands) this.claim(names, names);
    const declared = new Map<string, Set<string>>();
    for (const pair of redirects) {
      const [alias = '', name = ''] = pair.map((label) => bareName(label.toLowerCase()));
      declared.set(name, (declared.get(name) ?? new Set([name])).add(alias));
    }
    // A backend's redirect never takes one of vanilla's names.
    for (const names of declared.values())
      this.claim(
        [...names],
        [...names].filter((name) => !this.vanillaNames.has(name)),
      );
  }

  /** This table, and the aliases that a backend has declared. */
  withAliases(redirects: Iterable<[alias: string, name: string]>): CommandTable {
    return new CommandTable(this.data, this.plugins, redirects, this.grammars);
  }

  withPlugins(plugins: PluginCommands | undefined): CommandTable {
    return new CommandTable(this.data, plugins, [], this.grammars);
  }

  entries(): [name: string, level: number][] {
    return [...this.levels];
  }

  /** Undefined for a command that does not have the name of one of vanilla's. */
  levelOf({ names }: Invocation): number | undefined {
    return this.levels.get(names[0] ?? '');
  }

  isVanillaName(name: string): boolean {
    return this.vanillaNames.has(name);
  }

  isSpeech({ names, pluginAliases = [] }: Invocation): boolean {
    return [...names, ...pluginAliases].some((name) => this.data.speech.includes(name));
  }

  /** Whether a plugin or commands.yml is known to answer to a label. */
  isTaken(label: string): boolean {
    return this.claimsOn(label).length > 0 || this.plugins.aliases.has(label);
  }

  /** The lines that commands.yml runs for a label, with `$1`, `$$1` and `$1-` filled in. */
  expansions(label: string, words: readonly string[]): string[] {
    return (this.plugins.aliases.get(label) ?? []).map((line) =>
      line.replace(/\\\$|\$\$?(\d+)(-?)/g, (_, position?: string, isRest?: string) =>
        position ? words.slice(Number(position) - 1, isRest ? undefined : Number(position)).join(' ') : '$',
      ),
    );
  }

  /** The command that some words stand for. `args` are the rest of them as a parser has read them. */
  invocation(words: readonly string[], args?: readonly string[]): Invocation {
    return this.readings(words, args)[0] as Invocation;
  }

  /** Vanilla's command, if it is one, and then each plugin's that goes by the same label. */
  readings(words: readonly string[], args?: readonly string[]): Invocation[] {
    const [label, typed] = [(words[0] ?? '').toLowerCase(), words.slice(1)];
    const bare = bareName(label);
    const reading = (names: readonly string[], pluginAliases?: readonly string[]): Invocation => {
      const isKnown = names.some((each) => this.vanillaNames.has(each));
      const read = this.spelledOut(names[0], args ?? (isKnown ? typed.map(plainWord) : typed));
      return { names, args: read, typed, label, pluginAliases };
    };
    const vanilla = label === bare || label === `minecraft:${bare}` ? this.vanillaNames.get(bare) : undefined;
    const claims = this.claimsOn(label);
    const plugins = (claims.length > 0 || vanilla ? claims : [[bare]]).map((all) => {
      const [own = bare] = all;
      const shared = all.flatMap((each) => this.vanillaNames.get(each) ?? []);
      // A rule on `command.set` is one on WorldEdit's //set, but one on `command.fill` is about vanilla's.
      const unslashed = [bare.replace(/^\/+/, '')].filter((each) => !this.vanillaNames.has(each));
      const names = new Set([...(this.vanillaNames.get(own) ?? [own]), bare, ...unslashed, ...shared]);
      return reading(
        [...names],
        all.filter((each) => !names.has(each)),
      );
    });
    return vanilla ? [reading(vanilla), ...plugins] : plugins;
  }

  private claimsOn(label: string): (readonly string[])[] {
    const isVanilla = label.startsWith('minecraft:') && this.vanillaNames.has(bareName(label));
    return isVanilla ? [] : (this.claims.get(bareName(label)) ?? []);
  }

  private claim(names: readonly string[], labels: readonly string[]): void {
    for (const label of labels) this.claims.set(label, [...(this.claims.get(label) ?? []), names]);
  }

  /** Before 1.13, some things also go by a number or a first letter. */
  private spelledOut(name: string | undefined, args: readonly string[]): readonly string[] {
    const position = name === 'effect' || name === 'enchant' ? 1 : 0;
    const word = bareName(args[position]?.toLowerCase() ?? '');
    const number = javaInteger(word) ?? NaN;
    const among = (names: readonly string[]): string | undefined =>
      word === 'sp' ? names[3] : (names[number] ?? names.find((each) => each[0] === word));
    let meant: string | undefined;
    if (name === 'gamemode' || name === 'defaultgamemode') meant = among(GAME_MODES);
    if (name === 'difficulty') meant = among(DIFFICULTIES);
    if (name === 'effect') meant = EFFECTS[number - 1];
    if (name === 'enchant')
      for (const [first, run] of Object.entries(this.data.enchantments))
        meant ??= run.split(' ')[number - Number(first)];
    return meant ? args.map((arg, i) => (i === position ? meant : arg)) : args;
  }
}
