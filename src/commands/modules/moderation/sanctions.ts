import type { CommandOf } from '../../../../grammar/command';
import { roleMuteOf } from '../../../permissions/commands/command-rules';
import type { Model } from '../../../permissions/model';
import { KEYS } from '../../../permissions/nodes/nodes';
import {
  FOREVER,
  type Sanction,
  sanctionIn,
  type SanctionKind,
} from '../../../permissions/subjects/sanctions';
import { subjectName } from '../../../permissions/subjects/subjects';
import { formatEnd } from '../../../permissions/subjects/temporary';
import type { PlayerIdentity, PlayerRef } from '../../../permissions/types';
import type { Context } from '../../context';
import { actorFor, findPlayer } from '../../lookup';
import { CommandError, done, info, type Line, link, type Reply, reply, suggestion } from '../../reply';
import { MAX_REASON_LENGTH, termsOf } from '../../sanction-terms';
import { endAfter } from '../../time';
import { requireEverywhere, requireOutranked } from './reach';

export const SANCTIONS = {
  mute: { state: 'muted', command: 'mute', node: 'fe.chat.mute' },
  ban: { state: 'banned', command: 'tempban', node: 'fe.commands.tempban' },
} as const;

export function sanctionOn(model: Model, player: PlayerIdentity, kind: SanctionKind): Sanction | undefined {
  return sanctionIn(model.subjects.player(player)?.rules.get(model.server), kind);
}

export function liftOffer(kind: SanctionKind, name: string): Line {
  return info`To lift it: ${suggestion(`/un${SANCTIONS[kind].command} ${name}`)}`;
}

/** A first word that starts with a digit is a time, so that a slip in it does not mute for good. */
function readTerms(kind: SanctionKind, terms: CommandOf<'mute'>['terms']): Omit<Sanction, 'rule'> {
  const text = `${terms?.time ?? ''} ${terms?.reason ?? ''}`.trim().replace(/^for\s+(?=\d)/i, '');
  const [first = ''] = text.split(/\s/, 1);
  const isTimed = kind === 'ban' || /^[-+.]?\d/.test(first);
  const reason = isTimed || first.toLowerCase() === FOREVER ? text.slice(first.length).trim() : text;
  if (reason.length > MAX_REASON_LENGTH)
    throw new CommandError(`A reason has at most ${MAX_REASON_LENGTH} characters.`);
  return { ends: isTimed ? endAfter(first) : Infinity, reason };
}

function write(
  { draft, model }: Context,
  target: PlayerRef,
  kind: SanctionKind,
  end: string | null,
  reason?: string,
): void {
  draft.setRule(model.server, target, KEYS[kind], end);
  draft.setRule(model.server, target, KEYS[`${kind}Reason`], reason || null);
}

export function impose(
  kind: SanctionKind,
  { player, terms }: CommandOf<'mute' | 'tempban'>,
  context: Context,
): Reply {
  const { state, command, node } = SANCTIONS[kind];
  requireEverywhere(context, `${command} ${player} ${terms?.time ?? ''}`, node);
  const target = findPlayer(context, player);
  const name = subjectName(target);
  if (!target.uuid)
    throw new CommandError(
      `No player called ${name} has joined, and a ${kind} goes by UUID. Check the spelling, or give the UUID.`,
    );
  requireOutranked(context, target);
  const sanction = readTerms(kind, terms);
  const earlier = sanctionOn(context.model, target, kind);
  write(
    context,
    target,
    kind,
    sanction.ends === Infinity ? FOREVER : formatEnd(sanction.ends),
    sanction.reason,
  );
  return reply(
    done`${name} is ${state} ${termsOf(sanction)}`,
    earlier && info`That replaces a ${kind} ${termsOf(earlier)}`,
    liftOffer(kind, name),
  );
}

/** What keeps a player from speaking, or from joining, that is not ours to lift. */
function remainder({ services, resolver }: Context, kind: SanctionKind, target: PlayerRef): Line | false {
  const name = subjectName(target);
  if (kind === 'ban') return info`A ban on the server's own list takes ${suggestion(`/pardon ${name}`)}`;
  const calculator = resolver.at(actorFor(services, target));
  const explain = `/p explain ${name} fe.chat.chat`;
  const isSilent = roleMuteOf(calculator) !== undefined || !calculator.has('fe.chat.chat');
  return isSilent && info`A role or a rule keeps them from chatting: ${link(explain, explain)}`;
}

export function lift(kind: SanctionKind, player: string, context: Context): Reply {
  const { state, command, node } = SANCTIONS[kind];
  requireEverywhere(context, `un${command} ${player}`, node);
  const target = findPlayer(context, player);
  const name = subjectName(target);
  requireOutranked(context, target);
  const other = remainder(context, kind, target);
  const seen = info`See ${link(`/seen ${name}`, `/seen ${name}`)}`;
  if (!sanctionOn(context.model, target, kind))
    throw new CommandError(`${name} is not ${state} by /${command}.`, [other || seen]);
  write(context, target, kind, null);
  return reply(done`Lifted the ${kind} of ${name}.`, (kind === 'mute' && other) || seen);
}
