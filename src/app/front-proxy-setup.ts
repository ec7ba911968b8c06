import { FrontProxy, type ProxyKind } from '../gateway/login/front-proxy';
import type { ServerFolder } from '../storage/server-folder';
import { type Settings, SETTINGS_FILE } from '../storage/settings';
import { UsageError } from './usage-error';

function kindOf(folder: ServerFolder, mode: ProxyKind['mode']): ProxyKind {
  if (mode === 'proxy-protocol') return { mode };
  const secret = (process.env.ZONEWARDEN_PROXY_SECRET || folder.read('proxy.secret'))?.trim() || undefined;
  if (mode === 'bungeecord') return { mode, secret };
  if (secret) return { mode, secret };
  throw new UsageError(
    "Behind Velocity, the gateway needs its secret. Copy Velocity's forwarding.secret to proxy.secret, or set ZONEWARDEN_PROXY_SECRET.",
  );
}

export function frontProxyOf(
  folder: ServerFolder,
  { proxy: mode, 'proxy-addresses': addresses }: Settings,
  log: (text: string) => void,
): FrontProxy | undefined {
  if (mode === 'none') return undefined;
  if (addresses.length === 0)
    throw new UsageError(
      `"proxy: ${mode}" needs the proxy's addresses in ${SETTINGS_FILE}, as in "proxy-addresses: [127.0.0.1]".`,
    );
  return new FrontProxy(kindOf(folder, mode), addresses, log);
}
