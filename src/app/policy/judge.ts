import { explanation, reachExplanation } from '../../commands/explanation';
import { matchLine, verdictSpan } from '../../commands/phrases';
import { info, type Line } from '../../commands/reply';
import { muteOf } from '../../permissions/commands/command-rules';
import { nearest } from '../../permissions/nodes/nearest';
import { isInternal, KEYS, nodeKey, nodeProblem } from '../../permissions/nodes/nodes';
import type { Registry } from '../../permissions/nodes/registry';
import type { PermissionCalculator } from '../../permissions/resolving/permission-calculator';
import type { Place } from '../../permissions/zones/geometry';
import { barrierToNode } from '../../permissions/zones/reach-survey';
import type { GameVersion } from '../../protocol/versions/game-version';
import { decideCommand, ownCommands } from '../questions';
import type { Workspace } from '../workspace';
import { needsOf } from './actions';
import { actorOf, placeOf } from './scene';
import { type Claim, type Statement, StatementError } from './statement';

export interface Outcome {
  readonly passed: boolean;
  /** Why the answer is what it is. */
  readonly reasons: readonly Line[];
}

/** A node of ours that nothing registers is a slip, and would get its family's answer. */
function checkNode(registry: Registry, node: string): void {
  const problem = nodeProblem(node);
  if (problem) throw new StatementError(`"${node.slice(0, 80)}" is not a node: ${problem}`);
  const key = nodeKey(node);
  const isKnown = isInternal(key)
    ? registry.get(key) !== undefined || Object.values<string>(KEYS).includes(key)
    : registry.knows(node) || !(key.startsWith('fe.') || registry.namespaceOf(key));
  if (isKnown) return;
  const guess = nearest(node, registry.spellings(node.endsWith('*')), 4);
  throw new StatementError(`${node} is not a known node.${guess ? ` Did you mean ${guess}?` : ''}`);
}

function judgeClaim(
  workspace: Workspace,
  version: GameVersion,
  calculator: PermissionCalculator,
  who: string,
  claim: Claim,
  place: Partial<Place>,
): Outcome {
  const { services, resolver } = workspace;
  const outcome = (isSo: boolean, reasons: readonly Line[]): Outcome => ({
    passed: isSo === claim.holds,
    reasons,
  });
  const explain = (node: string): Line[] => explanation(services, calculator, who, node);
  if (claim.kind === 'node') {
    const { node, value } = claim;
    checkNode(resolver.registry, node);
    if (value === undefined && !resolver.registry.get(nodeKey(node))?.property)
      return outcome(calculator.has(node), explain(node));
    const match = calculator.property(node);
    const reason = match
      ? info`Decided by ${matchLine(services, match)}`
      : info`${node} is not set for ${who}.`;
    const text = match?.rule.value;
    return outcome(value === undefined ? text !== undefined && text !== 'false' : text === value, [reason]);
  }
  if (claim.verb === 'run') {
    const commands = ownCommands(workspace);
    const line = commands.names.withoutSlash(claim.thing);
    if (commands.names.owns(line) && !commands.judge(calculator, line))
      throw new StatementError(`${claim.thing} is not a whole command`);
    const { allowed, cause, node } = decideCommand(workspace, calculator, claim.thing);
    return outcome(allowed, [
      info`${claim.thing} is ${verdictSpan(allowed)} for ${who}.`,
      cause
        ? info`Decided by ${matchLine(services, cause)}`
        : info`No rule matches ${node}, so the operator level decides.`,
    ]);
  }
  const mute = claim.verb === 'chat' && muteOf(calculator);
  if (mute) return outcome(false, [info`Muted by ${matchLine(services, mute)}`]);
  // "Build" is about every block, so one exception makes "cannot build" untrue.
  const needs = needsOf(claim.verb, claim.thing, version);
  if (claim.verb === 'build' && !claim.holds) {
    const nodes = needs.flatMap(([node]) => [node, ...calculator.keysUnder(node.slice(0, -1))]);
    const open = nodes.find((node) => calculator.has(node));
    return outcome(open !== undefined, open === undefined ? [] : explain(open));
  }
  const unmet = needs.find(([node, allowed]) => calculator.has(node) !== allowed);
  const reasons = explain((unmet ?? needs[0])?.[0] ?? '');
  if (unmet) return outcome(false, reasons);
  const barrier = needs.map(([node]) => barrierToNode(resolver, calculator, node, place)).find(Boolean);
  return outcome(!barrier, barrier ? reachExplanation(services, barrier, who) : reasons);
}

/** Throws a StatementError if the statement names something that does not exist. */
export function judge(workspace: Workspace, version: GameVersion, statement: Statement): Outcome {
  const actor = actorOf(workspace, statement);
  const place = placeOf(workspace, statement);
  const who = 'player' in statement.who ? statement.who.player : `a member of ${actor.groups?.join(' and ')}`;
  const { passed, reasons } = judgeClaim(
    workspace,
    version,
    workspace.resolver.at(actor, place),
    who,
    statement.claim,
    place,
  );
  const { x, y = 0, z = 0, world = '' } = place;
  return {
    passed,
    reasons: x === undefined ? reasons : [...reasons, info`Checked at ${x} ${y} ${z} in ${world}.`],
  };
}
