import { type Line, plainText } from '../commands/reply';
import type { Change } from '../permissions/changes/changes';
import { nodeKey } from '../permissions/nodes/nodes';
import type { Registry } from '../permissions/nodes/registry';
import type { Steps } from '../permissions/steps';
import { effectsOf } from './effects';
import type { Review } from './messages';
import type { Opener } from './opener';
import { grantNamed } from './probes';
import type { Stage } from './stage';

/** By its first words that are not a value, since values are white. */
function isWarning(line: Line): boolean {
  return line.find(({ color }) => color !== 'white')?.color === 'yellow';
}

/** The places of the steps that set a node that nothing registers. A command may store another node than was typed. */
function unknownIn({ steps }: Stage, changes: readonly Change[], registry: Registry): number[] {
  const written = new Set(
    changes.flatMap((change) =>
      change.op === 'rule' && change.value !== null
        ? nodeKey(grantNamed(change.node)?.name ?? change.node)
        : [],
    ),
  );
  return steps.flatMap(({ node }, index) =>
    node && written.has(nodeKey(node)) && !registry.knows(node) ? index : [],
  );
}

/** What would come of the staged edits, or of undoing one entry of the history. */
export function review(
  { opener, stage }: { opener: Opener; stage: Stage },
  undo: number | undefined,
  withEffects: boolean,
): Steps<Review> {
  const { services } = opener.commands;
  const commands = undo === undefined ? stage.lines : [`p undo ${undo}`];
  const { reply, changes } = stage.rehearsals.of(commands);
  const conflicts = undo === undefined ? stage.conflicts(changes) : [];
  const unknown = undo === undefined ? unknownIn(stage, changes, services.resolver.registry) : [];
  const warnings = reply.ok ? reply.lines.filter(isWarning).map(plainText) : [];
  return (function* () {
    return {
      commands,
      unknown,
      ...(withEffects
        ? yield* effectsOf(services, changes, opener.sights().includes('players'))
        : { effects: [], partial: true }),
      warnings,
      problems: reply.ok ? conflicts : reply.lines.map(plainText),
    };
  })();
}
