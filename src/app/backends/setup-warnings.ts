import { isLoopback } from '../../gateway/login/addresses';
import type { Forwarding } from '../../protocol/login/login';
import type { GameVersion } from '../../protocol/versions/game-version';
import type { ServerFolder } from '../../storage/server-folder';
import type { Settings } from '../../storage/settings';
import { FABRIC_PROXY_FILE, forwardingSwitches, type ForwardingSwitch } from './backend-files';

// All of this is told from the settings and the folder's files. No address is probed.

const DEFAULT_SPAWN_PROTECTION = 16;
/** Every secret that the manual has ever shown. */
const PLACEHOLDERS = ['A-LONG-RANDOM-PASSWORD', 'THE-SAME-SECRET'];
const GO_OFFLINE =
  'The server then needs online-mode=false in server.properties, which gives players other UUIDs: run "zonewarden convert offline" first, so that they keep what they have.';

export interface BackendSetup {
  readonly address: { readonly host: string; readonly port: number };
  readonly forwarding: Forwarding;
  readonly hasRcon: boolean;
}

export function warn(warnings: Iterable<string>): void {
  for (const text of warnings) console.error(`Warning: ${text}`);
}

export function isPlaceholder(secret: string): boolean {
  return PLACEHOLDERS.includes(secret.trim().toUpperCase());
}

export function isOnline({ properties }: Pick<ServerFolder, 'properties'>): boolean {
  return (properties.get('online-mode')?.trim().toLowerCase() ?? 'true') === 'true';
}

/** Whether players' accounts are checked: by the gateway, or by the proxy in front of it. */
export function checksAccounts(settings: Settings): boolean {
  return settings['online-mode'] || settings.proxy === 'velocity' || settings.proxy === 'bungeecord';
}

