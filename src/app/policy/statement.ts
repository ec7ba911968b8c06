import { didYouMean } from '../../permissions/nodes/nearest';

/** A statement that cannot be checked as it is written. */
export class StatementError extends Error {}

/** Each verb, and whether a thing has to follow it. */
const VERBS = {
  ...{ break: true, place: true, use: true, open: true, craft: true, carry: true, hit: true, run: true },
  ...{ build: false, fight: false, sleep: false, chat: false, enter: false },
};

export type Verb = keyof typeof VERBS;

export type Claim =
  | { readonly kind: 'action'; readonly holds: boolean; readonly verb: Verb; readonly thing: string }
  | { readonly kind: 'node'; readonly holds: boolean; readonly node: string; readonly value?: string };

export interface Statement {
  /** A player's name, or the groups of a stand-in. */
  readonly who: { readonly player: string } | { readonly groups: readonly string[] };
  readonly point?: readonly [number, number, number];
  /** An area or a world. */
  readonly zone?: string;
  readonly claim: Claim;
}

const NUMBER = String.raw`([-+]?\d+(?:\.\d+)?)`;
const PLACE = new RegExp(
  String.raw`^(?:at ${NUMBER}[, ]+${NUMBER}[, ]+${NUMBER})? ?(?:(?:at|in) (\S+))?$`,
  'i',
);
const LINK = / (can|may|cannot|can not|can't|may not|has|lacks|does not have) /i;
const FORM = 'WHO [at PLACE] can|cannot ACTION, or WHO [at PLACE] has|lacks NODE';

function readClaim(link: string, rest: string): Claim {
  const holds = /^(can|may|has)$/i.test(link);
  if (/^(has|lacks|does)/i.test(link)) {
    const [, node, value] = /^([^\s=]+)(?: ?= ?(.*))?$/.exec(rest) ?? [];
    if (!node) throw new StatementError(`"${rest}" is not NODE, or NODE = TEXT`);
    return { kind: 'node', holds, node, value: value?.replace(/^["“](.*)["”]$/, '$1') };
  }
  const [first = '', ...words] = rest.split(' ');
  const verb = first.toLowerCase() as Verb;
  const verbs = Object.keys(VERBS);
  if (!verbs.includes(verb))
    throw new StatementError(
      `"${first}" is not an action.${didYouMean(first, verbs) || ` Use one of ${verbs.join(', ')}`}`,
    );
  if (VERBS[verb] !== words.length > 0) {
    throw new StatementError(
      VERBS[verb] ? `say what to ${verb}` : `nothing can follow "${verb}"; a place goes before "${link}"`,
    );
  }
  const thing = words.join(' ');
  return { kind: 'action', holds, verb, thing: verb === 'run' ? thing : thing.replace(/^(an?|the) /i, '') };
}

/** Reads a sentence such as "a guest at spawn cannot break stone". */
export function parseStatement(sentence: string): Statement {
  const text = sentence.replace(/\s+/g, ' ').replace(/can’t/gi, "can't").trim();
  const link = LINK.exec(text);
  if (!link) throw new StatementError(`this is not a statement; write ${FORM}`);
  const [, article, who = '', where = ''] =
    /^(an? (?:member of )?)?(\S+) ?(.*)$/i.exec(text.slice(0, link.index)) ?? [];
  const place = PLACE.exec(where);
  if (!place)
    throw new StatementError(`"${where}" is not a place; write at AREA, in WORLD, or at X,Y,Z [in WORLD]`);
  const [, x, y, z, zone] = place;
  return {
    who: article ? { groups: who.split(/[+,]/).filter(Boolean) } : { player: who },
    point: x === undefined ? undefined : [Number(x), Number(y), Number(z)],
    zone,
    claim: readClaim(link[1] as string, text.slice(link.index + link[0].length)),
  };
}
