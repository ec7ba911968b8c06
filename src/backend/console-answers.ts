import type { Order } from './backend';

// RCON gives no status, only the text that the command printed. A server prints it in English.

/** The game's English texts, by key. */
export type Language = Readonly<Record<string, string>>;

/** `idle` means that there was nothing to do. */
export type Outcome = 'done' | 'idle' | 'failed';

type FixedKind = Exclude<Order['kind'], 'console' | 'run-as'>;

const EFFECT_GIVEN = /^(Applied effect|Given) /;
const EFFECT_RESISTED = /^Unable to apply this effect/;
const ENTITY_GONE = [/^$/, /^No entity was found/, /^Entity '.*' cannot be found/, /^The entity UUID /];
const NONE_SELECTED = /^Selector '.*' found nothing/;
const DATA_MERGED = /^(Modified entity data|Entity data updated) /;
const DATA_UNCHANGED = /^(Nothing changed. [Tt]he specified |The data tag did not change)/;

/** Any other answer is a failure. From 1.13, `gamemode` and `execute as` are silent when they change nothing. */
const EXPECTED: Readonly<Record<FixedKind, { done: RegExp[]; idle: RegExp[] }>> = {
  teleport: { done: [/^Teleported /], idle: [] },
  'game-mode': { done: [/^Set .* game mode to /], idle: [/^$/] },
  damage: {
    done: [/^Applied \S+ damage /, EFFECT_GIVEN],
    idle: [/^Target is invulnerable/, EFFECT_RESISTED],
  },
  effect: { done: [EFFECT_GIVEN], idle: [EFFECT_RESISTED] },
  'remove-item': {
    done: [/^Removed \d+ item/, /^Cleared the inventory /],
    idle: [/^No items were found /, /^Could not clear the inventory .*no items to remove/],
  },
  'remove-entity': { done: [/^(Teleported|Killed) /], idle: ENTITY_GONE },
  disarm: { done: [DATA_MERGED, /^Killed /], idle: [...ENTITY_GONE, DATA_UNCHANGED] },
  rearm: { done: [DATA_MERGED], idle: [...ENTITY_GONE, DATA_UNCHANGED, NONE_SELECTED] },
  'remove-all': { done: [/^Killed /], idle: [...ENTITY_GONE, NONE_SELECTED] },
};

const ERROR_FAMILY = /^(arguments?|parsing|permissions|command|clear\.failed|effect\.effectNotFound)\b/;
const ERROR_KEY =
  /^commands\.(generic\.|.*(fail|error|invalid|not_?found|not_|\.no_(?!tests)|\.not?[A-Z]|toobig|tooMany|tooLong|TooFar|outOfWorld|\.cant|cannot|unchanged|already|duplicate|overlap|invulnerable|expected|notSame|same_|does_not))/i;
const NO_ERROR_KEY = /description$|\.selector\.[a-z]+[A-Z]\w+$|\.selector\.self$|context\.|success|notEmpty/;
/** The mark that ends a syntax error, and what Bukkit and Cuberite say of a name that they do not know. */
const OTHER_ERRORS = /<--\[HERE\]|^Unknown command\b/;
/** Commands that tell their sender nothing when they work. */
const SILENT = /^(say|me|msg|tell|w|teammsg|tm|tellraw|execute|return)( |$)/;

function patternOf(template: string): string {
  return template
    .split(/%(?:\d+\$)?[sd]/)
    .map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'))
    .join('.*');
}

/** Reads one version's answers to console commands. */
export class ConsoleAnswers {
  private errors?: RegExp;

  constructor(
    private readonly language: Language,
    private readonly isLegacy: boolean,
  ) {}

  outcome(order: Order, answer: string): Outcome {
    // Before 1.13 the sendCommandFeedback rule silences success, and never an error.
    if (this.isLegacy && answer === '') return 'done';
    if (order.kind === 'console') return order.mustSucceed && this.isError(answer) ? 'failed' : 'done';
    if (order.kind === 'run-as') {
      // `execute as` swallows every error but those of syntax.
      const isSwallowed = answer === '' && !SILENT.test(order.line.slice(order.nestedAt?.at(-1) ?? 0));
      return isSwallowed || this.isError(answer) ? 'failed' : 'done';
    }
    const { done, idle } = EXPECTED[order.kind];
    if (done.some((pattern) => pattern.test(answer))) return 'done';
    return idle.some((pattern) => pattern.test(answer)) ? 'idle' : 'failed';
  }

  private isError(answer: string): boolean {
    if (OTHER_ERRORS.test(answer)) return true;
    if (!this.errors) {
      const templates = Object.entries(this.language).filter(
        ([key]) => (ERROR_FAMILY.test(key) || ERROR_KEY.test(key)) && !NO_ERROR_KEY.test(key),
      );
      this.errors = new RegExp(`^(?:${templates.map(([, text]) => patternOf(text)).join('|') || '(?!)'})`);
    }
    return this.errors.test(answer.slice(0, 500));
  }
}
