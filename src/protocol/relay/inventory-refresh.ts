import type { ClientView } from '../view/client-view';
import type { Fields } from '../versions/game-version';

const PATIENCE_MS = 1_000;
const [PICK_UP, CLONE] = [0, 3];
const MIDDLE_BUTTON = 2;

interface Request {
  /** `Inventory.clicks` when it was sent. */
  readonly clicks: number;
  readonly waiting: readonly (() => void)[];
  readonly timer: NodeJS.Timeout;
  readonly usedOtherClicks: boolean;
  hasWindow: boolean;
}

/**
 * Makes the backend send the player's open window again, with a click that does nothing and claims the wrong outcome.
 * A window can also come unasked, and be older than the player's last click. So a request for statistics follows
 * ours: a server answers in order, and once that answer is here, the last window is up to date.
 */
export class InventoryRefresh {
  private request?: Request;
  private statisticsDue = 0;
  private statistics: 'expected' | 'answered' | 'ignored' = 'expected';
  /** Cuberite and Minestom ignore a click on no slot. */
  private needsOtherClicks = false;
  /** It has answered nothing at all, so no one is kept waiting for it again. */
  private isSilent = false;

  constructor(
    private readonly view: ClientView,
    private readonly send: (name: string, fields: Fields) => void,
  ) {}

  /** `then` is called when the window has come, or will not. */
  start(...then: readonly (() => void)[]): void {
    const { inventory, gameMode } = this.view;
    clearTimeout(this.request?.timer);
    this.request = {
      ...{ clicks: inventory.clicks, hasWindow: false, usedOtherClicks: this.needsOtherClicks },
      waiting: [...(this.request?.waiting ?? []), ...(this.isSilent ? [] : then)],
      timer: setTimeout(() => this.timedOut(), PATIENCE_MS).unref(),
    };
    inventory.forgetCraftingResult();
    this.send('window_click', inventory.click(-1, PICK_UP, 0));
    if (this.needsOtherClicks) {
      this.send('window_click', inventory.click(inventory.lastHotbarSlot, PICK_UP, MIDDLE_BUTTON));
      // In creative mode, this one would copy the slot's item.
      if (gameMode !== 'creative')
        this.send('window_click', inventory.click(inventory.lastHotbarSlot, CLONE, MIDDLE_BUTTON));
    }
    this.send('client_command', { actionId: 'request_stats' });
    this.statisticsAsked();
    if (this.isSilent) for (const resume of then) resume();
  }

  /** By us, or by the client. */
  statisticsAsked(): void {
    this.statisticsDue++;
  }

  /** What was asked before the player joined again gets no answer. */
  rejoined(): void {
    this.statisticsDue = 0;
  }

  statisticsArrived(): void {
    this.statistics = 'answered';
    this.isSilent = false;
    this.statisticsDue = Math.max(0, this.statisticsDue - 1);
    if (this.statisticsDue === 0) this.conclude();
  }

  windowArrived(): void {
    if (!this.request) return;
    this.request.hasWindow = true;
    this.isSilent = false;
    if (this.statistics === 'ignored') this.conclude();
  }

  private timedOut(): void {
    if (this.statistics === 'answered') return this.finish();
    this.statistics = 'ignored';
    this.isSilent = this.request?.usedOtherClicks === true && !this.request.hasWindow;
    this.conclude();
  }

  /** The server has said all that it is going to. */
  private conclude(): void {
    const { request } = this;
    if (!request) return;
    if (request.hasWindow) this.view.inventory.confirm(request.clicks);
    if (request.hasWindow || request.usedOtherClicks) return this.finish();
    this.needsOtherClicks = true;
    this.start();
  }

  private finish(): void {
    const { timer, waiting = [] } = this.request ?? {};
    clearTimeout(timer);
    this.request = undefined;
    for (const then of waiting) then();
  }
}
