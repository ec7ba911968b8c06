import { isMap, isScalar, isSeq } from 'yaml';
import type { Line } from '../../commands/reply';
import type { GameVersion } from '../../protocol/versions/game-version';
import { YamlFile } from '../../storage/formats/yaml';
import { type Problem, Report } from '../../storage/problems';
import type { Workspace } from '../workspace';
import { judge } from './judge';
import { parseStatement, StatementError } from './statement';

interface Sentence {
  readonly text: string;
  readonly line: number;
}

export interface FileResult {
  readonly passed: number;
  readonly failures: readonly (Sentence & { readonly reasons: readonly Line[] })[];
  /** What could not be checked. */
  readonly problems: readonly Problem[];
}

/** A file is a list of sentences, or headings over such lists, to any depth. */
function* sentencesIn(yaml: YamlFile, node: unknown): Iterable<Sentence> {
  const line = yaml.lineOf(node);
  if (isSeq(node)) {
    for (const item of node.items) {
      if (isScalar(item)) yield { text: yaml.textOf(item) ?? '', line: yaml.lineOf(item) };
      else yield* sentencesIn(yaml, item);
    }
  } else if (isMap(node)) {
    for (const { value } of node.items) yield* sentencesIn(yaml, value);
  } else {
    yaml.report.error(
      line,
      'expected a list of statements, each after "- "; put one that holds ": " in quotes',
    );
  }
}

export function runPolicyFile(
  workspace: Workspace,
  version: GameVersion,
  file: string,
  text: string,
): FileResult {
  const report = new Report(file);
  const yaml = new YamlFile(text, report);
  const sentences = yaml.root === null ? [] : [...sentencesIn(yaml, yaml.root)];
  if (sentences.length === 0 && !report.failed) report.error(1, 'the file has no statements');
  const outcomes = sentences.flatMap((sentence) => {
    try {
      return { ...sentence, ...judge(workspace, version, parseStatement(sentence.text)) };
    } catch (error) {
      if (!(error instanceof StatementError)) throw error;
      report.error(sentence.line, error.message);
      return [];
    }
  });
  const failures = outcomes.filter(({ passed }) => !passed);
  return { passed: outcomes.length - failures.length, failures, problems: report.problems };
}
