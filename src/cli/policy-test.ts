import { failure, info } from '../commands/reply';
import { readText } from '../storage/formats/text';
import { formatProblem } from '../storage/problems';
import { ServerFolder } from '../storage/server-folder';
import { UsageError } from '../app/usage-error';
import { EXIT } from './exit';
import { versionOf } from '../app/folder-version';
import { registryFor } from '../app/game-registry';
import { runPolicyFile } from '../app/policy/run-file';
import { printable, printLine } from './terminal';
import { checkFolder } from '../app/server-dir';
import { openExistingWorkspace } from '../app/workspace';

export async function policyTest(files: readonly string[], { dir }: { dir: string }): Promise<number> {
  checkFolder(dir);
  const texts = files.map((file) => {
    const text = readText(file, file);
    if (text === undefined) throw new UsageError(`The file ${file} does not exist.`);
    return { file, text };
  });
  const version = versionOf(new ServerFolder(dir));
  const workspace = await openExistingWorkspace(dir, registryFor(version));
  const total = { passed: 0, failed: 0, unchecked: 0 };
  try {
    for (const { file, text } of texts) {
      const run = (): ReturnType<typeof runPolicyFile> => runPolicyFile(workspace, version, file, text);
      const { passed, failures, problems } = await (workspace.store.onDemand?.withEveryone(run) ?? run());
      for (const { line, text: sentence, reasons } of failures) {
        printLine(process.stdout, failure`${file}:${line}: failed: ${sentence}`);
        for (const reason of reasons) printLine(process.stdout, info`  ${reason}`);
      }
      for (const problem of problems) console.error(printable(formatProblem(problem)));
      total.passed += passed;
      total.failed += failures.length;
      total.unchecked += problems.length;
    }
  } finally {
    await workspace.store.close();
  }
  const unchecked = total.unchecked > 0 ? `, ${total.unchecked} could not be checked` : '';
  console.log(`${total.passed} passed, ${total.failed} failed${unchecked}.`);
  return total.unchecked > 0 ? EXIT.unusable : total.failed > 0 ? EXIT.refused : EXIT.done;
}
