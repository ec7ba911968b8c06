import fc from 'fast-check';
import { Draft } from '../../src/permissions/changes/draft';
import { Model } from '../../src/permissions/model';
import { rulesOf } from '../support/generated-commands';

const AREA = { name: 'a', shape: 'BOX', priority: 0, low: { x: 0, y: 0, z: 0 }, high: { x: 9, y: 9, z: 9 } };
const areaIn = (draft) =>
  draft.model.areasNamed('a')[0] ?? draft.addArea({ ...AREA, worldId: draft.worldZone('0').id });

const EDITS = {
  rule: (draft, { who, node, value }) => draft.setRule(draft.model.server, who, node, value),
  areaRule: (draft, { who, node, value }) => draft.setRule(areaIn(draft), who, node, value),
  removeArea: (draft) => draft.removeArea(areaIn(draft)),
  removeSubject(draft, { who }) {
    const subject = draft.model.subjects.exact(who);
    if (subject) draft.removeSubject(subject);
  },
};

const edits = fc.array(
  fc.record({
    kind: fc.constantFrom('rule', 'areaRule', ...Object.keys(EDITS)),
    who: fc.constantFrom(
      { kind: 'group', name: 'vip' },
      { kind: 'player', name: 'Ann' },
      { kind: 'player', name: 'Ann', uuid: '00000000-0000-4000-8000-000000000001' },
    ),
    node: fc.constantFrom('shop.buy', 'Shop.Buy', 'shop.+'),
    value: fc.constantFrom('true', 'false', null),
    pausesAfter: fc.boolean(),
  }),
  { maxLength: 20, size: 'max' },
);

test('a draft that is taken back and made again leaves the rules as one that never paused', () => {
  const property = fc.property(edits, edits, (earlier, later) => {
    const [model, plain] = [new Model(), new Model()];
    for (const each of [model, plain]) for (const edit of earlier) EDITS[edit.kind](new Draft(each), edit);
    const before = rulesOf(plain);
    const draft = new Draft(model);
    for (const edit of later) {
      for (const each of [draft, new Draft(plain)]) EDITS[edit.kind](each, edit);
      if (edit.pausesAfter) {
        draft.takeBack();
        expect(rulesOf(model)).toEqual(before);
        draft.makeAgain();
      }
      expect(rulesOf(model)).toEqual(rulesOf(plain));
    }
    const saved = new Draft(model);
    saved.adopt(draft);
    saved.takeBack();
    expect(rulesOf(model)).toEqual(before);
  });
  fc.assert(property, { seed: 16, numRuns: 300 });
});
