import type { Command } from '../../../grammar/command';
import type { Actor } from '../../permissions/actor';
import { BUILDING, verdictsIn } from '../../permissions/protection';
import { KNOCKBACK } from '../../permissions/search-keys';
import { subjectName } from '../../permissions/subjects';
import type { Context } from '../context';
import { findTrustee } from '../handlers/protect';
import { findArea } from '../lookup';
import { CommandError } from '../reply';
import { Holdings } from './holdings';
import { rankOf, rankToBeat } from './ranks';

/**
 * The groups behind protection outrank every delegate, so the three commands that keep them are judged by what
 * they mean, before they run. Throws if one is beyond the delegate. False for any other command.
 */
export function judgeProtecting(command: Command, context: Context, actor: Actor): boolean {
  if (command.kind !== 'protect' && command.kind !== 'unprotectArea' && command.kind !== 'trust')
    return false;
  const { resolver, host } = context;
  const zone = findArea(context, command.area);
  const trustee = command.kind === 'trust' ? findTrustee(context, command) : undefined;
  if (trustee && rankToBeat(host, trustee, zone) >= rankOf(resolver, actor, zone))
    throw new CommandError(`You may not do that: ${subjectName(trustee)} does not rank below you.`);

  const holdings = new Holdings(resolver, actor);
  // What trust gives has to be the delegate's own. Ending the protection gives all that it denies.
  const standpoint = resolver.in(
    { ...actor, gameMode: undefined, lasting: true },
    context.model.zonesAround(zone),
  );
  const given = trustee && verdictsIn(zone, 'players');
  const isGiven = (node: string): boolean => {
    const key = resolver.registry.searchKeys(node).find((each) => given?.has(each));
    return key !== undefined && node !== KNOCKBACK && given?.get(key) === true;
  };
  const nodes = [...BUILDING, ...standpoint.keysUnder('fe.protection.').filter(isGiven)];
  const lack =
    nodes.find((node) => !standpoint.has(node)) ??
    (command.kind === 'unprotectArea'
      ? [...verdictsIn(zone, 'everyone').keys()].find(
          (node) => !/override/.test(node) && holdings.lacking(node, zone),
        )
      : undefined);
  if (lack)
    throw new CommandError(`You may not do that: you do not have ${lack} for good in ${zone.area.name}.`);
  return true;
}
