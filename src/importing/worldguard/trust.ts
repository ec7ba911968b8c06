import type { Action } from './action';
import type { Person } from './people';
import type { Scene } from './scene';

/** Less than the loss of one action to one member. */
const [COST_TO_OPERATORS, COST_OF_DENIES] = [1e-3, 1e-6];

/**
 * An area has two audiences, and each gets only what all in it may do. This gives the keys of those to trust so that
 * the least is lost: the region's own members, unless others do better. `scene` is the place without the area, and
 * `replaced` has the actions on which the area will hide its answers.
 */
export function chooseTrusted(
  scene: Scene,
  members: ReadonlySet<string>,
  replaced: ReadonlySet<Action>,
): ReadonlySet<string> {
  const { people, actions } = scene;
  const costOf = (trusted: ReadonlySet<string>): number => {
    const inside = people.filter(({ held }) => held.some((key) => trusted.has(key)));
    let cost = 0;
    for (const audience of [inside, people.filter((person) => !inside.includes(person))]) {
      for (const action of actions) {
        const allowed = audience.filter((person) => scene.wanted(person, action)).length;
        if (allowed === audience.length || (!replaced.has(action) && scene.isRight(audience, action)))
          continue;
        cost += allowed;
        if (audience === inside)
          cost += action.isAllowed ? COST_TO_OPERATORS : replaced.has(action) ? COST_OF_DENIES : 0;
      }
    }
    return cost;
  };
  let [best, least] = [members, costOf(members)];
  if (least === 0) return best;
  const asGoodAs = (other: Person): Person[] =>
    people.filter((person) =>
      actions.every((action) => scene.wanted(person, action) || !scene.wanted(other, action)),
    );
  for (const some of [[], ...people.filter(({ keys }) => keys.length > 0).map(asGoodAs)]) {
    const trusted = new Set(some.flatMap(({ keys }) => keys));
    const cost = costOf(trusted);
    if (cost < least) [best, least] = [trusted, cost];
  }
  return best;
}
