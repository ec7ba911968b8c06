import fc from 'fast-check';
import { parseDocument } from 'yaml';
import { readPlainYaml } from '../../src/storage/formats/plain-yaml';
import { defaultSettingsText } from '../../src/storage/settings';
import { SEED } from '../support/generated-server';

const made = (pieces, maxLength) => fc.string({ unit: fc.constantFrom(...pieces), maxLength });

test('whatever is read without the YAML library is read as the library would', () => {
  const value = made(['a', 'a', '1', '.', '/', ' ', ' ', ':', '-', '#', '[]', '"', '*', '\t'], 5);
  const pair = fc
    .tuple(fc.constantFrom('a: ', 'b-c: ', 'a:', ' a: ', '#', ''), value)
    .map((parts) => parts.join(''));
  let plain = 0;
  const property = fc.property(fc.array(pair, { minLength: 1, maxLength: 3 }), (lines) => {
    const text = lines.join('\n');
    const pairs = readPlainYaml(text);
    if (!pairs) return;
    plain += pairs.length;
    const { errors, contents } = parseDocument(text, { schema: 'failsafe', uniqueKeys: false });
    expect(errors).toEqual([]);
    expect(pairs).toEqual(
      (contents?.items ?? []).map(({ key, value }) => ({
        ...{ key: key.value, text: value?.items?.length === 0 ? undefined : (value?.toJSON() ?? '') },
        line: text.slice(0, key.range[0]).split('\n').length,
      })),
    );
  });
  fc.assert(property, { seed: SEED, numRuns: 10_000 });
  expect(plain).toBeGreaterThan(500);
});

test('the settings that the first start writes are plain', () => {
  expect(readPlainYaml(defaultSettingsText())).toContainEqual(expect.objectContaining({ key: 'port' }));
});
