import type { Order } from '../../backend/backend';
import { CommandError, plainText } from '../../commands/reply';
import { judgeCommand } from '../../permissions/commands/judge-command';
import type { GameMode } from '../../permissions/types';
import { KEYS } from '../../permissions/nodes/nodes';
import type { PermissionCalculator } from '../../permissions/resolving/permission-calculator';
import { DAMAGE_BY } from '../../permissions/zones/hazards';
import { EFFECT_KEYS, parseGameMode, parsePotions } from '../../permissions/zones/zone-effects';
import { inBackground } from '../background-work';
import type { Player } from '../player';

const TIMED = [EFFECT_KEYS.damage, EFFECT_KEYS.potion, EFFECT_KEYS.command];
/** Resistance V takes all of a hit's damage. It is short and renewed, so that it runs out whatever ends the stay. */
const INVINCIBILITY = { effect: 'resistance', seconds: 5, amplifier: 4, hidesParticles: true };
const INVINCIBILITY_RENEWED_MS = 3_000;

interface Running {
  /** Tells one zone's effect from the next one's. */
  readonly source: string;
  readonly value: string;
  readonly intervalMs: number;
  dueAt: number;
  isBusy?: boolean;
}

/** Applies the game mode, damage, potions, invincibility and commands that a player's zones set. */
export class ZoneEffects {
  private readonly running = new Map<string, Running>();
  /** Null until the first look, which restores a mode that was left behind by logging out. */
  private forcedMode: GameMode | undefined | null = null;
  private switching: Promise<unknown> = Promise.resolve();

  constructor(private readonly player: Player) {}

  /** Call when the player's zones or the rules have changed. */
  update(): void {
    const calculator = this.player.at();
    for (const key of TIMED) this.plan(calculator, key);
    if (calculator.has(DAMAGE_BY)) this.running.delete(DAMAGE_BY);
    else if (!this.running.has(DAMAGE_BY))
      this.running.set(DAMAGE_BY, { source: '', value: '', intervalMs: INVINCIBILITY_RENEWED_MS, dueAt: 0 });
    this.tick();
    // Without the player's present mode, or _CREATIVE_'s own rule could switch it back and forth.
    const { actor, resolver } = this.player;
    const wanted = parseGameMode(
      resolver.in({ ...actor, gameMode: undefined }, calculator.zones).text(EFFECT_KEYS.gameMode) ?? '',
    );
    if (wanted === this.forcedMode) return;
    this.forcedMode = wanted;
    const next = this.switching.then(() => this.switchMode(wanted));
    this.switching = next.catch(() => undefined);
    inBackground(this.player, "set the zone's game mode", next);
  }

  tick(): void {
    for (const [key, effect] of this.running) {
      if (effect.isBusy || Date.now() < effect.dueAt || this.player.view.isDead) continue;
      effect.dueAt = effect.intervalMs > 0 ? Date.now() + effect.intervalMs : Infinity;
      effect.isBusy = true;
      const applied = this.apply(key, effect.value).finally(() => (effect.isBusy = false));
      inBackground(this.player, `apply ${key}`, applied);
    }
  }

  private plan(calculator: PermissionCalculator, key: string): void {
    const match = calculator.property(key);
    if (!match?.rule.value) return void this.running.delete(key);
    const intervalMs = Number(calculator.text(`${key}.interval`)) || 0;
    const source = `${match.zone?.id} ${intervalMs} ${match.rule.value}`;
    if (this.running.get(key)?.source !== source)
      this.running.set(key, { source, value: match.rule.value, intervalMs, dueAt: 0 });
  }

  private async apply(key: string, value: string): Promise<void> {
    const { name: player } = this.player;
    if (key === DAMAGE_BY)
      return void (await this.player.order({ kind: 'effect', player, ...INVINCIBILITY }));
    if (key === EFFECT_KEYS.command)
      return this.runCommand(value.replace(/^\s*\//, '').replaceAll('@player', player));
    const orders: Order[] =
      key === EFFECT_KEYS.potion
        ? (parsePotions(value) ?? []).map((potion) => ({ kind: 'effect', player, ...potion }))
        : Number(value) > 0
          ? [{ kind: 'damage', player, amount: Number(value) }]
          : [];
    await Promise.all(orders.map((order) => this.player.order(order)));
  }

  private async runCommand(line: string): Promise<void> {
    const { commands } = this.player.context;
    // A zone's command counts as a function's, for the roles that apply to those.
    const { resolver } = this.player;
    const source = resolver.in({ source: 'function' }, this.player.at().zones);
    const verdict = judgeCommand(source, line, { table: resolver.registry.commands, lets: () => true });
    if (!this.player.passes(verdict)) throw new CommandError(`a role for functions denies /${line}`);
    if (!commands.names.owns(line))
      return void (await this.player.order({ kind: 'console', line, mustSucceed: true }));
    const reply = await commands.run({ name: "a zone's command", tell: () => undefined }, line);
    if (!reply.ok) throw new CommandError(`/${line} failed: ${reply.lines.map(plainText)[0]}`);
  }

  /** The mode to go back to is stored, so that logging out in a creative zone does not keep it for good. */
  private async switchMode(wanted: GameMode | undefined): Promise<void> {
    const { player } = this;
    const { model } = player.resolver;
    const before = parseGameMode(
      model.value(model.subjects.player(player.actor), KEYS.gameModeBefore, model.local) ?? '',
    );
    const remember = (mode: GameMode | null): Promise<unknown> =>
      player.context.commands.services.transact((draft) => {
        const subject = { kind: 'player', uuid: player.profile.uuid, name: player.name } as const;
        draft.setRule(draft.model.local ?? draft.model.server, subject, KEYS.gameModeBefore, mode);
      });
    if (wanted && !before && player.context.backend.hasConsole) await remember(player.view.gameMode);
    const mode = wanted ?? before;
    if (mode) await player.order({ kind: 'game-mode', player: player.name, mode });
    if (!wanted && before) await remember(null);
  }
}