/** Why the gateway cannot be the server's session server. `own` is the server's version, if that is known. */
export function sessionObstacle(settings: Settings, own?: GameVersion): string | undefined {
  if (!checksAccounts(settings))
    return `The gateway vouches only for accounts that it has checked, and in offline mode it checks none. Leave out --offline (or "online-mode: false"), or do without accounts. ${GO_OFFLINE}`;
  if (own && !own.since('1.16'))
    return `Minecraft ${own.name} cannot ask the gateway about players, as 1.16 and newer can. Let the gateway alone check accounts. ${GO_OFFLINE}`;
  // It goes into JAVA_TOOL_OPTIONS, where a space or a quote would start something else.
  if (!/^(https?:\/\/[^\s"']+)?$/.test(settings['account-services']))
    return 'account-services must be an http or https URL, or empty for Mojang.';
  return undefined;
}

/** What is unsafe whatever the backend. */
export function* gatewayWarnings(settings: Settings): Generator<string> {
  const { host, 'online-mode': online, 'session-server': sessionServer } = settings;
  if (settings.proxy === 'none' && settings['proxy-addresses'].length > 0)
    yield 'proxy-addresses is set, but proxy is none, so anyone can connect. Set proxy too.';
  if (!checksAccounts(settings) && !isLoopback(host))
    yield `offline mode on ${host} is unsafe: anyone who can reach it can join under an operator's name.`;
  if (!online) return;
  const url = URL.canParse(sessionServer) ? new URL(sessionServer) : undefined;
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:')
    yield 'session-server is not an http or https URL, so no one can join.';
  else if (url.protocol === 'http:' && !isLoopback(url.hostname.replace(/^\[|\]$/g, '')))
    yield 'session-server is not https, so anyone on the way to it can vouch for any account.';
}

export function* backendWarnings(
  folder: ServerFolder,
  settings: Settings,
  setup: BackendSetup,
  properties: ServerFolder['properties'] = folder.properties,
): Generator<string> {
  const switches = forwardingSwitches(folder);
  yield* addressWarnings(settings, setup);
  if (properties.size > 0) yield* propertyWarnings(properties, settings, setup, switches);
  yield* forwardingWarnings(setup.forwarding, switches);
  if (settings.rcon && !setup.hasRcon)
    yield 'rcon is set, but there is no password for it. Set ZONEWARDEN_RCON_PASSWORD.';
}

export function isWildcard(host: string): boolean {
  return host === '0.0.0.0' || host === '::';
}

function* addressWarnings(
  { host, port }: Settings,
  { address, forwarding }: BackendSetup,
): Generator<string> {
  const isLocal = isLoopback(address.host) || isWildcard(address.host);
  const isNamedLoopback = isLoopback(host) && [host, address.host].includes('localhost');
  if (address.port === port && (address.host === host || (isLocal && (isWildcard(host) || isNamedLoopback))))
    yield `the backend's address is the gateway itself, which cannot work. Move one of them off port ${port}.`;
  if (!isLocal && forwarding.mode === 'session')
    yield `the backend at ${address.host} is not on loopback, and only there can it ask the gateway about players. Run both on one machine, or change "forwarding".`;
  else if (!isLocal)
    yield `the backend at ${address.host} is not on loopback. Its traffic is not encrypted, and a firewall must keep all but the gateway out.`;
}

function* propertyWarnings(
  properties: ServerFolder['properties'],
  settings: Settings,
  { address, hasRcon, forwarding }: BackendSetup,
  switches: readonly ForwardingSwitch[],
): Generator<string> {
  const value = (key: string): string | undefined => properties.get(key)?.trim().toLowerCase();
  // That mod takes a proxy's players in online mode too.
  const isProxied = switches.some(({ file }) => file === FABRIC_PROXY_FILE);
  const asksGateway = forwarding.mode === 'session';
  if (asksGateway && !isOnline({ properties }))
    yield 'forwarding is session, but the backend is in offline mode, so no one can join. Set online-mode=true in server.properties.';
  if (!asksGateway && isOnline({ properties }) && !isProxied)
    yield 'the backend is in online mode, so no one can join. From 1.16, set "forwarding: session" in zonewarden.yaml. Or set online-mode=false in server.properties; the gateway checks accounts.';
  if (!isLoopback(value('server-ip') ?? ''))
    yield asksGateway
      ? 'the backend and its RCON listen beyond this machine, and if it is ever started without the Java flags, players can skip every rule. Set server-ip=127.0.0.1 in server.properties, or use a firewall.'
      : 'the backend listens beyond this machine, and whoever reaches it directly skips every rule, under any name. Set server-ip=127.0.0.1 in server.properties, or use a firewall.';
  if (value('enforce-secure-profile') === 'true')
    yield 'the gateway carries chat unsigned, which the backend may refuse. Set enforce-secure-profile=false in server.properties.';
  const port = value('server-port');
  if (port && Number(port) !== address.port)
    yield `server.properties has server-port=${port}, but the backend is given as port ${address.port}.`;
  if (value('enable-rcon') === 'true' && !hasRcon && !settings.rcon)
    yield 'RCON is on, but has no password. Set rcon.password in server.properties.';
  if (value('enable-rcon') === 'false' && hasRcon && !settings.rcon)
    yield 'there is an RCON password, but RCON is off. Set enable-rcon=true in server.properties.';
  const radius = Number(value('spawn-protection') || DEFAULT_SPAWN_PROTECTION);
  if (radius > 0)
    yield `once anyone is an operator, only operators can build within ${radius} blocks of the spawn, whatever the rules allow. Set spawn-protection=0 in server.properties, and protect an area instead.`;
  if (hasRcon && (value('broadcast-rcon-to-ops') ?? 'true') === 'true')
    yield "operators will see each of the gateway's console commands in chat. Set broadcast-rcon-to-ops=false in server.properties.";
}

function* forwardingWarnings(
  forwarding: Forwarding,
  switches: readonly ForwardingSwitch[],
): Generator<string> {
  for (const { mode, file, key, isOn, secret } of switches) {
    if (isOn !== (mode === forwarding.mode))
      yield `forwarding is ${forwarding.mode}, but ${file} has ${key} ${isOn ? 'on' : 'off'}. The two must agree.`;
    else if (isOn && forwarding.mode === 'velocity' && secret && secret !== forwarding.secret)
      yield `the forwarding secret differs from the one in ${file}, so no one can join.`;
  }
}
