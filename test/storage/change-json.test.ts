import fc from 'fast-check';
import { runAtOnce } from '../../src/permissions/steps';
import { parseJson } from '../../src/storage/change-json';

const MARKS = ['"changes":[{"op":', ',{"op":', '],"inverses":[', '\\', '"', ']}'];
const text = fc
  .array(fc.constantFrom(...MARKS, 'a'.repeat(5000)), { maxLength: 6 })
  .map((parts) => parts.join(''));
const change = fc.oneof(
  { weight: 9, arbitrary: text.map((node) => ({ op: 'rule', node, points: [{ x: 1 }, { x: 2 }] })) },
  text.map((node) => ({ node, op: 'rule' })),
);
const changes = fc.array(change, { maxLength: 40, size: 'max' });
const entry = fc.record(
  { by: text, changes, inverses: changes, later: fc.record({ changes }), more: changes },
  { requiredKeys: ['by'] },
);

test('gives what JSON.parse does, whatever the texts hold and however the lists lie', () => {
  let inPieces = 0;
  const property = fc.property(entry, fc.boolean(), ({ later, more, ...usual }, isUsual) => {
    const json = JSON.stringify(isUsual ? usual : { later, ...usual, more });
    expect(JSON.stringify(runAtOnce(parseJson(json)))).toBe(json);
    expect(() => runAtOnce(parseJson(json.slice(0, -2)))).toThrow(SyntaxError);
    if ([...parseJson(json)].length > 2) inPieces++;
  });
  fc.assert(property, { seed: 16, numRuns: 150 });
  expect(inPieces).toBeGreaterThan(30);
});
