import { explanation, reachExplanation } from '../commands/explanation';
import { identityOf } from '../permissions/subjects/subjects';
import { barrierToNode } from '../permissions/zones/reach-survey';
import { checkFolder } from '../app/server-dir';
import { checkBatch } from './check-batch';
import { UsageError } from '../app/usage-error';
import { EXIT } from './exit';
import { answer, readQuestion, calculatorFor, placeOf, type Question } from '../app/questions';
import { printLine } from './terminal';
import { openExistingWorkspace, type Workspace } from '../app/workspace';

export interface CheckOptions {
  readonly dir: string;
  readonly world?: string;
  readonly at?: string;
  readonly op?: boolean;
  readonly json?: boolean;
  readonly batch?: boolean;
}

function parsePoint(text: string | undefined): number[] | undefined {
  const point = text?.split(',').map((part) => (part.trim() ? Number(part) : NaN));
  if (point && (point.length !== 3 || !point.every(Number.isFinite)))
    throw new UsageError(`--at takes X,Y,Z, not "${text}".`);
  return point;
}

export async function check(
  player: string | undefined,
  node: string | undefined,
  options: CheckOptions,
): Promise<number> {
  if (options.batch ? player !== undefined : node === undefined)
    throw new UsageError('Give PLAYER and NODE, or --batch alone.');
  checkFolder(options.dir);
  const question = options.batch
    ? undefined
    : readQuestion({ player, node, op: options.op, world: options.world, at: parsePoint(options.at) });
  const workspace = await openExistingWorkspace(options.dir);
  try {
    return await (question ? checkOne(workspace, question, options.json) : checkBatch(workspace));
  } finally {
    await workspace.store.close();
  }
}

async function checkOne(workspace: Workspace, question: Question, asJson = false): Promise<number> {
  await workspace.store.onDemand?.hold([identityOf(question.player)]);
  const isProperty = workspace.resolver.registry.get(question.about.toLowerCase())?.property;
  const result = answer(workspace, isProperty ? { ...question, topic: 'property' } : question);
  if (asJson) {
    console.log(JSON.stringify(result));
  } else {
    const { services, resolver } = workspace;
    const calculator = calculatorFor(workspace, question);
    const barrier = result.allowed && barrierToNode(resolver, calculator, question.about, placeOf(question));
    const lines = [
      ...explanation(services, calculator, question.player, question.about),
      ...(barrier ? reachExplanation(services, barrier, question.player) : []),
    ];
    for (const line of lines) printLine(process.stdout, line);
  }
  return result.allowed === false ? EXIT.refused : EXIT.done;
}
