import type { Vec3 } from 'vec3';
import type { Hand } from '../view/inventory';
import type { Stack } from './item-stack';

/** What a client asks for, in the same form on every version. */
export type Action =
  | { kind: 'chat'; message: string }
  | { kind: 'command'; line: string }
  | { kind: 'complete'; id: number; text: string; isCommand: boolean }
  /** A key or a menu that does what some commands would. */
  | { kind: 'shortcut'; commands: readonly string[] }
  /** Saving a command block, a structure block or the like. */
  | { kind: 'configure'; at?: Vec3; entityId?: number; command?: string }
  | { kind: 'edit-sign'; at: Vec3 }
  | { kind: 'write-book' }
  | { kind: 'click-entity'; id: number; attack: boolean; hand: Hand; sneaking?: boolean }
  | { kind: 'thrust' }
  /** Letting go of the use button, which fires a bow. */
  | { kind: 'release' }
  | { kind: 'use-window'; button?: number }
  | { kind: 'dig'; stage: 'start' | 'finish'; at: Vec3; face: Vec3; sequence?: number }
  /** `height` is how far up the cell the click lands. */
  | { kind: 'click-block'; at: Vec3; face: Vec3; height: number; hand: Hand; sequence?: number }
  | { kind: 'use-item'; hand: Hand; sequence?: number; yaw?: number; pitch?: number }
  | { kind: 'move'; to?: Vec3; yaw?: number; pitch?: number; vehicle?: boolean }
  | { kind: 'confirm-teleport'; id: number }
  | { kind: 'sneak'; sneaking: boolean }
  | { kind: 'select-slot'; index: number }
  | { kind: 'drop'; wholeStack: boolean }
  | { kind: 'swap-hands' }
  | { kind: 'click-slot'; window: number; slot: number }
  | { kind: 'close-window' }
  | { kind: 'pick-item' }
  | { kind: 'conjure'; slot: number; stack: Stack };

export type ActionOf<Kind extends Action['kind']> = Extract<Action, { kind: Kind }>;

export type WorldAction = ActionOf<'dig' | 'click-block' | 'use-item'>;
