import type { Vec3 } from 'vec3';
import type { ActionOf } from '../packets/actions';
import type { ClientView } from '../view/client-view';
import type { DeclaredCommands } from '../packets/command-tree';
import type { Fields } from '../versions/game-version';
import type { Hand } from '../view/inventory';
import { sparkAt } from '../packets/particles';
import { encodeText, type Text } from '../packets/text';

export interface Matches {
  readonly id: number;
  /** The part of the line that a match replaces. */
  readonly start: number;
  readonly length: number;
  readonly matches: readonly { readonly text: string; readonly tooltip?: Text }[];
}

/** A server counts its teleports up from 0, so this one is ours. */
export const PULL_BACK_ID = -1;

export const OP_LEVEL_0_STATUS = 24;

const NIL_UUID = '00000000-0000-0000-0000-000000000000';

/** The packets that the gateway itself sends to a client. */
export class ClientOutput {
  constructor(
    private readonly view: ClientView,
    private readonly sendBody: (body: Buffer) => void,
  ) {}

  message(text: Text, isChat = false): void {
    const { version } = this.view;
    const content = encodeText(version, text);
    if (version.since('1.19')) this.send('system_chat', { content, type: 1, isActionBar: false });
    else this.send('chat', { message: content, position: isChat ? 0 : 1, sender: NIL_UUID });
  }

  completions({ id, start, length, matches }: Matches): void {
    const { version } = this.view;
    const entries = matches.map(({ text, tooltip }) =>
      version.since('1.13') ? { match: text, tooltip: tooltip && encodeText(version, tooltip) } : text,
    );
    this.send('tab_complete', { transactionId: id, start, length, matches: entries });
  }

  commands(tree: DeclaredCommands): void {
    if (this.view.version.since('1.13')) this.send('declare_commands', tree);
  }

  /** Tells the client its operator level, unless it knows. */
  opLevel(level: number): void {
    const { view } = this;
    if (view.shownOpLevel === level || view.entityId === -1) return;
    view.shownOpLevel = level;
    this.send('entity_status', { entityId: view.entityId, entityStatus: OP_LEVEL_0_STATUS + level });
  }

  /** Sets a name in the tab list; with none, the client's own. */
  displayName(uuid: string, name: Text | undefined): void {
    const { version } = this.view;
    const action = version.since('1.19.3') ? { update_display_name: true } : 'update_display_name';
    this.send('player_info', {
      action,
      data: [{ uuid, displayName: name === undefined ? undefined : encodeText(version, name) }],
    });
  }

  showBlocks(cells: readonly Vec3[]): void {
    for (const location of new Map(cells.map((cell) => [String(cell), cell])).values()) {
      const block = this.view.blocks.at(location);
      if (block) this.send('block_change', { location, type: block.state });
    }
  }

  sparks(points: readonly { x: number; y: number; z: number }[]): void {
    for (const point of points) this.send('world_particles', sparkAt(this.view.version, point));
  }

  /** Puts the client, or what it rides, back where the server has it. */
  pullBack(isRiding: boolean): void {
    const { position, yaw, pitch, version } = this.view;
    const { x, y, z } = position;
    if (isRiding) return this.send('vehicle_move', { x, y, z, yaw, pitch: 0 });
    this.view.isBeingPulledBack = true;
    const flags = version.since('1.20.5') ? {} : 0;
    this.send('position', {
      x,
      y,
      z,
      dx: 0,
      dy: 0,
      dz: 0,
      yaw,
      pitch,
      flags,
      teleportId: PULL_BACK_ID,
      dismountVehicle: false,
    });
  }

  /** Takes back what the client assumed when it acted: the blocks first, then the end of its prediction. */
  undo(action: ActionOf<'dig' | 'click-block' | 'use-item'>, cells: readonly Vec3[]): void {
    const { version, blocks } = this.view;
    this.showBlocks(cells);
    if (version.since('1.19'))
      return this.send('acknowledge_player_digging', { sequenceId: action.sequence });
    const block = action.kind === 'dig' && version.since('1.14.4') && blocks.at(action.at);
    if (!block) return;
    const status = action.stage === 'start' ? 0 : 2;
    this.send('acknowledge_player_digging', {
      location: action.at,
      block: block.state,
      status,
      successful: false,
    });
  }

  /** Shows the client what a hand really holds. False if only the server can say. */
  restoreHand(hand: Hand): boolean {
    const { inventory } = this.view;
    const packet = inventory.resend(inventory.slotOf(hand));
    if (packet) this.sendBody(packet);
    return packet !== undefined || inventory.held(hand) === null;
  }

  send(name: string, fields: Fields): void {
    this.sendBody(this.view.version.codec('play', 'toClient').encode(name, fields));
  }
}
