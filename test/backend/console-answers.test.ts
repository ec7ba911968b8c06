import { readFileSync } from 'node:fs';
import { ConsoleAnswers } from '../../src/backend/console-answers';

const DATA = 'node_modules/minecraft-data/minecraft-data/data';
const json = (path) => JSON.parse(readFileSync(`${DATA}/${path}`, 'utf8'));
const folders = Object.values(json('dataPaths.json').pc).flatMap(({ language }) => language ?? []);
const VERSIONS = [...new Set(folders)].filter((folder) => /^pc\/(1\.(1[2-9]|2\d)|2\d\.)[\d.]*$/.test(folder));

/** For each order, the keys of what the game prints when it is done, and when there is nothing to do. */
const KEYS = {
  teleport: [/^commands\.(tp|teleport)\.success\.(coordinates|location\.single)$/, /^$/],
  'game-mode': [/^commands\.gamemode\.success\./, /^$/],
  damage: [
    /^commands\.(damage\.success|effect\.success|effect\.give\.success\.single)$/,
    /^commands\.(damage\.invulnerable|effect\.give\.failed)$/,
  ],
  effect: [/^commands\.effect\.(success|give\.success\.single)$/, /^commands\.effect\.give\.failed$/],
  'remove-item': [
    /^commands\.clear\.success(\.single)?$/,
    /^(commands\.clear\.failure|clear\.failed\.single)$/,
  ],
  disarm: [
    /^commands\.(kill\.success(ful|\.single)|data\.entity\.modified|entitydata\.success)$/,
    /^(argument\.entity\.notfound\.entity|commands\.(data\.merge|entitydata)\.failed)$/,
  ],
  rearm: [
    /^commands\.(data\.entity\.modified|entitydata\.success)$/,
    /^commands\.(generic\.(entity|selector)\.notFound|entitydata\.failed)$/,
  ],
  'remove-all': [/^commands\.kill\.success/, /^commands\.generic\.(entity|selector)\.notFound$/],
  'remove-entity': [
    /^commands\.kill\.success(ful|\.single)$/,
    /^(argument\.entity\.notfound\.entity|commands\.generic\.entity\.(notFound|invalidUuid))$/,
  ],
};
const ERRORS =
  /^(command\.(failed|unknown\.\w+)|commands\.generic\.(notFound|usage|exception|permission|player\.notFound|num\.\w+)|argument\.(entity\.notfound\.player|dimension\.invalid|item\.id\.invalid|resource\.not_found)|commands\.(teleport\.invalidPosition|execute\.failed|effect\.notFound|(setblock|fill|summon|op)\.failed)|effect\.effectNotFound)$/;

test('there are texts from 1.12 to 26.1', () => {
  expect(VERSIONS).toEqual(expect.arrayContaining(['pc/1.12', 'pc/1.16.4', 'pc/1.21.4', 'pc/26.1']));
});

describe.each(VERSIONS)("the game's own texts in %s", (folder) => {
  const language = json(`${folder}/language.json`);
  const answers = new ConsoleAnswers(language, folder === 'pc/1.12');
  const allKeys = Object.keys(language);
  const texts = (keys) =>
    allKeys.filter((key) => keys.test(key)).map((key) => language[key].replace(/%(\d\$)?s/g, '3'));
  const judgedOtherwise = (order, keys, outcome) =>
    texts(keys).filter((text) => answers.outcome(order, text) !== outcome);

  test('tell an order that was done from one with nothing to do, and from one that failed', () => {
    expect(texts(ERRORS).length).toBeGreaterThan(7);
    for (const [kind, [done, idle]] of Object.entries(KEYS)) {
      expect([kind, texts(done).length > 0]).toEqual([kind, true]);
      expect(judgedOtherwise({ kind }, done, 'done')).toEqual([]);
      expect(judgedOtherwise({ kind }, idle, 'idle')).toEqual([]);
      expect(judgedOtherwise({ kind }, ERRORS, 'failed')).toEqual([]);
    }
  });

  test('tell whether any command worked', () => {
    const order = { kind: 'run-as', line: 'time set 0' };
    expect(judgedOtherwise(order, ERRORS, 'failed')).toEqual([]);
    expect(
      judgedOtherwise(
        order,
        /^commands\.(?!.*(fail|error)).*\.(success|set|query)\b(?!.*(unch|usage|tag|[Ee]rror|invalid|already))/,
        'done',
      ),
    ).toEqual([]);
  });
});

test.each([
  [false, { kind: 'teleport' }, 'failed'],
  [false, { kind: 'game-mode' }, 'idle'],
  [false, { kind: 'run-as', line: 'give Nobody stone' }, 'failed'],
  [false, { kind: 'run-as', line: 'execute run say hi', nestedAt: [12] }, 'done'],
  [false, { kind: 'run-as', line: 'execute run kill X', nestedAt: [12] }, 'failed'],
  [true, { kind: 'teleport' }, 'done'],
])('with legacy %s, no answer to %j means %s', (isLegacy, order, outcome) => {
  expect(new ConsoleAnswers({}, isLegacy).outcome(order, '')).toBe(outcome);
});
