import type { Resolver } from '../../permissions/resolving/resolver';
import { nodeKey } from '../../permissions/nodes/nodes';
import { commandNodeOf } from '../../permissions/nodes/plain-words';
import { identityOf } from '../../permissions/subjects/subjects';
import { ownCommandNodes } from '../own-commands';
import { advise } from './rewrite';

const LIST_COMMAND =
  /^(user\s+\S+|group\s+\S+|global)(?:\s+zone\s+(\S+))?\s+(allow|deny|true|false|clear|group\s+(?:add|remove|set))\s+(\S.*)$/is;
const PLACE_WORD = /^(zone|area|region|world|in)$/i;
const CONTEXT = /^(world|zone|area|(?:wg:|worldguard:)?region|server)=(\S+)$/i;
/** Months and years too, so that they are refused as times, and not stored as nodes. */
const UNIT = '(?:s|secs?|seconds?|m|mins?|minutes?|h|hrs?|hours?|d|days?|w|weeks?|mo|months?|y|years?)';
const TIME = new RegExp(`^(?:\\d+(?:\\.\\d+)?${UNIT})+$`, 'i');

interface Tail {
  readonly items: string[];
  readonly zones: string[];
  /** Undefined without "for" or a time. */
  time?: string[];
}

/** Sorts the words after the verb. The first is always an item, and so is any that `isItem` knows. */
function readTail([first = '', ...words]: readonly string[], isItem: (word: string) => boolean): Tail {
  const tail: Tail = { items: [first], zones: [] };
  for (let i = 0; i < words.length; i++) {
    const [word = '', next = ''] = [words[i], words[i + 1]];
    const [, kind = '', place] = CONTEXT.exec(word) ?? [];
    if (/^for$/i.test(word)) tail.time ??= [];
    else if (isItem(word) && !tail.time) tail.items.push(word);
    else if (place) tail.zones.push(/^server$/i.test(kind) ? `server:${place}` : place);
    else if (/^in$/i.test(word) && PLACE_WORD.test(next) && words[i + 2]) continue;
    else if (PLACE_WORD.test(word) && next) tail.zones.push(words[++i] as string);
    else if (tail.time || TIME.test(word) || (/^\d+$/.test(word) && TIME.test(word + next)))
      (tail.time ??= []).push(word);
    else tail.items.push(word);
  }
  return tail;
}

/** `/gamemode creative` is one node. */
function withCommandNodes({ registry }: Resolver, items: readonly string[], start: string): string[] {
  const phrases: string[][] = [];
  for (const item of items) {
    const last = phrases.at(-1);
    if (last?.[0]?.startsWith('/') && /^[\w:-]+$/.test(item)) last.push(item);
    else phrases.push([item]);
  }
  return phrases.map(([first = '', ...words]) => {
    if (!/^\/\/?[\w:-]+$/.test(first)) return [first, ...words].join(' ');
    const [typed, name] = [[first, ...words].join(' '), first.slice(1)];
    const own = ownCommandNodes(registry, [name, ...words]);
    if (own?.length === 1 && words.length === 0) return own[0] as string;
    if (own)
      advise(
        `${typed} is Zonewarden's own. Name its node, which /p help shows${own.length > 0 ? ', such as:' : '.'}`,
        ...own.slice(0, 3).map((node) => `${start} ${node}`),
      );
    const node = commandNodeOf([name, ...words]);
    if (words.some((word) => registry.commands.isVanillaName(word.toLowerCase())))
      advise(
        'That could be one command or several:',
        `${start} ${node}`,
        `${start} ${[name, ...words].map((word) => `/${word}`).join(' ')}`,
      );
    return node;
  });
}

/**
 * Moves a zone or a time that follows the nodes or the groups to where it belongs, and turns `/kick` into its node.
 * Takes what follows `/p`, and gives it back as it was if there is nothing to move.
 */
export function withTailInOrder(text: string, resolver: Resolver): string {
  const [, subject = '', zone, typedVerb = '', rest] = LIST_COMMAND.exec(text) ?? [];
  if (!rest) return text;
  const { subjects } = resolver.model;
  const [words, verb] = [rest.split(/\s+/), typedVerb.toLowerCase()];
  const isMembership = verb.startsWith('group');
  const [kind = '', name = '_ALL_'] = subject.split(/\s+/);
  // A stray word that an earlier release stored as a node has to be removable.
  const isStored = (word: string): boolean => {
    const holder = /^user$/i.test(kind) ? subjects.typed(identityOf(name)) : subjects.group(name);
    return [...(holder?.rules.values() ?? [])].some((rules) => rules.has(nodeKey(word)));
  };
  if (verb === 'clear' && words.every(isStored)) return text;
  const { items, zones, time } = readTail(
    words,
    (word) => isMembership && subjects.group(word) !== undefined,
  );

  const [place, ...others] = new Set([...(zone ? [zone] : []), ...zones]);
  if (others.length > 0)
    advise(`A command is about one zone, and that names ${[place, ...others].slice(0, 3).join(' and ')}.`);
  if (!resolver.model.local && zones.some((each) => /^server:/i.test(each)))
    advise('This server is not part of a network, so leave "server=" out.');
  const start = `${subject}${place ? ` zone ${place}` : ''}`;
  const end = time ? ['for', ...time] : [];
  const last = (!isMembership && items.length > 1 && items.at(-1)?.toLowerCase()) || '';
  const before = items.slice(0, -1).join(' ');
  if (last === 'false' && /^(allow|true)$/.test(verb))
    advise(
      '"allow" and "false" say opposite things. To deny:',
      [`p ${start} deny ${before}`, ...end].join(' '),
    );
  if (PLACE_WORD.test(last)) advise('Name the zone:', `p ${subject} zone ZONE ${verb} ${before}`);
  if (/^\d+$/.test(last) && !items[0]?.startsWith('/'))
    advise(
      `Is ${last} a time or a value?`,
      `p ${start} ${verb} ${before} for ${last}m`,
      `p ${start} value ${items.at(-2)} ${last}`,
    );
  const named = /^(true|false)$/.test(last) ? items.slice(0, -1) : items;
  const meant = isMembership ? named : withCommandNodes(resolver, named, `p ${start} ${verb}`);
  const ordered = [...meant, ...end].join(' ');
  return ordered === words.join(' ') ? text : `${start} ${typedVerb} ${ordered}`;
}
