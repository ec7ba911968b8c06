import type { PermissionCalculator } from '../../permissions/resolving/permission-calculator';
import type { Flag } from '../../permissions/zones/flags';
import type { FlagValues } from './flag-values';

/** Something that a player does: how WorldGuard decides it, and the nodes that decide it here. */
export interface Action {
  /** As the report says it, after "may". */
  readonly name: string;
  /** They all get one answer, so the first stands for the rest. */
  readonly nodes: readonly string[];
  /** These have to be allowed as well, and need not be denied. */
  readonly also?: readonly string[];
  /** The flag of a protected area that is open if all of its actions are allowed. */
  readonly opens?: Flag;
  /** WorldGuard's flags that bear on it. */
  readonly flags: readonly string[];
  /** Where none of them is set, it goes by whether the player may build. */
  readonly isBuilding?: boolean;
  /** WorldGuard holds operators to it. */
  readonly hasNoBypass?: boolean;
  /** It is a rule of `_ALL_` where that will do, or always, since no player does it. */
  readonly forEveryone?: 'if-possible' | 'always';
  /** An allow would give more than it takes to lift a deny. */
  readonly isUngrantable?: boolean;
  wasAllowed(values: FlagValues): boolean;
  /** For what the nodes' own answers do not decide. */
  isAllowed?(calculator: PermissionCalculator): boolean;
}
