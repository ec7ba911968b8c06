import { answer, readQuestion } from '../app/questions';
import { UsageError } from '../app/usage-error';
import type { Workspace } from '../app/workspace';
import { identityOf } from '../permissions/subjects/subjects';
import { EXIT } from './exit';
import { inputLines } from './input-lines';
import { LineBuffer } from './terminal';

/** A bad line gets an error in its place, so that the answers stay in step with the questions. */
export async function checkBatch(workspace: Workspace): Promise<number> {
  let status: number = EXIT.done;
  let lineNumber = 0;
  const output = new LineBuffer();
  // Questions that arrive together cost one look at a database for each player. A later one sees later edits.
  const held = new Map<string, (() => void) | undefined>();
  let hasNewInput = false;
  async function* input(): AsyncIterable<Buffer> {
    for await (const bytes of process.stdin) {
      hasNewInput = true;
      yield bytes;
    }
  }
  for await (const line of inputLines(input())) {
    if (hasNewInput) {
      for (const release of held.values()) release?.();
      held.clear();
      hasNewInput = false;
    }
    lineNumber++;
    if (!line.trim()) continue;
    try {
      const question = readQuestion(JSON.parse(line.trim()));
      if (!held.has(question.player))
        held.set(question.player, await workspace.store.onDemand?.hold([identityOf(question.player)]));
      output.add(JSON.stringify(answer(workspace, question)));
    } catch (error) {
      output.flush();
      if (!(error instanceof UsageError || error instanceof SyntaxError)) throw error;
      console.log(JSON.stringify({ error: error.message }));
      console.error(`stdin:${lineNumber}: ${error.message}`);
      status = EXIT.unusable;
    }
  }
  output.flush();
  return status;
}
