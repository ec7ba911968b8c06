import { parseCommand } from '../../../grammar/parser';
import { COMMAND_TREE } from '../../../grammar/tree';
import { walk } from '../../../grammar/walk';
import type { Resolver } from '../../permissions/resolving/resolver';
import { OVERWORLD } from '../../permissions/zones/worlds';
import { LUCKPERMS, VERB_FIRST } from './luckperms';
import { advise, rewrite, rewritten } from './rewrite';
import { withTailInOrder } from './rule-tail';
import { AREA_SLIPS, WORLDGUARD } from './worldguard';

const OTHER_LINES = [
  rewrite('(?:area|zone) (?:help|\\?)(?: <rest>)?', 'p help area $1'),
  rewrite('role (?:help|\\?)', 'p help role'),
  rewrite('/(?:fe)?expand vert', '/expandY'),
];

/** The grammar takes one word where a node goes, so `/time set` becomes `/time.set`. */
const QUESTIONS = [
  rewrite('(explain \\S+ \\S+) (?:(?:in|area|region|world) |world=)<word>', '$1 zone $2'),
  rewrite(
    '(explain \\S+|test|search|describe) (/\\S+(?: (?!zone\\s)[\\w:@-]+)+)( zone \\S+)?',
    (start, command, zone) => `${start} ${command.split(/\s+/).join('.')}${zone}`,
  ),
  rewrite(
    '(explain \\S+|test|search|describe) (break|place|use|craft|hit|open) (?!zone$)<word>( zone \\S+)?',
    '$1 $2.$3$4',
  ),
];

const FOREIGN_ROOTS = [
  rewrite('(?:lp|luckperms)(?: <rest>)?', (rest) => `p ${rest || 'help'}`),
  rewrite('(?:rg|regions?)(?: <rest>)?', (rest) => `area ${rest || 'help'}`),
  rewrite('/(wand|pos1|pos2)', '/fe$1'),
];

const HELP_WITH = /^help\s+\/?([a-z]+)(?:\s+(\S.*))?$/i;

/** `/help p` is ours, while `/help` and `/help give` are the server's. */
export function asksForOurHelp(line: string): boolean {
  const name = HELP_WITH.exec(line.trim())?.[1];
  return name !== undefined && !walk(COMMAND_TREE, name).stray;
}

/** What a line for LuckPerms, WorldGuard or WorldEdit would start with here. Those names stay the server's. */
export function underOurName(line: string): string | undefined {
  return rewritten(FOREIGN_ROOTS, line.trim());
}

const isWhole = (root: string, text: string): boolean => parseCommand(`${root} ${text}`) !== undefined;

function permTail(root: string, typed: string, resolver: Resolver): string {
  const second = typed.split(/\s+/, 2)[1] ?? '';
  const text =
    rewritten(VERB_FIRST, typed, () => !resolver.model.subjects.group(second)) ??
    rewritten(LUCKPERMS, typed, () => !isWhole(root, typed)) ??
    typed;
  return rewritten(QUESTIONS, text, () => !isWhole(root, text)) ?? withTailInOrder(text, resolver);
}

function areaTail(root: string, typed: string, { model }: Resolver, ownWorld: string): string {
  const option = /\s-w\s+(\S+)/.exec(typed);
  const world = option && !isWhole(root, typed) ? option : undefined;
  const bare = world ? typed.replace(world[0], '') : typed;
  const global = model.areasNamed('__global__').length > 0 ? null : /^(\S+\s+)__global__(?=\s|$)/i.exec(bare);
  const text = global ? `${global[1]}${world?.[1] ?? ownWorld}${bare.slice(global[0].length)}` : bare;
  const meant =
    rewritten(AREA_SLIPS, text) ?? rewritten(WORLDGUARD, text, () => !isWhole(root, text)) ?? text;
  if (world && !global)
    advise('An area is found by its name alone, in any world. Leave out -w:', `${root} ${meant}`);
  return meant;
}

/**
 * The line in the grammar's own words, or the same line. All that follows sees only this: the sender's node, roles'
 * command rules, the check of a delegate's edit and the history. Throws a CommandError that gives the commands to
 * choose from, where a line could mean several things. `world` is the sender's.
 */
export function respell(line: string, resolver: Resolver, world: string = OVERWORLD): string {
  const typed = line.trim();
  if (asksForOurHelp(typed)) return typed.replace(/^help\s+\/?/i, 'p help ');
  const other = rewritten(OTHER_LINES, typed);
  if (other) return other;
  const [, root = '', tail] = /^(p|perm|feperm|fep|area|zone)\s+(\S.*)$/is.exec(typed) ?? [];
  if (!tail) return line;
  const meant = /^(area|zone)$/i.test(root)
    ? areaTail(root, tail, resolver, world)
    : permTail(root, tail, resolver);
  return meant === tail ? line : `${root} ${meant}`;
}
